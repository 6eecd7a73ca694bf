// Bars of Flink's cost over Freshet's: a row for each query and a panel for each measure.
import { meanOf, ratio } from './figures.mjs';

const PANELS = [
  { measure: 'cpu', title: 'Events a CPU-second', note: "times Flink's", colour: '#2b6cb0' },
  { measure: 'wall', title: 'Events a second', note: "times Flink's", colour: '#2f855a' },
  { measure: 'mb', title: 'Peak memory', note: "Flink's over Freshet's", colour: '#805ad5' },
];
const [LEFT, TOP, ROW, PANEL, LONGEST_BAR] = [130, 96, 20, 240, 180];

const text = (x, y, content, attributes = '') =>
  `<text x="${x}" y="${y}"${attributes && ` ${attributes}`}>${content}</text>`;
const BOLD = 'font-weight="600"';

/** It has a ground of its own, so it reads the same on light and dark pages. */
export function drawChart({ results, events, flink }) {
  const rows = [...results.filter((result) => result.flink), meanOf(results)];
  const isMean = (i) => i === rows.length - 1;
  const top = (i) => TOP + i * ROW + (isMean(i) ? 8 : 0);
  const bottom = top(rows.length - 1) + ROW;
  const [width, height] = [LEFT + PANELS.length * PANEL, bottom + 30];
  const title = `Nexmark on ${events.toLocaleString('en-US')} events: Freshet beside Flink ${flink}. Longer is better.`;

  const panel = ({ measure, title, note, colour }, at) => {
    const x = LEFT + at * PANEL;
    const scale = LONGEST_BAR / Math.max(1, ...rows.map((row) => ratio(row, measure)));
    const end = (value) => Number((x + value * scale).toFixed(1));
    const bar = (row, i) => {
      const value = ratio(row, measure);
      const size = `width="${(value * scale).toFixed(1)}" height="${ROW - 6}"`;
      const label = text(end(Math.max(value, 1)) + 5, top(i) + 11, value.toFixed(1), isMean(i) ? BOLD : '');
      return `<rect x="${x}" y="${top(i)}" ${size} fill="${colour}" opacity="${isMean(i) ? 1 : 0.65}"/>${label}`;
    };
    return [
      text(x, TOP - 32, title, BOLD),
      text(x, TOP - 15, note, 'fill="#57606a"'),
      ...rows.map(bar),
      `<path d="M${end(1)} ${TOP - 5}V${bottom}" stroke="#1f2328" stroke-dasharray="3 2"/>`,
      text(end(1), bottom + 14, 'Flink', 'text-anchor="middle"'),
    ];
  };
  const font = 'font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#1f2328"';
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" ${font}>`,
    `<title>${title}</title>`,
    `<rect width="${width}" height="${height}" rx="8" fill="#f6f8fa"/>`,
    text(20, 32, title, `font-size="15" ${BOLD}`),
    ...rows.map((row, i) => text(LEFT - 10, top(i) + 11, row.query, `text-anchor="end"${isMean(i) ? ` ${BOLD}` : ''}`)),
    ...PANELS.flatMap(panel),
    '</svg>\n',
  ].join('\n');
}

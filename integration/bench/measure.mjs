import { spawnSync } from 'node:child_process';
import { cpus, totalmem } from 'node:os';
import { fileURLToPath } from 'node:url';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

export const describeMachine = () =>
  `Node ${process.version}, ${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB`;

/** Runs the statements in a fresh process. Its times leave out the start of Node and the loading of the engine. */
export function measure(engine, statements, nodeFlags = []) {
  const args = [...nodeFlags, here('engine.mjs'), JSON.stringify({ engine, statements })];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (status !== 0) throw new Error(`${engine} failed:\n${stderr}`);
  return JSON.parse(stdout);
}

/** Takes turns among the contenders, so that a busy spell hits all alike, and gives each one's median run by time. */
export function medians(rounds, ...contenders) {
  const runs = Array.from({ length: rounds }, () => contenders.map((run) => run()));
  return contenders.map((_, i) => runs.map((round) => round[i]).sort((a, b) => a.seconds - b.seconds)[rounds >> 1]);
}

export function requireSameRows(what, a, b) {
  const [left, right] = [a, b].map(({ rows }) => JSON.stringify(rows.toSorted()));
  if (left !== right || a.rows.length === 0)
    throw new Error(`${what}: the results differ.\n${left.slice(0, 400)}\n${right.slice(0, 400)}`);
}

/** Prints a Markdown table. */
export function report(title, header, rows) {
  const widths = header.map((name, i) => Math.max(name.length, ...rows.map((row) => String(row[i]).length)));
  const line = (cells) => `| ${cells.map((cell, i) => String(cell).padEnd(widths[i])).join(' | ')} |`;
  console.log(
    [`\n${title}\n`, line(header), line(widths.map((width) => '-'.repeat(width))), ...rows.map(line)].join('\n'),
  );
}

/** Starts a Markdown table whose rows are printed as they come. A column is as wide as its heading. */
export function rowPrinter(title, header) {
  const print = (cells) =>
    console.log(`| ${cells.map((cell, i) => String(cell).padEnd(header[i].length)).join(' | ')} |`);
  console.log(`\n${title}\n`);
  print(header);
  print(header.map((name) => '-'.repeat(name.length)));
  return print;
}

export const geometricMean = (values) => Math.exp(values.reduce((sum, it) => sum + Math.log(it), 0) / values.length);

export const seconds = (value) => `${value.toFixed(value < 10 ? 2 : 0)} s`;
export const megabytes = (value) => `${value.toFixed(0)} MB`;

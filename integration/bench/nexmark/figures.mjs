// Turns saved measurements into ratios and rows of a table.
import { geometricMean } from '../measure.mjs';

const MEASURES = ['cpu', 'wall', 'mb'];

export const HEADER = [
  'Query         ',
  'Freshet, K events a CPU-second',
  'Flink',
  'Ratio',
  'Freshet, K events a second',
  'Flink',
  'Ratio',
  'Freshet, peak MB',
  'Flink',
  'Ratio',
];

/** How many times better Freshet is: Flink's seconds or megabytes over ours. */
export const ratio = ({ freshet, flink }, measure) => flink[measure] / freshet[measure];

export function cells(result, events) {
  const figure = (side, measure) =>
    Math.round(measure === 'mb' ? side.mb : events / side[measure] / 1000).toLocaleString('en-US');
  const against = (measure) =>
    result.flink ? [figure(result.flink, measure), ratio(result, measure).toFixed(2)] : ['', ''];
  return [result.query, ...MEASURES.flatMap((measure) => [figure(result.freshet, measure), ...against(measure)])];
}

/** Over the queries that both engines ran, if there are any. */
export function meanOf(results) {
  const both = results.filter((result) => result.flink);
  const mean = (engine) =>
    Object.fromEntries(MEASURES.map((measure) => [measure, geometricMean(both.map((it) => it[engine][measure]))]));
  return both.length > 0 ? { query: 'Geometric mean', freshet: mean('freshet'), flink: mean('flink') } : undefined;
}

export function summary(results) {
  const [worst] = results.filter((result) => result.flink).sort((a, b) => ratio(a, 'cpu') - ratio(b, 'cpu'));
  const [cpu, wall, memory] = MEASURES.map((measure) => ratio(meanOf(results), measure).toFixed(2));
  const lowest = `${ratio(worst, 'cpu').toFixed(2)} (${worst.query})`;
  return `Flink over Freshet: CPU time ${cpu}, wall time ${wall}, memory ${memory}. The lowest by CPU time is ${lowest}.`;
}

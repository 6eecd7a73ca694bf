// node integration/bench/nexmark/publish.mjs [FILE.json…]
// Draws docs/performance.svg and prints the table for docs/performance.md. A later file's queries replace an earlier one's.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DATA } from '../data.mjs';
import { drawChart } from './chart.mjs';
import { cells, HEADER, meanOf, summary } from './figures.mjs';
import { here, QUERIES } from './setup.mjs';

const paths = process.argv.length > 2 ? process.argv.slice(2) : [join(DATA, 'nexmark.json')];
const files = paths.map((path) => JSON.parse(readFileSync(path, 'utf8')));
const [{ machine, events, flink }] = files;
if (files.some((it) => it.events !== events || it.machine !== machine))
  throw new Error('These runs differ in their number of events or their machine, so they cannot share a table.');

const latest = new Map(files.flatMap((file) => file.results.map((result) => [result.query, result])));
const results = [...QUERIES.keys()].flatMap((name) => latest.get(name) ?? []);
if (!meanOf(results)) throw new Error('These figures have no query that ran on Flink.');
writeFileSync(here('../../../docs/performance.svg'), drawChart({ results, events, flink }));

const rows = [
  HEADER.map((name) => name.trim()),
  HEADER.map((_, i) => (i === 0 ? '---' : '--:')),
  ...results.map((result) => cells(result, events)),
  cells(meanOf(results), events).map((cell) => `**${cell}**`),
];
console.log([machine, '', ...rows.map((row) => `| ${row.join(' | ')} |`), '', summary(results)].join('\n'));

// scaling [workers] [input] [--rows 2000000] [--rounds 3]
import { appendFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readArguments, UsageError } from './arguments.mjs';
import { tableOf } from './data.mjs';
import { AGGREGATE } from './files.mjs';
import { measure, medians, megabytes, requireSameRows, rowPrinter, seconds } from './measure.mjs';
import { SALE_COLUMNS, SALES, salesFile } from './sales.mjs';

const COPIES = 16;

/** The `freshet` command sets this itself, once workers fill the cores. */
const AS_THE_COMMAND = ['--no-parallel-scavenge'];

const rankedBy = (partition, order) =>
  `(SELECT *, ROW_NUMBER() OVER (PARTITION BY ${partition} ORDER BY ${order}) AS place FROM sales)`;

/** Each gives few rows, and all but the first two hold more as the input grows. DuckDB runs the same text. */
const KINDS = [
  ['Filter and aggregate', 'batch', AGGREGATE],
  [
    'Top 3 of each group',
    'streaming',
    `SELECT COUNT(*), SUM(price) FROM ${rankedBy('city', 'price DESC')} WHERE place <= 3`,
  ],
  [
    'A group for every two rows',
    'batch',
    'SELECT COUNT(*), MAX(total) FROM (SELECT SUM(price) AS total FROM sales GROUP BY id - id % 2)',
  ],
  [
    'The same, streaming',
    'streaming',
    'SELECT COUNT(*), SUM(total) FROM (SELECT SUM(price) AS total FROM sales GROUP BY id - id % 2)',
  ],
  ['Distinct count', 'batch', 'SELECT qty, COUNT(DISTINCT id) FROM sales GROUP BY qty'],
  ['Self-join', 'batch', 'SELECT COUNT(*), SUM(a.qty * b.price) FROM sales a JOIN sales b ON a.id = b.id + 1'],
  ['Sort', 'batch', 'SELECT COUNT(*), SUM(qty) FROM (SELECT qty FROM sales ORDER BY price, id OFFSET 1000 ROWS)'],
];

/** The rows of the `files` benchmark many times over, dealt among so many files. */
function copies(folder, path, files) {
  const bytes = readFileSync(path);
  mkdirSync(folder);
  for (let i = 0; i < COPIES; i++) appendFileSync(join(folder, `part-${i % files}`), bytes);
  return folder;
}

function workers(folder, rows, rounds) {
  const title = `Two workers over one: the aggregate of 'files' on ${(rows * COPIES).toLocaleString('en-US')} rows`;
  const print = rowPrinter(title, [
    'Input         ',
    'One worker         ',
    'Two workers        ',
    'Speed-up',
    'Peak memory',
    'With two',
  ]);
  for (const format of ['csv', 'json']) {
    let peer;
    for (const files of [COPIES, 1]) {
      const path = copies(join(folder, 'copies'), salesFile(format, rows), files);
      const table = (at) => tableOf('sales', at, format, SALE_COLUMNS);
      const run = (count) => () =>
        measure(
          'freshet',
          [`SET 'parallelism.default' = '${count}'`, table(path).freshet, AGGREGATE],
          count > 1 ? AS_THE_COMMAND : [],
        );
      const pair = medians(rounds, run(1), run(2));
      peer ??= measure('duckdb', [table(join(path, '*')).duckdb, AGGREGATE]);
      for (const result of pair) requireSameRows(`${format} in ${files} files`, result, peer);
      rmSync(path, { recursive: true });
      print([
        `${format}, ${files === 1 ? 'one file' : `${files} files`}`,
        ...pair.map((it) => `${seconds(it.seconds)} (${seconds(it.cpuSeconds)} CPU)`),
        (pair[0].seconds / pair[1].seconds).toFixed(2),
        ...pair.map((it) => megabytes(it.peakMegabytes)),
      ]);
    }
  }
}

function input(_, rows, rounds) {
  const sizes = [Math.ceil(rows / 5), rows * 2];
  const labels = sizes.map((size) => `${size.toLocaleString('en-US')} rows`);
  const print = rowPrinter('Ten times the input, one thread', [
    'Query                     ',
    ...labels,
    'Times as long',
    'By CPU time',
  ]);
  const tables = sizes.map((size) => tableOf('sales', salesFile('csv', size), 'csv', SALE_COLUMNS));
  for (const [name, mode, query] of KINDS) {
    const run = (table) => () => measure('freshet', [`SET 'execution.runtime-mode' = '${mode}'`, table.freshet, query]);
    const [small, large] = medians(rounds, ...tables.map(run));
    for (const [i, result] of [small, large].entries())
      requireSameRows(name, result, measure('duckdb', [tables[i].duckdb, query]));
    const ratios = ['seconds', 'cpuSeconds'].map((key) => (large[key] / small[key]).toFixed(1));
    print([name, seconds(small.seconds), seconds(large.seconds), ...ratios]);
  }
}

const PARTS = { workers, input };

export default function scaling(args = []) {
  const { names, rows, rounds } = readArguments(args, { rows: SALES, rounds: 3 });
  const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown) throw new UsageError(`scaling has no part '${unknown}'. It has: ${Object.keys(PARTS).join(', ')}.`);
  const folder = mkdtempSync(join(tmpdir(), 'freshet-scaling-'));
  try {
    for (const name of names.length > 0 ? names : Object.keys(PARTS)) PARTS[name](folder, rows, rounds);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

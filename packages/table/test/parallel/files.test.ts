import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { filesystemConnector } from '@freshet/connector-filesystem';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { finalRows, runSql, type Setup, type Way } from '../support/run-sql.js';
import { scratchFolder, visibleLines } from '../support/scratch.js';
import { inThreads, MINI_BATCH, startJob } from './support.js';

const COLUMNS = `id BIGINT, k STRING, x DOUBLE, note STRING, second INT,
  ts AS TO_TIMESTAMP_LTZ(second, 0), WATERMARK FOR ts AS ts - INTERVAL '2' SECOND`;
const NOTES = ['plain', 'two\nlines', '9,"z",1.5,looks like a record,3\n9,z,1.5,x,3\n', 'é😀', null];
const record = fc.record({
  k: fc.constantFrom('a', 'b', 'c', null),
  x: fc.integer({ min: -1e6, max: 1e6 }).map((n) => n / 7),
  note: fc.constantFrom(...NOTES),
  lag: fc.oneof({ weight: 6, arbitrary: fc.constant(0) }, { weight: 1, arbitrary: fc.nat(25) }),
});
const ROWS = fc
  .sample(record, { seed: 11, numRuns: 600 })
  .map(({ k, x, note, lag }, i) => ({ id: i, k, x, note, second: 100 + (i >> 2) - lag }));

const csv = (rows: typeof ROWS, end = '\n') =>
  rows.map(
    ({ id, k, x, note, second }) => `${second},${id},${k ?? ''},${x},"${note?.replaceAll('"', '""') ?? ''}"${end}`,
  );
const HEADER = 'second,id,k,x,note\n';
const lines = (rows: typeof ROWS) => rows.map((row) => `${JSON.stringify(row)}\n`).join('');
const LAYOUTS: Record<string, [options: string, files: Record<string, string | Uint8Array>]> = {
  'CSV with a header and line breaks in fields': ["'csv', 'csv.header' = 'true'", { a: HEADER + csv(ROWS).join('') }],
  'CSV with a byte-order mark, CRLF and no last line break': [
    "'csv', 'csv.header' = 'true'",
    { a: `\ufeff${HEADER}${csv(ROWS, '\r\n').join('').trimEnd()}` },
  ],
  'JSON lines': ["'json'", { a: lines(ROWS) }],
  'a pretty-printed JSON array': ["'json'", { a: JSON.stringify(ROWS, null, 1) }],
  'files that are gzipped, empty, short and long': [
    "'json'",
    { 'a.gz': gzipSync(lines(ROWS.slice(0, 200))), b: '', c: lines(ROWS.slice(200, 203)), d: lines(ROWS.slice(203)) },
  ],
};

function declare(options: string, files: Record<string, string | Uint8Array>, folder = scratchFolder(files)): string {
  return `CREATE TABLE t (${COLUMNS}) WITH ('connector' = 'filesystem', 'path' = '${folder}', 'format' = ${options});`;
}

/** The answer in three threads, which must be that of one, with the same warnings. */
async function sameAnswer(way: Way, script: string, config: Record<string, string> = {}, final = false) {
  const run = async (threads: number) => {
    const warnings: string[] = [];
    const answer = await runSql(way, script, { ...inThreads(threads, config), warnings });
    return { ...answer, changes: final ? finalRows(answer).sort() : answer.changes, warnings };
  };
  const [one, three] = [await run(1), await run(3)];
  expect(three).toEqual(one);
  return three;
}

const CALLS = `COUNT(*), SUM(x), AVG(x), STDDEV(x), MIN(note), COUNT(DISTINCT note), SUM(DISTINCT second),
  COUNT(DISTINCT note) FILTER (WHERE x > 0), LISTAGG(k), LAST_VALUE(id), CARDINALITY(ARRAY_AGG(id))`;
const HOP = `SELECT window_end, k, ${CALLS} FROM TABLE(HOP(TABLE t, DESCRIPTOR(ts), INTERVAL '4' SECOND, INTERVAL '8' SECOND))
  GROUP BY window_start, window_end, k`;

describe('three threads give the rows of one, in their order', () => {
  test.each(Object.keys(LAYOUTS))('from %s', async (layout) => {
    const { changes } = await sameAnswer('batch', `${declare(...LAYOUTS[layout])} SELECT * FROM t`);
    expect(changes).toHaveLength(ROWS.length);
  });

  test.each([
    ['batch', `SELECT k, ${CALLS} FROM t GROUP BY ROLLUP (k)`],
    ['batch', HOP],
    ['batch', 'SELECT a.id, ARRAY[b.x], MAP[b.k, b.id * 1e0] FROM t a JOIN t b ON a.id = b.second WHERE b.x > 0'],
    ['streaming', 'SELECT k, SUM(x) FROM t GROUP BY k'],
    ['streaming', 'SELECT id FROM t ORDER BY ts'],
    ['streaming', "SELECT id * 100000000000000000, CAST(note AS BYTES), ROW(k, x > 0) FROM t WHERE k = 'a' LIMIT 50"],
  ] as const)('in %s for %s', async (way, query) => {
    const { changes, error } = await sameAnswer(way, declare(...LAYOUTS['JSON lines']) + query);
    expect(error).toBeUndefined();
    expect(changes.length).toBeGreaterThan(3);
  });

  test('with mini-batch, which aggregates locally', async () => {
    const script = `${declare(...LAYOUTS['JSON lines'])} SELECT k, ${CALLS} FROM t GROUP BY k`;
    expect((await sameAnswer('streaming', script, MINI_BATCH, true)).changes).toHaveLength(4);
    const { changes } = await runSql('streaming', script.replace('SELECT', 'EXPLAIN SELECT'), inThreads(3, MINI_BATCH));
    expect(changes[0].row[0]).toMatch(/- LocalGroupAggregate\(.*\[append, 3 threads\]/);
  });
});

test('the same rows are late, and each is counted', async () => {
  const run = async (threads: number) => {
    const out = scratchFolder();
    const sink = `CREATE TABLE o WITH ('connector' = 'filesystem', 'path' = '${out}', 'format' = 'json') AS`;
    const job = await startJob(
      'streaming',
      `${declare(...LAYOUTS['JSON lines'])} ${sink} ${HOP}`,
      inThreads(threads, {}, 3000),
    );
    await job.done;
    const { rowsRead, lateRows, bytesRead } = job.progress();
    return { rows: visibleLines(out), rowsRead, lateRows, bytesRead };
  };
  const one = await run(1);
  expect(one.lateRows).toBeGreaterThan(20);
  expect(await run(3)).toEqual(one);
});

test('OVER gives the same rows, though the order of its partitions depends on how often the watermark moves', async () => {
  const query = 'SELECT id, SUM(x) OVER (PARTITION BY k ORDER BY ts ROWS 2 PRECEDING) FROM t';
  expect((await sameAnswer('streaming', declare(...LAYOUTS['JSON lines']) + query, {}, true)).changes).toHaveLength(
    534,
  );
});

describe('bad input', () => {
  const broken = `${lines(ROWS.slice(0, 300))}{"id": "x"}\n${lines(ROWS.slice(300, 500))}{"id": \n${lines(ROWS.slice(500))}`;

  test('the first bad record stops the job, after the rows before it', async () => {
    const { error } = await sameAnswer(
      'streaming',
      `${declare("'json'", { a: broken })} SELECT COUNT(id) FROM t HAVING COUNT(id) < 0`,
    );
    expect(error).toMatch(/line 301, column 'id'/);
  });

  test('dead letters have their lines', async () => {
    const out = scratchFolder();
    const dead = `CREATE TABLE dead (\`position\` STRING) WITH ('connector' = 'filesystem', 'path' = '${out}', 'format' = 'csv');`;
    const table = declare("'json', 'scan.dead-letter.table' = 'dead'", { a: broken });
    const { changes } = await runSql('batch', `${dead} ${table} SELECT COUNT(id) FROM t`, inThreads(3));
    expect(changes[0].row).toEqual(['600']);
    expect(visibleLines(out).map((line) => /line \d+/.exec(line)?.[0])).toEqual(['line 301', 'line 502']);
  });

  test('an expression that fails in a worker fails as it does here', async () => {
    const { error } = await sameAnswer(
      'batch',
      `${declare(...LAYOUTS['JSON lines'])} SELECT SUM(CAST(note AS INT)) FROM t`,
    );
    expect(error).toMatch(/cast/i);
  });
});

test('a checkpoint restores at another parallelism, and its position vouches for what was read', async () => {
  const [input, out, checkpoints] = [
    scratchFolder({ a: `${lines(ROWS.slice(0, 400))}oops\n` }),
    scratchFolder(),
    scratchFolder(),
  ];
  const file = join(input, 'a');
  const script = `${declare("'json'", {}, input)}
    CREATE TABLE o WITH ('connector' = 'filesystem', 'path' = '${out}', 'format' = 'json') AS ${HOP}`;
  const run = async (threads: number) => {
    const config = { 'execution.checkpointing.dir': checkpoints, 'execution.checkpointing.interval': '1 ms' };
    const warnings: string[] = [];
    const job = await startJob('streaming', script, { ...inThreads(threads, config), warnings });
    return job.done.then(() => warnings.join(), String);
  };
  const mend = (more: string) => writeFileSync(file, readFileSync(file, 'utf8').replace('oops\n', more));

  expect(await run(3)).toMatch(/line 401/);
  const read = readFileSync(file, 'utf8');
  writeFileSync(file, read.replace('"id":0', '"id":7'));
  expect(await run(2)).toMatch(/It has been replaced since the checkpoint/);
  writeFileSync(file, read);
  mend(`${lines(ROWS.slice(400, 500))}oops\n`);
  expect(await run(1)).toMatch(/line 501/);
  mend('');
  appendFileSync(file, lines(ROWS.slice(500)));
  expect(await run(2)).toMatch(/Resuming from/);

  const whole = scratchFolder();
  await (await startJob('streaming', script.replace(out, whole), {})).done;
  expect(visibleLines(out)).toEqual(visibleLines(whole));
});

test.each<[string, string, Setup, RegExp]>([
  [
    'a plugin of the program',
    'SELECT COUNT(*) FROM t',
    { plugins: [{ ...filesystemConnector }] },
    /given by the program/,
  ],
  ['CURRENT_WATERMARK', 'SELECT COUNT(CURRENT_WATERMARK(ts)) >= 0 FROM t', {}, /calls CURRENT_WATERMARK/],
])('with %s one thread reads, and a warning says why', async (_, query, setup, reason) => {
  const warnings: string[] = [];
  const answer = await runSql('streaming', declare(...LAYOUTS['JSON lines']) + query, {
    ...inThreads(2),
    ...setup,
    warnings,
  });
  expect(finalRows(answer)).toHaveLength(1);
  expect(warnings).toEqual([expect.stringMatching(/^Table 't' is read on one thread, not 2: /)]);
  expect(warnings[0]).toMatch(reason);
});

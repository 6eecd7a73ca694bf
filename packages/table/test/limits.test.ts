import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { TableEnvironment } from '../src/index.js';
import { errorOf, expectRows, finalLines, memoryTable, runSql } from './support/run-sql.js';
import { scratchFolder } from './support/scratch.js';

const many = (count: number, item: (i: number) => string, between = ', ') =>
  Array.from({ length: count }, (_, i) => item(i)).join(between);
const nested = (depth: number, open: string, inner: string, close: string) =>
  open.repeat(depth) + inner + close.repeat(depth);
const chain = (length: number, query: (previous: string) => string) =>
  `WITH v0 AS (SELECT a FROM t), ${many(length, (i) => `v${i + 1} AS (${query(`v${i}`)})`)} SELECT a FROM v${length}`;

const run = (sql: string) => runSql('batch', memoryTable('t', 'a INT') + sql, { tables: { t: [[1], [4999]] } });

describe('a query', () => {
  test.each([
    ['10,000 conditions', () => `SELECT a FROM t WHERE ${many(10_000, (i) => `a = ${2 * i + 3}`, ' OR ')}`, ['4999']],
    [
      '10,000 branches',
      () => `SELECT CASE ${many(10_000, (i) => `WHEN a = ${i + 2} THEN ${-i}`, ' ')} ELSE 7 END FROM t`,
      ['-4997', '7'],
    ],
    ['499 queries on one another', () => chain(499, (v) => `SELECT a + 1 AS a FROM ${v}`), ['500', '5498']],
    [
      'deep expressions on one another',
      () => chain(15, (v) => `SELECT a${' + 1'.repeat(400)} AS a FROM ${v}`),
      ['10999', '6001'],
    ],
    [
      'a condition that would double at each level',
      () => `${chain(40, (v) => `SELECT a + a - a AS a FROM ${v}`)} WHERE a > 1`,
      ['4999'],
    ],
  ])('runs with %s', async (_, sql, lines) => {
    expect(finalLines(await run(sql()))).toEqual(lines);
  });

  test.each([
    ['more than 3,000,000 words', () => `SELECT ${'1,'.repeat(1_500_000)}1; SELECT 2`],
    ['more than 100,000,000 characters', () => `SELECT /*${' '.repeat(1e8)}*/ 1`],
    ['nests more than 500 levels', () => `SELECT ${nested(20_000, '(', '1', ')')}`],
    ['Types nest at most 50', () => `SELECT CAST(NULL AS ${nested(20_000, 'ARRAY<', 'INT', '>')})`],
    ['more than 2,000,000 parts', () => `SELECT ${nested(40, 'NULLIF(', 'a', ', 1)')} FROM t`],
    ['more than 1,000,000 fields', () => chain(40, (v) => `SELECT ROW(a, a) AS a FROM ${v}`)],
    ['more than 30,000 arguments', () => `SELECT GREATEST(${many(30_001, () => 'a')}) FROM t`],
    ['more than 2,000 queries', () => chain(2000, (v) => `SELECT a FROM ${v}`)],
    ['nest more than 500 levels', () => chain(500, (v) => `SELECT a FROM ${v}`)],
    ['more than 10,000 times', () => chain(40, (v) => `SELECT a FROM ${v} UNION ALL SELECT a FROM ${v}`)],
    ['too deep or too wide', () => chain(100, (v) => nested(100, 'SELECT a FROM (', `SELECT a FROM ${v}`, ')'))],
    ['more than 10,000,000 parts', () => "SELECT SPLIT(REPEAT('a', 10000001), '')"],
    ['over 10,000 characters without %', () => "SELECT 'a' LIKE REPEAT('_', 10001)"],
  ])('is refused as %s', async (message, sql) => {
    expect((await run(sql())).error).toContain(message);
  });

  test('is refused if a string expression nests too deeply', async () => {
    const table = TableEnvironment.create().fromValues([{ a: 1 }]);
    for (const text of [nested(20_000, '(', 'a', ')'), `${'-'.repeat(20_000)}a`, `a${'.abs()'.repeat(20_000)}`])
      await expect(async () => table.select(text).toArray()).rejects.toThrow(/nest/);
  });
});

describe('a pattern', () => {
  test('with nested repeats gives its answer in every function', async () => {
    const [text, pattern] = [`'${'a'.repeat(200)}!'`, "'(a+)+b'"];
    const calls = ['REGEXP', 'REGEXP_COUNT', 'REGEXP_INSTR', 'REGEXP_SUBSTR', 'REGEXP_EXTRACT', 'REGEXP_EXTRACT_ALL'];
    const answer = await run(`SELECT ${calls.map((name) => `${name}(${text}, ${pattern})`)},
      REGEXP_REPLACE(${text}, ${pattern}, '') = ${text}, CARDINALITY(STR_TO_MAP(${text}, ${pattern}, ${pattern})),
      ${text} SIMILAR TO ${pattern}, ${text} LIKE '${'%a_'.repeat(50)}%b', ${text} LIKE REPEAT('_', 10000)`);
    expect(finalLines(answer)).toEqual(['FALSE|0|0|NULL|NULL|[]|TRUE|1|FALSE|FALSE|FALSE']);
  });

  test('whose every search reads to the end of the text is stopped', async () => {
    const sql = "SELECT REGEXP_COUNT(CONCAT(REPEAT('a', 49000), CAST(a AS STRING)), '(a|aa)*b|a') FROM t";
    expect((await run(sql)).error).toContain('REGEXP_COUNT gave up matching');
  });
});

describe('a record', () => {
  const errorFor = (name: string, content: string | Buffer, options = '') =>
    errorOf(`CREATE TABLE t (a STRING) WITH ('connector' = 'filesystem', 'format' = '${name.split('.')[1]}',
      'path' = '${scratchFolder({ [name]: content })}' ${options}); SELECT * FROM t`);

  test.each(['a.csv.gz', 'a.json.gz'])('in %s is refused long before a gigabyte is unpacked', async (name) => {
    const megabytes = gzipSync(Buffer.alloc(2 ** 24, 'x'));
    const file = Buffer.concat([gzipSync(name.includes('csv') ? '"' : '{"a":"'), ...Array(64).fill(megabytes)]);
    expect(await errorFor(name, file, ", 'source.max-record-size' = '1 mb'")).toContain("'source.max-record-size'");
  });

  test('of CSV is refused if it has too many fields', async () => {
    expect(await errorFor('a.csv', `${','.repeat(1_000_000)}\n`)).toContain('more than 1,000,000 fields');
  });

  test('of JSON is refused if it nests too deeply', async () => {
    expect(await errorFor('a.json', `{"b":${nested(50_000, '[', '', ']')}}`)).toContain('more than 500 levels deep');
  });
});

test("partition values stay in their table's directory, and read back", async () => {
  const values = ['..', '.', '../../x', '/abs', 'a\\..\\b', '%2F', 'x=y', '__proto__'];
  const folder = scratchFolder();
  const script = `CREATE TABLE p (n INT, \`..\` STRING) PARTITIONED BY (\`..\`)
    WITH ('connector' = 'filesystem', 'path' = '${join(folder, 'a', 'b', 'p')}', 'format' = 'csv');
    INSERT INTO p VALUES ${values.map((value) => `(1, '${value}')`)};
    INSERT INTO p PARTITION (\`..\` = '../..') VALUES (2);
    SELECT \`..\` FROM p`;
  await expectRows(script, [...values, '../..'], { ways: ['batch'] });
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const directories = files.map(({ parentPath }) => parentPath.slice(folder.length));
  expect(directories).toEqual(Array(9).fill(expect.stringMatching(/^\/a\/b\/p\/\.\.=[^/]+$/)));
});

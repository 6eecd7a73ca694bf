import { parseStatement, splitStatements } from '@freshet/sql';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { executeStatement } from '../src/internal.js';
import { answerOf, expectRows, finalLines, memoryTable, openSession, runSql, type Setup } from './support/run-sql.js';
import { scratchFolder } from './support/scratch.js';

const TABLES = ['a', 'b', 'c'].map((name) => memoryTable(name, 'k INT, n INT')).join('');
const PLAIN = { 'table.optimizer.runtime-filter.enabled': 'false' };

const range = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

async function physicalPlan(query: string): Promise<string> {
  const [text] = finalLines(await runSql('batch', `${TABLES} EXPLAIN ${query}`, { tables: { a: [], b: [], c: [] } }));
  return text.split('Physical')[1];
}

describe('runtime filters', () => {
  /** How many rows the joins and aggregates of a query send on. */
  async function rowsSent(query: string, config: Setup['config']): Promise<number[]> {
    const tables = { a: range(100).map((i) => [i % 50, i]), b: range(50).map((i) => [i, i % 10]), c: [[3, 3]] };
    const session = openSession('batch', { tables, config });
    for (const statement of splitStatements(`${TABLES} CREATE TABLE sink (n BIGINT) WITH ('connector' = 'blackhole')`))
      await answerOf(session, statement);
    const { job } = await executeStatement(parseStatement(`INSERT INTO sink ${query}`), session);
    await job?.done;
    const { operators } = (job as any).figures();
    return operators.filter(({ kind }: any) => kind.startsWith('hash-')).map(({ rows }: any) => rows);
  }

  test.each([
    ['pass from join to join', 'SELECT a.n FROM a JOIN b ON a.k = b.k JOIN c ON b.n = c.n', 100, 10],
    [
      'pass into an aggregate',
      'SELECT t FROM (SELECT k, SUM(n) AS t FROM a GROUP BY k) g JOIN c ON g.k = c.k WHERE c.n = 3',
      50,
      1,
    ],
    ['take each part of a key', 'SELECT a.n FROM a JOIN b ON a.k = b.k JOIN c ON b.n = c.n AND a.k = c.k', 100, 2],
  ])('%s', async (_, query, without, withThem) => {
    expect(Math.max(...(await rowsSent(query, PLAIN)))).toBe(without);
    expect(Math.max(...(await rowsSent(query, {})))).toBe(withThem);
  });

  test('show no part of a group to what could fail on it', async () => {
    // A batch that passes whole makes the filter rest, so it would let 0 into the group of key 2, and drop the 5.
    const tables = {
      a: [
        [2, 5],
        [1, 1],
        [2, 0],
      ],
      b: [],
      c: [[1, 1]],
    };
    const query =
      'SELECT q FROM (SELECT k, 10 / SUM(n) AS q FROM a GROUP BY k) g JOIN c ON g.k = c.k AND q > 0 WHERE c.n = 1';
    await expectRows(TABLES + query, ['10'], { tables, batchSize: 1, ways: ['batch'] });
  });
});

test('an aggregate is computed once for both sides of a join', async () => {
  const query = `WITH totals AS (SELECT k, SUM(n) AS total FROM a GROUP BY k)
    SELECT totals.k FROM totals JOIN b ON totals.k = b.k WHERE b.n = 1 AND total = (SELECT MAX(total) FROM totals)`;
  expect(await physicalPlan(query)).toMatch(/HashAggregate\(group by k.* #1$.*Reused\(#1\)/ms);
  const tables = { a: range(5000).map((i) => [i, i % 2500]), b: range(3000).map((i) => [i, 1]), c: [] };
  for (const memory of ['1 b', '1 mb']) {
    const config = { 'table.exec.resource.hash-join.memory': memory };
    await expectRows(TABLES + query, ['2499'], { tables, config, ways: ['batch'] });
  }
});

test.each(['INNER', 'LEFT', 'RIGHT', 'FULL'])(
  'a %s join with part of its rows on disk gives the same',
  async (type) => {
    const side = (step: number) => range(1000).map((i) => [i % 97 === 0 ? null : (i * step) % 1500, i]);
    const query = `${TABLES} SELECT a.n, b.n FROM a ${type} JOIN b ON a.k = b.k AND a.n <> b.n`;
    const run = (memory: string, scratch: string) =>
      runSql('batch', query, {
        tables: { a: side(3), b: side(2), c: [] },
        batchSize: 100,
        config: { 'table.exec.resource.hash-join.memory': memory, 'io.tmp.dirs': scratch },
      });
    // A file is no place to spill to, so it shows which budgets spill.
    const file = `${scratchFolder({ file: '' })}/file`;
    expect((await run('140 kb', file)).error).toContain('io.tmp.dirs');
    const whole = finalLines(await run('1 mb', file));
    for (const memory of ['140 kb', '70 kb']) expect(finalLines(await run(memory, scratchFolder()))).toEqual(whole);
  },
);

test('a join holds the side that the filters of an earlier join have made small', async () => {
  const plan = await physicalPlan('SELECT c.n FROM a JOIN b ON a.k = b.k JOIN c ON a.n = c.k WHERE b.n = 1');
  expect(plan.match(/holding \w+/g)).toEqual(['holding left', 'holding right']);
});

test('keys far apart, negative, fractional and beyond 32 bits find their partners', async () => {
  const tables = (held: number[]) => ({
    p: [-1, 0, 0.5, 1, 2 ** 31, 2 ** 32 + 1, -(2 ** 31), NaN].map((x) => [x]),
    h: held.map((x) => [x]),
  });
  const query = `${memoryTable('p', 'x DOUBLE')}${memoryTable('h', 'x DOUBLE')} SELECT COUNT(*) FROM p JOIN h ON p.x = h.x`;
  for (const held of [[-1, 0, 1], [-(2 ** 31)], [1, 1, -(2 ** 31)], [0, 0.5], [1, 2 ** 32 + 1], [0, NaN], [-0]])
    await expectRows(query, [String(held.length)], { tables: tables(held), ways: ['batch'] });
});

test('filters, reuse and derived conditions change no result', { timeout: 120_000 }, async () => {
  const cell = fc.option(fc.integer({ min: 0, max: 3 }), { freq: 6 });
  const rows = fc.array(fc.tuple(cell, cell), { maxLength: 7 });
  const column = fc.constantFrom('k', 'n');
  const { query } = fc.letrec<{ query: string; join: string; exists: string; group: string }>((tie) => {
    const condition = fc
      .tuple(
        column,
        column,
        fc.constantFrom('=', '=', '=', 'IS NOT DISTINCT FROM'),
        fc.constantFrom(
          '',
          '',
          ' AND l.n = r.k',
          ' AND l.n <> r.n',
          ' AND (l.n = 1 AND r.n = 2 OR l.n > 1 AND r.k < 2)',
        ),
      )
      .map(([left, right, equals, more]) => `l.${left} ${equals} r.${right}${more}`);
    const shown = fc.constantFrom('l.k', 'l.n', 'r.k', 'r.n');
    return {
      query: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom('a', 'b', 'c', '(SELECT * FROM c WHERE n = 1)', '(SELECT * FROM a UNION ALL SELECT * FROM b)'),
        { arbitrary: tie('join'), weight: 4 },
        tie('exists'),
        { arbitrary: tie('group'), weight: 2 },
      ),
      join: fc
        .tuple(
          tie('query'),
          fc.constantFrom('INNER', 'INNER', 'LEFT', 'RIGHT', 'FULL'),
          tie('query'),
          condition,
          shown,
          shown,
        )
        .map(([l, type, r, on, k, n]) => `(SELECT ${k} AS k, ${n} AS n FROM ${l} l ${type} JOIN ${r} r ON ${on})`),
      exists: fc
        .tuple(tie('query'), fc.constantFrom('', 'NOT'), tie('query'), condition)
        .map(([l, not, r, on]) => `(SELECT * FROM ${l} l WHERE ${not} EXISTS (SELECT 1 FROM ${r} r WHERE ${on}))`),
      group: tie('query').map((input) => `(SELECT k, MAX(n) AS n FROM ${input} g GROUP BY k)`),
    };
  });
  await fc.assert(
    fc.asyncProperty(query, fc.record({ a: rows, b: rows, c: rows }), async (from, tables) => {
      const run = async (way: 'batch' | 'streaming') =>
        finalLines(await runSql(way, `${TABLES} SELECT * FROM ${from} q`, { tables, batchSize: 2 }));
      expect(await run('batch')).toEqual(await run('streaming'));
    }),
    { seed: 11, numRuns: 80 },
  );
});

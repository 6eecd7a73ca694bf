import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { changelog } from './generated/changelogs.js';
import { COLUMNS, tableRows } from './generated/relational-queries.js';
import { cases } from './generated/sql-text.js';
import { LiveTables, liveTable, until } from './support/live-tables.js';
import { ManualClock } from './support/memory-connector.js';
import { errorOf, finalLines, memoryTable, runSql, WAYS } from './support/run-sql.js';

const miniBatch = (size: number) => ({
  'table.exec.mini-batch.enabled': 'true',
  'table.exec.mini-batch.allow-latency': '5 s',
  'table.exec.mini-batch.size': String(size),
});

describe('mini-batch', () => {
  const script = `${memoryTable('t', 'k STRING')} SELECT k, COUNT(*) FROM t GROUP BY k`;
  const tables = { t: [...'aabaaab'].map((k) => [k]) };

  test('sends one change for each group that a mini-batch changed', async () => {
    const { changes } = await runSql('streaming', script, { tables, config: miniBatch(4) });
    expect(changes.map(({ op, row }) => op + row.join(''))).toEqual(['+Ia3', '+Ib1', '-Ua3', '+Ua5', '-Ub1', '+Ub2']);
  });

  test('holds a change for its latency and no longer', async () => {
    const [world, clock] = [new LiveTables(), new ManualClock()];
    const env = await world.environment([liveTable('t', 'k STRING')], { clock, config: miniBatch(100) });
    const changes = env.sqlQuery('SELECT COUNT(*) AS n FROM t GROUP BY k').execute()[Symbol.asyncIterator]();
    let first: unknown;
    changes.next().then(({ value }) => (first = value));
    await world.feed('t').send(['a']);
    clock.advance(4999);
    await world.feed('t').send(['a']);
    expect(first).toBeUndefined();
    clock.advance(1);
    await until(() => first);
    expect(first).toEqual({ kind: '+I', row: { n: 2n } });
    await changes.return?.();
  });

  test("takes Flink 1.9's -1 for a limit that is not set", async () => {
    const config = { ...miniBatch(-1), 'table.exec.source.idle-timeout': '-1 ms' };
    expect(await errorOf(script, 'streaming', { tables, config })).toMatch(/Mini-batch needs its two limits/);
  });

  test('needs its limits', async () => {
    const config = { 'table.exec.mini-batch.enabled': 'true' };
    expect(await errorOf(script, 'streaming', { tables, config })).toMatch(/Set 'table.exec.mini-batch.allow-latency'/);
  });
});

describe('DISTINCT calls that share their values', () => {
  const calls = `COUNT(DISTINCT a), SUM(DISTINCT a) FILTER (WHERE b > 1), COUNT(DISTINCT a) FILTER (WHERE c < 2),
    COUNT(DISTINCT a, b), COUNT(DISTINCT a, b) FILTER (WHERE c > 0)`;
  const timed = '(SELECT *, TO_TIMESTAMP_LTZ(COALESCE(c, 3), 0) AS ts FROM t)';
  const hop = `TABLE(HOP(TABLE timed, DESCRIPTOR(ts), INTERVAL '1' SECOND, INTERVAL '4' SECOND))`;
  const apart = { 'table.optimizer.disabled-rules': 'share-distinct-values' };

  test.each(cases(fc.record({ t: fc.oneof(changelog, tableRows) }), 12))(
    '%# give what they give apart',
    async ({ t }) => {
      const table = memoryTable('t', COLUMNS);
      const plain = `${table} SELECT ${calls} FROM t`;
      const merged = `${table} WITH timed AS ${timed} SELECT window_end, ${calls} FROM ${hop} GROUP BY window_start, window_end`;
      for (const [script, ways] of [[plain, WAYS] as const, [merged, ['batch']] as const]) {
        const expected = finalLines(await runSql('batch', script, { tables: { t }, config: apart }));
        for (const way of ways) expect(finalLines(await runSql(way, script, { tables: { t } })), way).toEqual(expected);
      }
    },
  );
});

describe('split DISTINCT aggregates', () => {
  const split = {
    'table.optimizer.distinct-agg.split-enabled': 'true',
    'table.optimizer.distinct-agg.split.bucket-num': '2',
  };
  const table = memoryTable('t', COLUMNS);
  const queries = [
    'SELECT c, COUNT(DISTINCT a), COUNT(*), MAX(b) FROM t GROUP BY c',
    `SELECT COUNT(DISTINCT a), SUM(DISTINCT a) FILTER (WHERE b > 1), COUNT(DISTINCT b, c), SUM(COALESCE(b, 0)), MIN(c)
      FROM t GROUP BY ROLLUP (c)`,
  ];

  test.each(cases(fc.record({ t: fc.oneof(changelog, tableRows) }), 8))(
    '%# give what they give whole',
    async ({ t }) => {
      for (const script of queries.map((query) => table + query)) {
        const expected = finalLines(await runSql('batch', script, { tables: { t } }));
        for (const way of WAYS)
          expect(finalLines(await runSql(way, script, { tables: { t }, config: split })), way).toEqual(expected);
      }
    },
  );

  test('show in the plan, and one that cannot be split is warned of', async () => {
    const warnings: string[] = [];
    const plan = async (query: string) =>
      (await runSql('streaming', `${table} EXPLAIN ${query}`, { tables: { t: [] }, config: split, warnings }))
        .changes[0].row[0];
    expect(await plan(queries[0])).toMatch(/GroupAggregate.*\n.*GroupAggregate\(.*BUCKET\(2, a\)/);
    expect(await plan('SELECT COUNT(DISTINCT a), AVG(b) FROM t')).not.toMatch('BUCKET');
    expect(warnings).toEqual([expect.stringMatching(/not split: AVG/)]);
  });
});

describe('local-global aggregation', () => {
  const config = { 'table.optimizer.agg-phase-strategy': 'TWO_PHASE' };
  const script = `${memoryTable('t', 'k INT, x DOUBLE')} SELECT k, COUNT(*), SUM(x), COUNT(DISTINCT x) FROM t GROUP BY k`;

  test('gives the same digits, also where rows that do not fold pass as they are', async () => {
    // Keys that are all different, then few, then all different again.
    const t = Array.from({ length: 24_000 }, (_, i) => [i < 1000 || i > 22_000 ? i % 1500 : i % 7, 1 / (i + 3)]);
    expect(await runSql('batch', script, { tables: { t }, config })).toEqual(
      await runSql('batch', script, { tables: { t } }),
    );
  });

  test('on a stream needs mini-batch, and says so', async () => {
    const warnings: string[] = [];
    await runSql('streaming', script, { tables: { t: [] }, config, warnings });
    expect(warnings).toEqual([expect.stringMatching(/runs in one phase: .*unless mini-batch is on/)]);
  });
});

test('joins are ordered by size: the largest table first, then the one that filters', async () => {
  const sizes = { small: 10, large: 1000, middle: 100 };
  const declared = Object.entries(sizes).map(
    ([name, size]) => `CREATE VIEW ${name} (${name}_id) AS VALUES ${Array.from({ length: size }, (_, i) => `(${i})`)};`,
  );
  const query = `SELECT COUNT(*) FROM small, large, middle
    WHERE small_id = MOD(large_id, 10) AND middle_id = MOD(large_id, 100) AND MOD(middle_id, 2) = 0`;
  const run = (sql: string, reorders: boolean) =>
    runSql('batch', declared.join('') + sql, { config: { 'table.optimizer.join-reorder-enabled': String(reorders) } });
  const order = async (reorders: boolean) =>
    [
      ...String((await run(`EXPLAIN ${query}`, reorders)).changes[0].row[0])
        .split('Physical')[1]
        .matchAll(/Values\(([\d,]+) rows/g),
    ].map(([, count]) => Number(count.replace(',', '')));
  expect([await order(false), await order(true)]).toEqual([
    [10, 1000, 100],
    [1000, 100, 10],
  ]);
  expect(finalLines(await run(query, true))).toEqual(['500']);
});

import { asyncScalarFunction, defineConnector, type TableSource } from '@freshet/core';
import { OPTIONAL_RULES } from '@freshet/planner';
import { splitStatements } from '@freshet/sql';
import { describe, expect, it } from 'vitest';
import { answerOf, finalLines, memoryTable, openSession, runSql, type Way } from './support/run-sql.js';

const able: TableSource = {
  bounded: true,
  *read() {},
  applyPartitionFilter: () => able,
  applyFilters: () => ({ source: able, remaining: [] }),
  applyLimit: () => able,
};
const plugins = [defineConnector({ identifier: 'able', options: {}, createSource: () => able })];

const TIMED = 'k INT, n INT, ts TIMESTAMP(3), WATERMARK FOR ts AS ts';
const TABLES = [
  memoryTable('a', 'k INT, n INT'),
  memoryTable('b', 'k INT, n INT'),
  memoryTable('timed', TIMED),
  memoryTable('keyed', `${TIMED}, PRIMARY KEY (k) NOT ENFORCED`),
  "CREATE TABLE able (k INT, n INT) PARTITIONED BY (k) WITH ('connector' = 'able');",
].join('');
const tables = {
  a: [],
  b: [],
  timed: [
    [1, 5, 1000],
    [1, 6, 3000],
  ],
  keyed: [
    [1, 10, 0],
    [1, 20, 2000],
  ],
};

/** The optimized plan of a query, which must be another without the rule. */
async function planOf(rule: string, query: string, way: Way = 'streaming', config = {}): Promise<string> {
  const session = openSession(way, { tables, plugins, config });
  session.catalogs.functions.createTemporary(
    ['ask'],
    asyncScalarFunction({ args: ['INT'], returns: 'INT' }, async (n) => n),
  );
  for (const statement of splitStatements(TABLES)) await answerOf(session, statement);
  const explain = async (): Promise<string> => {
    const [text] = finalLines(await answerOf(session, `EXPLAIN ${query}`));
    return text.split(/\n*== .* ==\n/)[2];
  };
  const plan = await explain();
  if (!OPTIONAL_RULES.includes(rule)) return plan;
  session.config.set('table.optimizer.disabled-rules', rule);
  expect(await explain()).not.toBe(plan);
  return plan;
}

describe('the plan after the rule', () => {
  it('decorrelate', async () => {
    expect(
      await planOf('decorrelate', 'SELECT k FROM a WHERE EXISTS (SELECT 1 FROM b WHERE b.k = a.k)'),
    ).toMatchInlineSnapshot(`
      "Output(k)
      +- Join(semi; on k = k)
         :- Project(k)
         :  +- Scan(a; columns k)
         +- Project(k)
            +- Scan(b; columns k)"
    `);
  });

  it('simplify-expressions', async () => {
    expect(
      await planOf('simplify-expressions', 'SELECT n FROM a WHERE (k = 1 + 1 AND n = 3) OR (k = 2 AND n = 4)'),
    ).toMatchInlineSnapshot(`
      "Output(n)
      +- Filter((k = 2) AND ((n = 3) OR (n = 4)))
         +- Scan(a; columns k, n)"
    `);
  });

  it('push-filters', async () => {
    expect(
      await planOf('push-filters', 'SELECT a.n FROM a LEFT JOIN b ON a.k = b.k WHERE b.n > 1 AND a.n < b.n'),
    ).toMatchInlineSnapshot(`
      "Output(n)
      +- Join(inner; on (k = k) AND (n < n))
         :- Project(k, n)
         :  +- Scan(a; columns k, n)
         +- Project(k, n)
            +- Filter(n > 1)
               +- Scan(b; columns k, n)"
    `);
  });

  it('split-async-calls', async () => {
    expect(await planOf('split-async-calls', 'SELECT ask(n) + 1 AS m FROM a WHERE k > 0')).toMatchInlineSnapshot(`
      "Output($ask + 1 AS m)
      +- Unnest(ask(n))
         +- Project(n)
            +- Filter(k > 0)
               +- Scan(a; columns k, n)"
    `);
  });

  it('connect-joins', async () => {
    expect(
      await planOf('connect-joins', 'SELECT a.n FROM a, b, a AS c WHERE a.k = c.k AND b.n = c.n'),
    ).toMatchInlineSnapshot(`
      "Output(n)
      +- Join(inner; on n = n)
         :- Project(n, n)
         :  +- Join(inner; on k = k)
         :     :- Project(k, n)
         :     :  +- Scan(a; columns k, n)
         :     +- Project(k, n)
         :        +- Scan(a; columns k, n)
         +- Project(n)
            +- Scan(b; columns n)"
    `);
  });

  it('connect-joins, with join reordering', async () => {
    const query = `SELECT a.n FROM (VALUES 1, 2) AS two (k), (VALUES 1, 2, 3) AS three (k), a
      WHERE two.k = a.k AND three.k = a.n`;
    const plan = await planOf('connect-joins', query, 'batch', { 'table.optimizer.join-reorder-enabled': 'true' });
    expect(plan).not.toBe(await planOf('connect-joins', query, 'batch'));
    expect(plan).toMatchInlineSnapshot(`
      "Output(n)
      +- Join(inner; on EXPR$0 = n)
         :- Project(n)
         :  +- Join(inner; on EXPR$0 = k)
         :     :- Project(k, n)
         :     :  +- Scan(a; columns k, n)
         :     +- Values(2 rows; EXPR$0)
         +- Values(3 rows; EXPR$0)"
    `);
  });

  it('share-distinct-values', async () => {
    const query = 'SELECT COUNT(DISTINCT n), SUM(DISTINCT n) FILTER (WHERE k > 0), COUNT(DISTINCT k) FROM a';
    expect(await planOf('share-distinct-values', query)).toMatchInlineSnapshot(`
      "Output($count0 AS EXPR$0, $sum1 AS EXPR$1, $count2 AS EXPR$2)
      +- Aggregate(COUNT(DISTINCT n) [value set 0] AS $count0, SUM(DISTINCT n) FILTER (WHERE k > 0) [value set 0] AS $sum1, COUNT(DISTINCT k) AS $count2)
         +- Scan(a; columns k, n)"
    `);
  });

  it('derive-filters', async () => {
    const query = 'SELECT a.k FROM a JOIN b ON a.k = b.k WHERE (a.n = 1 AND b.n = 2) OR (a.n = 3 AND b.n / b.k = 4)';
    expect(await planOf('derive-filters', query, 'batch')).toMatchInlineSnapshot(`
      "Output(k)
      +- Join(inner; on (k = k) AND (((n = 1) AND (n = 2)) OR ((n = 3) AND ((n / k) = 4))))
         :- Project(k, n)
         :  +- Filter((n = 1) OR (n = 3))
         :     +- Scan(a; columns k, n)
         +- Project(k, n)
            +- Scan(b; columns k, n)"
    `);
  });

  it('extract-ranks', async () => {
    expect(
      await planOf('extract-ranks', 'SELECT n FROM a QUALIFY ROW_NUMBER() OVER (PARTITION BY k ORDER BY n) <= 3'),
    ).toMatchInlineSnapshot(`
      "Output(n)
      +- Rank(partition by k; order by n; ROW_NUMBER from 1 to 3)
         +- Project(k, n)
            +- Scan(a; columns k, n)"
    `);
  });

  it('resolve-versions', async () => {
    expect(
      await planOf(
        'resolve-versions',
        'SELECT keyed.n FROM timed JOIN keyed FOR SYSTEM_TIME AS OF timed.ts ON timed.k = keyed.k',
      ),
    ).toMatchInlineSnapshot(`
      "Output(n)
      +- TemporalJoin(inner; as of ts; on k = k)
         :- Project(k, ts)
         :  +- Scan(timed; columns k, ts; watermark ts)
         +- Project(k, n)
            +- Versions(key k; time ts)
               +- Scan(keyed; columns k, n, ts; watermark ts)"
    `);
  });

  it('drop-unused-watermarks', async () => {
    expect(await planOf('drop-unused-watermarks', 'SELECT k FROM timed')).toMatchInlineSnapshot(`
      "Output(k)
      +- Scan(timed; columns k)"
    `);
  });

  it('prune-partitions', async () => {
    expect(await planOf('prune-partitions', 'SELECT n FROM able WHERE k + 1 = 3')).toMatchInlineSnapshot(`
      "Output(n)
      +- Scan(able; columns n; partitions (k + 1) = 3)"
    `);
  });

  it('push-filters-into-sources', async () => {
    expect(
      await planOf('push-filters-into-sources', 'SELECT k FROM able WHERE n > 3 AND n + k > 0'),
    ).toMatchInlineSnapshot(`
      "Output(k)
      +- Filter((n + k) > 0)
         +- Scan(able; columns k, n; filters n > 3)"
    `);
  });

  it('merge-projections', async () => {
    expect(
      await planOf('merge-projections', 'SELECT m * 2 AS twice FROM (SELECT n + 1 AS m FROM a)'),
    ).toMatchInlineSnapshot(`
      "Output((n + 1) * 2 AS twice)
      +- Scan(a; columns n)"
    `);
  });

  it('prune-columns', async () => {
    expect(
      await planOf('prune-columns', 'SELECT k FROM (SELECT k, SUM(n) AS total FROM a GROUP BY k)'),
    ).toMatchInlineSnapshot(`
      "Output(k)
      +- Aggregate(group by k)
         +- Scan(a; columns k)"
    `);
  });

  it('push-limits-into-sources', async () => {
    expect(await planOf('push-limits-into-sources', 'SELECT n FROM able LIMIT 2 OFFSET 1')).toMatchInlineSnapshot(`
      "Output(n)
      +- Sort(offset 1; limit 2)
         +- Project(n)
            +- Scan(able; columns n; limit 3)"
    `);
  });
});

describe('a rule that is switched off', () => {
  const LATEST = 'SELECT * FROM (SELECT * FROM keyed QUALIFY ROW_NUMBER() OVER (PARTITION BY k ORDER BY ts DESC) = 1)';

  it.each([
    [
      'push-filters',
      `SELECT SUM(keyed.n) FROM timed, keyed WHERE keyed.ts BETWEEN timed.ts - INTERVAL '1' SECOND AND timed.ts
       GROUP BY TUMBLE(timed.ts, INTERVAL '2' SECOND)`,
    ],
    [
      'extract-ranks',
      `CREATE VIEW latest AS ${LATEST}; SELECT v.n FROM timed JOIN latest FOR SYSTEM_TIME AS OF timed.ts v ON v.k = timed.k`,
    ],
  ])('still runs, with a warning, for a query that needs it: %s', async (rule, query) => {
    const warnings: string[] = [];
    const config = { 'table.optimizer.disabled-rules': rule };
    const answer = await runSql('streaming', TABLES + query, { tables, plugins, config, warnings });
    expect(finalLines(answer)).toEqual(['10', '20']);
    expect(warnings).toEqual([expect.stringContaining(`cannot be planned without '${rule}'`)]);
  });
});

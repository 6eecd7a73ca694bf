import { describe, expect, test } from 'vitest';
import { Decimal, SqlError, TableEnvironment, Temporal } from '../src/index.js';
import { LiveTables, liveTable, until } from './support/live-tables.js';

const create = (options = {}) => TableEnvironment.create({ config: { 'table.local-time-zone': 'UTC' }, ...options });

test('values reach the caller exact, in JavaScript types', async () => {
  const [row] = await create()
    .sqlQuery<any>(`SELECT 9007199254740993 AS big, 0.1 + 0.20 AS money, DATE '2024-02-29' AS d, TIMESTAMP '2024-02-29 13:45:07.123456789' AS ts,
      TO_TIMESTAMP_LTZ(-1, 3) AS ltz, INTERVAL '90' MINUTE AS span, MAP['k', ARRAY[1]] AS m, CAST(ROW(1) AS ROW<n BIGINT>) AS r, 1 AS __proto__`)
    .toArray();
  expect([row.big, row.money, row.m, row.r]).toEqual([
    9007199254740993n,
    Decimal.from('0.30'),
    new Map([['k', [1]]]),
    { n: 1n },
  ]);
  expect([row.d, row.ts, row.ltz, row.span].map(String)).toEqual([
    '2024-02-29',
    '2024-02-29T13:45:07.123456789',
    '1969-12-31T23:59:59.999Z',
    'PT1H30M',
  ]);
  expect(Object.getOwnPropertyDescriptor(row, '__proto__')?.value).toBe(1);
});

test('BIGINT can come as a number, and then fails rather than lose a digit', async () => {
  const env = create({ bigint: 'number' });
  expect(await env.sqlQuery('SELECT COUNT(*) AS n').toArray()).toEqual([{ n: 1 }]);
  await expect(env.sqlQuery('SELECT 9007199254740993').toArray()).rejects.toThrow('too large for a JavaScript number');
});

test('parameters are values, never text of the query', async () => {
  const values = [
    "'); DROP TABLE t; --",
    2n ** 62n,
    Decimal.from('-1.50'),
    Temporal.PlainDate.from('2024-01-31'),
    [1, 2],
    null,
  ];
  const [row] = await create()
    .sqlQuery('SELECT ?, ?, ?, ?, ?, ? LIMIT ?', [...values, 1])
    .toArray();
  expect(Object.values(row).map(String)).toEqual(values.map(String));
  await expect(create().executeSql('SELECT ?')).rejects.toThrow('Parameter 1 has no value');
  expect(() => create().sqlQuery('SELECT ?', [1, 2])).toThrow('has 1 ? for 2 values');
});

test('names and literals that look like code stay text', async () => {
  const name = '"]); throw 1; //\n${x}';
  const rows = await create()
    .sqlQuery(
      `SELECT \`${name}\`, COUNT(*) AS n FROM (SELECT '${name}' || x AS \`${name}\` FROM (VALUES ('!')) t (x)) GROUP BY 1`,
    )
    .toArray();
  expect(rows).toEqual([{ [name]: `${name}!`, n: 1n }]);
});

test('a stream gives its changes, and toArray what they end with', async () => {
  const table = create({ mode: 'streaming' }).sqlQuery<any>(
    "SELECT w, COUNT(*) AS n FROM (VALUES ('a'), ('b'), ('a')) t (w) GROUP BY w",
  );
  const changes = [];
  for await (const { kind, row } of table.execute()) changes.push(`${kind} ${row.w} ${row.n}`);
  expect(changes).toEqual(['+I a 1', '+I b 1', '-U a 1', '+U a 2']);
  expect(await table.toArray()).toEqual([
    { w: 'b', n: 1n },
    { w: 'a', n: 2n },
  ]);
});

describe('an endless query', () => {
  const start = async (sql: string) => {
    const world = new LiveTables();
    world.feed('numbers').rows.push([1], [2]);
    return {
      feed: world.feed('numbers'),
      result: await (await world.environment([liveTable('numbers', 'n INT')])).executeSql(sql),
    };
  };

  test('runs as a stream, and stops when the loop is left', async () => {
    const { result } = await start('SELECT * FROM numbers');
    for await (const _ of result) break;
    expect(await result.job!.done).toBe('cancelled');
  });

  test('ends at its LIMIT', async () => {
    expect(await (await start('SELECT * FROM numbers LIMIT 2')).result.toArray()).toEqual([{ n: 1 }, { n: 2 }]);
  });

  test('reads no further than its reader', async () => {
    const { feed, result } = await start('SELECT * FROM numbers');
    const changes = result[Symbol.asyncIterator]();
    await changes.next();
    await new Promise((resolve) => setImmediate(resolve));
    expect(feed.taken).toBe(0);
    await changes.next();
    const third = changes.next();
    await until(() => feed.taken === 2);
    await result.job!.cancel();
    expect((await third).done).toBe(true);
  });

  test('cannot run in batch', async () => {
    const env = await new LiveTables().environment([liveTable('numbers', 'n INT')], { mode: 'batch' });
    await expect(env.executeSql('SELECT * FROM numbers')).rejects.toThrow("Table 'numbers' is unbounded");
  });
});

test('a mistake is a SqlError with its place, a caret and the nearest name', async () => {
  const error = await create()
    .executeSql("SELECT 1,\n  wrod FROM (VALUES ('a')) t (word)")
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(SqlError);
  expect(error.message).toBe(
    "line 2, column 3: Column 'wrod' not found. Did you mean 'word'?\n    wrod FROM (VALUES ('a')) t (word)\n    ^^^^",
  );
});

describe('settings', () => {
  test('a wrong value or a misspelt key is refused', () => {
    const config = create().getConfig();
    expect(() => config.set('table.local-time-zone', 'Europe/Pariss')).toThrow("Did you mean 'Europe/Paris'?");
    expect(() => config.set('table.exec.state.tll', '1 h')).toThrow("Did you mean 'table.exec.state.ttl'?");
    expect(() => config.set('colour', 'red')).toThrow("Unknown setting 'colour'");
  });

  test('what cannot take effect is warned of', () => {
    const warnings: string[] = [];
    const config = create({ onWarning: (message: string) => warnings.push(message) }).getConfig();
    config.set('parallelism.default', 4).set('taskmanager.memory.process.size', '2g');
    expect(warnings).toEqual([expect.stringContaining('has no effect')]);
  });

  test('the time zone decides how an instant reads, until it is reset', async () => {
    const env = create();
    const shown = async () => (await env.sqlQuery('SELECT CAST(TO_TIMESTAMP_LTZ(0, 3) AS STRING) AS t').toArray())[0].t;
    await env.executeSql("SET 'table.local-time-zone' = 'Asia/Kolkata'");
    expect(await shown()).toBe('1970-01-01 05:30:00.000');
    await env.executeSql("RESET 'table.local-time-zone'");
    expect(env.getConfig().get('table.local-time-zone')).toBe('default');
  });
});

test('SHOW CREATE TABLE gives a statement that makes the same table, without its secrets', async () => {
  const env = create();
  await env.executeSql(`CREATE TABLE t (id INT COMMENT 'it''s', ts TIMESTAMP(3), d AS id * 2, f STRING METADATA FROM 'file.name' VIRTUAL,
    WATERMARK FOR ts AS ts - INTERVAL '1' SECOND, PRIMARY KEY (id) NOT ENFORCED) PARTITIONED BY (id) WITH ('connector' = 'x', 'password' = 'hunter2')`);
  const shown = async () => (await (await env.executeSql<any>('SHOW CREATE TABLE t')).toArray())[0].result;
  const statement = await shown();
  expect(statement).not.toContain('hunter2');
  await env.executeSql('DROP TABLE t');
  await env.executeSql(statement);
  expect(await shown()).toBe(statement);
});

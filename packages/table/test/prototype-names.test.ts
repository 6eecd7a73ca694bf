import { describe, expect, test } from 'vitest';
import { $, lit, ScalarFunction, Schema, TableEnvironment } from '../src/index.js';
import { expectRows, memoryTable } from './support/run-sql.js';
import { scratchFolder } from './support/scratch.js';

describe.each(['__proto__', 'constructor', 'toString'])('%s is an ordinary name', (name) => {
  const N = `\`${name}\``;
  // A computed key makes a property of the object's own, even for `__proto__`.
  const own = (value: unknown) => ({ [name]: value });
  const json = (value: unknown) => JSON.stringify(value, (_, part) => (part instanceof Map ? [...part] : part));
  const expectJson = (actual: unknown, expected: unknown) => expect(json(actual)).toBe(json(expected));

  test('in SQL, with checkpoints', () =>
    expectRows(
      `${memoryTable('t', `${N} STRING, r ROW<${N} INT>`)}
       CREATE VIEW ${N} AS SELECT ${N}, SUM(r.${N}) AS n, COLLECT(${N}) AS c FROM t GROUP BY ${N};
       SELECT ${N}.${N}, n, c['${name}'], MAP[${N}, n]['${name}'], STR_TO_MAP('a=1')['${name}'],
         JSON_OBJECT(${N} VALUE n), JSON_VALUE('{"${name}": 5}', '$.${name}'), JSON_EXISTS('{}', '$.${name}') FROM ${N}`,
      [`${name}|3|2|3|NULL|{"${name}":3}|5|FALSE`],
      {
        tables: {
          t: [
            [name, [1]],
            [name, [2]],
          ],
        },
      },
    ));

  test('in the Table API and its results', async () => {
    const env = TableEnvironment.create({ mode: 'batch' });
    const table: any = env.fromValues([own(own(1)), own(own(2))] as any);
    const [row] = await table.toArray();
    expectJson(row, own(own(1)));
    expect(Object.getPrototypeOf(row)).toBe(Object.prototype);
    expectJson(await table.select($(name).get(name).sum().as(name)).toArray(), [own(3)]);
    expectJson(await table.select(`${name}.get('${name}').max as ${name}`).toArray(), [own(2)]);
    const renamed = table.select(lit(1).as('a')).renameColumns($('a').as(name));
    expectJson(await renamed.groupBy($(name)).select($(name)).toArray(), [own(1)]);
  });

  test('in streams, where an object without it gives NULL', async () => {
    const env = TableEnvironment.create({ mode: 'streaming' });
    const schema = new Schema().column(name, 'INT').column('m', 'MAP<STRING, INT>').column('r', `ROW<${N} INT>`);
    const table = env.fromStream([{ ...own(1), m: own(2), r: own(3) }, { r: {} }] as any, schema);
    const rows = [];
    for await (const row of table.toAppendStream()) rows.push(row);
    expectJson(rows, [
      { ...own(1), m: new Map([[name, 2]]), r: own(3) },
      { ...own(null), m: null, r: own(null) },
    ]);
  });

  test("in the rows of a user's function, and as its name", async () => {
    class Next extends ScalarFunction {
      signature = { args: [`ROW<${N} INT>`], returns: `ROW<${N} INT>` } as any;
      eval(row: any) {
        return own(row[name] + 1);
      }
    }
    const env = TableEnvironment.create();
    env.createTemporaryFunction(name, new Next());
    expectJson(await env.sqlQuery(`SELECT ${N}(CAST(ROW(1) AS ROW<${N} INT>)) AS r`).toArray(), [{ r: own(2) }]);
  });

  test('is no option, setting, type or function until it is declared', async () => {
    const env = TableEnvironment.create();
    for (const sql of [
      `SELECT ${N}(1)`,
      `SELECT * FROM ${N}`,
      `SELECT CAST(1 AS ${name})`,
      `CREATE TABLE a WITH ('connector' = '${name}') AS SELECT 1 AS n`,
      `CREATE TABLE b WITH ('connector' = 'blackhole', '${name}' = '1') AS SELECT 1 AS n`,
    ])
      await expect(env.executeSql(sql), sql).rejects.toMatchObject({
        name: expect.stringMatching(/Sql|Valid|NoMatch/),
      });
  });

  test('as the column of a partition and of generated data', () =>
    expectRows(
      `CREATE TABLE g (${N} INT) WITH ('connector' = 'datagen', 'fields.${name}.kind' = 'sequence',
         'fields.${name}.start' = '1', 'fields.${name}.end' = '2');
       CREATE TABLE p (n INT, ${N} INT) PARTITIONED BY (${N})
         WITH ('connector' = 'filesystem', 'path' = '${scratchFolder()}', 'format' = 'json');
       INSERT INTO p SELECT 0, ${N} FROM g;
       INSERT OVERWRITE p PARTITION (${N} = 2) VALUES (5);
       SELECT * FROM p`,
      ['0|1', '5|2'],
      { ways: ['batch'] },
    ));
});

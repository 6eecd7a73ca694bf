import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as filesystem from '@freshet/connector-filesystem';
import * as jdbc from '@freshet/connector-jdbc';
import { type ChangeKind, defineConnector, type Row } from '@freshet/core';
import * as cdc from '@freshet/format-cdc';
import * as json from '@freshet/format-json';
import { DataTypes, Schema, TableEnvironment, Types } from '@freshet/table';
import { describe, expect, it } from 'vitest';
import { FreshetProcess, temporaryFolder } from '../../support/freshet-process.js';
import { type Product, type TestDatabase, withClause } from '../databases.js';

type Change = readonly [ChangeKind, ...Row];

/** The connector `changes`, which gives each of these lists as one batch. */
function changesConnector(batches: readonly (readonly Change[])[]): object {
  const read = () =>
    batches.map((batch) => ({ rows: batch.map(([, ...row]) => row), kinds: batch.map(([kind]) => kind) }));
  return defineConnector({
    identifier: 'changes',
    options: {},
    createSource: () => ({ bounded: true, changelogMode: 'retract', read }),
  });
}

async function run(env: TableEnvironment, ...statements: string[]): Promise<void> {
  for (const statement of statements) await (await env.executeSql(statement)).await();
}

async function select(env: TableEnvironment, query: string): Promise<unknown[][]> {
  return (await env.sqlQuery(query).toArray()).map(Object.values);
}

function file(format: string, records: readonly string[], options = {}): string {
  const path = join(temporaryFolder(), 'records');
  writeFileSync(path, records.map((record) => `${record}\n`).join(''));
  return withClause({ connector: 'filesystem', path, format, ...options });
}

export function engineSuite(product: Product, database: () => TestDatabase): void {
  const environment = (mode: 'batch' | 'streaming' = 'streaming'): TableEnvironment =>
    TableEnvironment.create({ mode, onWarning: () => undefined })
      .use(jdbc)
      .use(filesystem)
      .use(json)
      .use(cdc);
  const declare = (name: string, columns: string, options = {}): string =>
    `CREATE TABLE ${name} (${columns}) ${withClause({ ...database().options, 'table-name': name, ...options })}`;

  describe('through the engine', () => {
    it('reads a partitioned scan in several threads, in the order of one', async () => {
      await database().query('CREATE TABLE spread (id INT PRIMARY KEY, word VARCHAR(9))');
      const parts = { column: 'id', num: '40', 'lower-bound': '0', 'upper-bound': '3999' };
      const options = Object.fromEntries(Object.entries(parts).map(([key, value]) => [`scan.partition.${key}`, value]));
      const values = Array.from({ length: 4000 }, (_, id) => `(${id}, 'w${id % 7}')`);
      await database().query(`INSERT INTO spread VALUES ${values.join(', ')}`);
      const script = `${declare('spread', 'id INT, word STRING', options)}; SELECT id / 100 AS part FROM spread WHERE word = 'w3';`;
      const command = new FreshetProcess(script, { args: ['--set', 'parallelism.default=2', '--output', 'csv'] });
      const expected = values.flatMap((_, id) => (id % 7 === 3 ? [`${Math.floor(id / 100)}\n`] : []));
      expect([await command.exited, command.stderr, command.stdout]).toEqual([0, '', `part\n${expected.join('')}`]);
    });

    it.each<[string, Change[], string[][]]>([
      [
        'shifting_keys',
        [
          ['+I', '7', 'a'],
          ['+I', '8', 'b'],
          ['-U', '7', 'a'],
          ['+U', '8', 'a'],
          ['-U', '8', 'b'],
          ['+U', '9', 'b'],
        ],
        [
          ['8', 'a'],
          ['9', 'b'],
        ],
      ],
      [
        'late_retraction',
        [
          ['+I', 'o1', 'red'],
          ['+I', 'o1', 'blue'],
          ['-D', 'o1', 'red'],
        ],
        [['o1', 'blue']],
      ],
    ])('an out-of-order changelog deletes no live row: %s', async (name, changes, expected) => {
      await database().query(`CREATE TABLE ${name} (k VARCHAR(5) PRIMARY KEY, v VARCHAR(5))`);
      for (const batches of [[changes], changes.map((change) => [change])]) {
        await database().query(`DELETE FROM ${name}`);
        await run(
          environment().use(changesConnector(batches)),
          "CREATE TABLE changes (k STRING, v STRING) WITH ('connector' = 'changes')",
          declare(name, 'k STRING, v STRING, PRIMARY KEY (k) NOT ENFORCED', { 'sink.buffer-flush.max-rows': '1' }),
          `INSERT INTO ${name} SELECT * FROM changes`,
        );
        expect(await database().query(`SELECT * FROM ${name} ORDER BY k`)).toEqual(expected);
      }
    });

    it('NULL in a key is an error that names the column and the ways out', async () => {
      await database().query('CREATE TABLE cities (city VARCHAR(9) PRIMARY KEY, n BIGINT)');
      const env = environment();
      const insert = 'INSERT INTO cities SELECT city, COUNT(*) FROM visits GROUP BY city';
      await run(
        env,
        `CREATE TABLE visits (city STRING) ${file('json', ['{"city":null}', '{"city":"Lyon"}'])}`,
        declare('cities', 'city STRING, n BIGINT, PRIMARY KEY (city) NOT ENFORCED'),
      );
      await expect(run(env, insert)).rejects.toThrow(/'city'.*COALESCE.*table.exec.sink.not-null-enforcer/s);
      await run(env, "SET 'table.exec.sink.not-null-enforcer' = 'DROP'", insert);
      expect(await database().query('SELECT * FROM cities')).toEqual([['Lyon', '1']]);
    });

    it("Debezium's changes arrive with every digit", async () => {
      await database().query(
        `CREATE TABLE prices (id BIGINT PRIMARY KEY, price ${product === 'sqlite' ? 'TEXT' : 'DECIMAL(6, 2)'})`,
      );
      const price = {
        field: 'price',
        type: 'bytes',
        name: 'org.apache.kafka.connect.data.Decimal',
        parameters: { scale: '2' },
      };
      const fields = ['before', 'after'].map((field) => ({
        field,
        type: 'struct',
        fields: [{ field: 'id', type: 'int64' }, price],
      }));
      const event = (op: string, before: string, after: string): string =>
        `{"schema":${JSON.stringify({ type: 'struct', fields })},"payload":{"op":"${op}","before":${before},"after":${after}}}`;
      const [first, second, third] = [9007199254740992n, 9007199254740993n, 9007199254740994n].map(
        (id) => (bytes: string) => `{"id":${id},"price":"${bytes}"}`,
      );
      const events = [
        ...[first, second, third].map((row) => event('c', 'null', row('AfQ='))),
        event('u', second('AfQ='), second('BNI=')),
        event('d', first('AfQ='), 'null'),
      ];
      const columns = 'id BIGINT, price DECIMAL(6, 2), PRIMARY KEY (id) NOT ENFORCED';
      await run(
        environment(),
        `CREATE TABLE events (${columns}) ${file('debezium-json', events, { 'debezium-json.schema-include': 'true' })}`,
        declare('prices', columns),
        'INSERT INTO prices SELECT * FROM events',
      );
      expect(await database().query('SELECT * FROM prices ORDER BY id')).toEqual([
        ['9007199254740993', '12.34'],
        ['9007199254740994', '5.00'],
      ]);
    });

    it("queries and lookup joins compare as SQL does, whatever the column's collation", async () => {
      await database().query(`CREATE TABLE words (id INTEGER PRIMARY KEY, word VARCHAR(5)${product === 'sqlite' ? ' COLLATE NOCASE' : ''});
        INSERT INTO words VALUES (1, 'A'), (2, 'a'), (3, 'B'), (4, NULL)`);
      const env = environment('batch');
      await run(env, declare('words', 'id INT, word STRING'));
      expect(await select(env, "SELECT id FROM words WHERE word = 'a' LIMIT 1")).toEqual([[2]]);
      expect(await select(env, "SELECT id FROM words WHERE word < 'a' AND id > 1")).toEqual([[3]]);
      expect(await select(env, "SELECT COUNT(*) FROM words WHERE word <> 'a'")).toEqual([[2n]]);
      expect(await select(env, 'SELECT COUNT(*) FROM words')).toEqual([[4n]]);
      const joined = (condition: string): string => `SELECT w.id
        FROM (SELECT *, PROCTIME() AS now FROM (VALUES ('a'), ('b'), ('B')) AS v (word)) AS v
        LEFT JOIN words FOR SYSTEM_TIME AS OF v.now AS w ON v.word = w.word ${condition}`;
      expect(await select(env, joined(''))).toEqual([[2], [null], [3]]);
      expect(await select(env, joined('AND w.id > 2'))).toEqual([[null], [null], [3]]);
    });

    it("descriptors work with the legacy keys, and upsert by the query's key", async () => {
      await database().query('CREATE TABLE books (id INT); CREATE TABLE counts (id INT PRIMARY KEY, n BIGINT)');
      const { url, username = '', password = '' } = database().options;
      const env = environment();
      const builder = jdbc.JDBCAppendTableSink.builder().setDBUrl(url).setUsername(username).setPassword(password);
      env.registerTableSink(
        'appended',
        ['id'],
        [Types.INT],
        builder.setQuery('INSERT INTO books (id) VALUES (?)').setParameterTypes(Types.INT).build(),
      );
      const described = (name: string) => new jdbc.Jdbc().url(url).username(username).password(password).table(name);
      const id = (): Schema => new Schema().field('id', DataTypes.INT());
      env
        .connect(described('books').partition('id', 2, 3, 2))
        .withSchema(id())
        .createTemporaryTable('books');
      env
        .connect(described('counts'))
        .withSchema(id().field('n', DataTypes.BIGINT()))
        .inUpsertMode()
        .createTemporaryTable('counts');
      await run(
        env,
        'INSERT INTO appended VALUES (1), (5), (1)',
        'INSERT INTO counts SELECT id, COUNT(*) FROM books GROUP BY id',
      );
      expect(await database().query('SELECT * FROM counts ORDER BY id')).toEqual([
        ['1', '2'],
        ['5', '1'],
      ]);
    });

    it("a catalog's tables are listed, written and read, and its password is not shown", async () => {
      await database().query('CREATE TABLE stock (id INT PRIMARY KEY, n INT)');
      const { url, connector: _, ...login } = database().options;
      const env = environment('batch');
      await run(env, `CREATE CATALOG db ${withClause({ type: 'jdbc', 'base-url': url, ...login })}`, 'USE CATALOG db');
      await run(env, 'INSERT INTO stock VALUES (1, 1)', 'INSERT INTO stock VALUES (1, 2)');
      expect(await select(env, 'SELECT CAST(n AS INT) FROM stock')).toEqual([[2]]);
      for (const statement of [
        'SHOW TABLES',
        'SHOW CREATE TABLE stock',
        'EXPLAIN INSERT INTO stock SELECT * FROM stock',
      ]) {
        let shown = '';
        for await (const { row } of await env.executeSql(statement)) shown += Object.values(row).join();
        expect(shown).toContain('stock');
        expect(shown).not.toContain('database-secret');
      }
    });
  });
}

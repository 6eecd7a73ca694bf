import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { flinkRunner } from '@freshet/runner-flink';
import { Schema, TableDescriptor, Temporal } from '@freshet/table';
import { splitStatements } from '@freshet/table/internal';
import { expect, test } from 'vitest';
import { run } from '../../../services/machine.js';
import { COMMAND, FreshetProcess } from '../../support/freshet-process.js';
import { type Cluster, environment, jobsOn, linesIn, newFolder, onFlink, rowsOf, shown } from '../support.js';
import { TABLES } from './functions.js';

const LEGACY_TABLES = `
tables:
  - name: rides
    type: source-table
    update-mode: append
    connector: { type: filesystem, path: rides.csv }
    format: { type: csv, field-delimiter: '|', derive-schema: true }
    schema:
      - { name: city, data-type: STRING, from: town }
      - { name: fare, data-type: INT }
      - { name: millis, data-type: BIGINT }
      - name: ts
        data-type: TIMESTAMP(3)
        rowtime:
          timestamps: { type: from-field, from: millis }
          watermarks: { type: periodic-bounded, delay: 600000 }
`;

const SCRIPT = `
CREATE DATABASE reports;
CREATE TABLE reports.fares (city STRING, since TIMESTAMP(3), total INT)
  WITH ('connector' = 'filesystem', 'path' = 'fares', 'format' = 'csv');
CREATE VIEW windows AS SELECT city, TUMBLE_START(ts, INTERVAL '120' MINUTE) AS since, SUM(fare) AS total
  FROM rides GROUP BY city, TUMBLE(ts, INTERVAL '120' MINUTE);
SET 'execution.runtime-mode' = 'streaming';
INSERT INTO reports.fares SELECT * FROM windows;
SET 'execution.runtime-mode' = 'batch';
USE reports;
SELECT * FROM fares ORDER BY total DESC;`;

const FARES = 'city,since,total\nLyon,2024-01-01 00:00:00.000,12\n"""Oslo""",2024-01-01 02:00:00.000,3\n';

function project(): string {
  const cwd = join(newFolder(), 'a folder');
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'rides.csv'), 'Lyon|5|1704067200000\nLyon|7|1704067300500\n"Oslo"|3|1704074400000\n');
  writeFileSync(join(cwd, 'tables.yaml'), LEGACY_TABLES);
  return cwd;
}

export function scriptsSuite(cluster: Cluster): void {
  test('freshet run gives the same output on both targets, from YAML tables with the keys of Flink 1.9', async () => {
    for (const settings of [{}, onFlink(cluster)]) {
      const sets = Object.entries(settings).flatMap((pair) => ['--set', pair.join('=')]);
      const command = new FreshetProcess(SCRIPT, {
        cwd: project(),
        args: ['-e', 'tables.yaml', '--output', 'csv', ...sets],
      });
      const status = await command.exited;
      expect([command.stderr.replace(/^Job ID: \w{32}\n/, ''), command.stdout.replaceAll('\r', ''), status]).toEqual([
        '',
        FARES,
        0,
      ]);
    }
    expect(await jobsOn(cluster)).toHaveLength(2);
  });

  test('Flink runs what freshet compile prints', async () => {
    const cwd = project();
    writeFileSync(join(cwd, 'job.sql'), SCRIPT);
    const text = await run(
      [process.execPath, COMMAND, 'compile', 'job.sql', '--target', 'flink', '-e', 'tables.yaml'],
      cwd,
    );
    const statements = splitStatements(text).map(({ start, end }) => text.slice(start, end));
    const insert = statements.findIndex((it) => it.startsWith('INSERT'));
    const runner = await flinkRunner.createRunner({ properties: onFlink(cluster), legacy: false });
    const settings = { 'table.local-time-zone': 'UTC' };
    await runner.ask({ settings, declarations: statements.slice(0, insert), statement: statements[insert] });
    expect(linesIn(join(cwd, 'fares'))).toHaveLength(2);
  });

  test('a statement set reads the JSON of Flink 1.9, and writes a renamed field', async () => {
    const written = [];
    for (const config of [{}, onFlink(cluster)]) {
      const [env, folder] = [environment(config), newFolder()];
      writeFileSync(join(folder, 'in.json'), '{"n":1,"at":"2024-02-29T01:02:03.5Z"}\n');
      const sink = TableDescriptor.forConnector('filesystem').format('json').option('path', join(folder, 'out'));
      await env.createTemporaryTable('sink', sink.schema(new Schema().field('text', 'STRING').from('stored')).build());
      const inserts = `INSERT INTO sink (text) SELECT CAST(\`at\` AS STRING) FROM legacy; INSERT INTO sink SELECT CAST(n AS STRING) FROM legacy;`;
      const [{ result: plan }] = await rowsOf(
        env,
        `CREATE TABLE legacy (n INT, \`at\` TIMESTAMP(3))
          WITH ('connector.type' = 'filesystem', 'connector.path' = '${folder}/in.json', 'format.type' = 'json')`,
        `EXECUTE STATEMENT SET BEGIN ${inserts} END`,
        `EXPLAIN EXECUTE STATEMENT SET BEGIN ${inserts} END`,
      );
      expect(String(plan).includes('TableSourceScan')).toBe('execution.target' in config);
      written.push(linesIn(join(folder, 'out')));
    }
    expect(written).toEqual(Array(2).fill(['{"stored":"1"}', '{"stored":"2024-02-29 01:02:03.500"}']));
  });

  test('values and parameters keep their types, in an hour that repeats too', async () => {
    const config = { 'table.local-time-zone': 'Europe/Paris' };
    const later = Temporal.Instant.from('2024-10-27T01:30:00.123Z');
    const results = [];
    for (const env of [environment(config), environment({ ...onFlink(cluster), ...config })]) {
      await rowsOf(env, ...TABLES);
      const query = `SELECT *, CAST(ltz AS STRING) AS wall, ? AS later, ? AS said, ? AS big, MAP[id, s] AS byNumber,
        CAST('10:11:12.345' AS TIME(3)) AS exact, INTERVAL '400' DAY AS long, ROW(ltz, ARRAY[ts9]) AS nested FROM vals`;
      results.push(shown(await (await env.executeSql(query, [later, "it's", 2n ** 60n + 1n])).toArray()));
    }
    expect(results[1]).toEqual(results[0]);
  });

  test('what the cluster lacks or refuses is named, and no job starts', async () => {
    const before = (await jobsOn(cluster)).length;
    const env = environment(onFlink(cluster));
    await rowsOf(env, ...TABLES, "CREATE TABLE far (a INT) WITH ('connector' = 'paimon', 'password' = 'hunter2')");
    await expect(rowsOf(env, 'SELECT * FROM far')).rejects.toThrow(
      /^Flink: Table 'far': The cluster has no connector 'paimon'\. Put its jar in Flink's lib folder, or run the job locally\.$/,
    );
    for (const [name, options] of Object.entries({
      'elasticsearch-7': "'connector' = 'elasticsearch', 'hosts' = 'http://127.0.0.1:9200', 'index' = 'i'",
      'hbase-2.2': "'connector' = 'hbase', 'table-name' = 't', 'thrift.address' = '127.0.0.1'",
    })) {
      await rowsOf(env, `CREATE TABLE \`${name}\` (k INT PRIMARY KEY NOT ENFORCED, f ROW<n INT>) WITH (${options})`);
      for (const statement of [`SELECT * FROM \`${name}\``, `INSERT INTO \`${name}\` VALUES (1, ROW(2))`])
        await expect(rowsOf(env, statement)).rejects.toThrow(
          `Table '${name}': The cluster has no connector '${name}'.`,
        );
    }
    await expect(rowsOf(env, 'INSERT INTO customers SELECT 1')).rejects.toThrow(/^Flink: Column types of query result/);
    await rowsOf(env, "SET 'execution.runtime-mode' = 'streaming'");
    await expect(rowsOf(env, 'SELECT * FROM orders ORDER BY qty')).rejects.toThrow(/^Flink: [^\n]*[Ss]ort[^\n]*$/);
    await expect(env.sqlQuery('SELECT COUNT(*) FROM orders').execute().toAppendStream().next()).rejects.toThrow(
      /updates its rows/,
    );
    expect(await jobsOn(cluster)).toHaveLength(before);
  });
}

import { mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { HiveCatalog } from '@freshet/connector-hive';
import type { TableEnvironment } from '@freshet/table';
import { afterAll, beforeAll, test, vi } from 'vitest';
import { type MetastoreService, startMetastore } from '../../../services/hive.js';
import { run } from '../../../services/machine.js';
import { type Cluster, environment, fixture, jobsOn, newFolder, onFlink, rowsOf, shown } from '../support.js';

const PATIENCE = { timeout: 90_000, interval: 200 };
const GENERIC = 'org.apache.hadoop.hive.ql.udf.generic';

const COLUMNS = `id INT, b BOOLEAN, ti TINYINT, si SMALLINT, bi BIGINT, f FLOAT, d DOUBLE, n DECIMAL(38, 10), s STRING,
  v VARCHAR(5), c CHAR(3), bin BYTES, dt DATE, ts TIMESTAMP(9), list ARRAY<INT>, dict MAP<STRING, ARRAY<STRING>>,
  pair ROW<a INT, z DATE>`;
const VALUES = `1, TRUE, CAST(-128 AS TINYINT), CAST(7 AS SMALLINT), -9007199254740993, CAST(0.1 AS FLOAT), 1E-300,
  -9999999999999999999999999999.0000000001, 'é日本😀 a,"b', 'abcde', 'xy ', x'00ff0a', DATE '1969-12-31',
  TIMESTAMP '1960-05-01 12:00:00.123456789', ARRAY[1, NULL, 3], MAP['k', ARRAY['x', 'y']], ROW(1, DATE '2024-02-29')`;

export function hiveSuite(cluster: Cluster): void {
  let metastore: MetastoreService;
  const open = async (config: Record<string, string> = {}): Promise<TableEnvironment> => {
    const env = environment(config);
    const options = `'type' = 'hive', 'hive-conf-dir' = '${metastore.confDirectory}'`;
    await rowsOf(env, `CREATE CATALOG lake WITH (${options})`, 'USE CATALOG lake');
    return env;
  };
  const locally = async (...statements: string[]) => rowsOf(await open(), ...statements);
  const remotely = async (...statements: string[]) => rowsOf(await open(onFlink(cluster)), ...statements);
  const lines = (rows: object[]): string[] => rows.map((row) => Object.values(row).map(String).join(' ')).sort();

  beforeAll(async () => {
    metastore = await startMetastore();
    await locally(
      "CREATE TABLE words (k INT, word STRING, n INT) WITH ('connector' = 'hive')",
      "INSERT INTO words VALUES (1, 'Red,Blue', 2), (1, 'Green', 4), (2, 'Grey', 9), (2, NULL, NULL)",
    );
  });
  afterAll(() => metastore.stop());

  test.concurrent.for(['text', 'sequencefile', 'orc', 'parquet'])(
    'every type is read and written in %s',
    async (format, { expect }) => {
      const [ours, theirs] = [`ours_${format}`, `theirs_${format}`];
      // Hive's writer of Parquet drops the padding of a CHAR.
      const values = format === 'parquet' ? VALUES.replace("'xy '", "'xyz'") : VALUES;
      const written = await locally(
        ...[ours, theirs].map(
          (it) => `CREATE TABLE ${it} (${COLUMNS}) WITH ('connector' = 'hive', 'format' = '${format}')`,
        ),
        `INSERT INTO ${ours} VALUES (${values})`,
        `INSERT INTO ${ours} (id) VALUES (2)`,
        `SELECT * FROM ${ours}`,
      );
      expect(written).toHaveLength(2);
      await remotely(`INSERT INTO ${theirs} SELECT * FROM ${ours}`);
      expect(shown(await locally(`SELECT * FROM ${theirs}`))).toEqual(shown(written));
      const some = `SELECT ts, pair.z, s, c, id FROM ${theirs}`;
      expect(shown(await remotely(some))).toEqual(shown(await locally(some)));
    },
  );

  test.concurrent('partitions are added, replaced and pruned, and read where the Metastore has them', async ({
    expect,
  }) => {
    const elsewhere = newFolder();
    await locally(
      `CREATE TABLE sales (id INT, dt DATE, city STRING) PARTITIONED BY (dt, city)
        WITH ('connector' = 'hive', 'properties.skip.header.line.count' = '1')`,
      "INSERT INTO sales VALUES (0, DATE '2024-02-28', 'Bern')",
    );
    await remotely(
      "INSERT INTO sales VALUES (1, DATE '2024-02-29', 'Lyon'), (2, DATE '2024-02-29', 'a/b=c'), (3, CAST(NULL AS DATE), '')",
      "INSERT OVERWRITE sales PARTITION (dt = '2024-02-29', city = 'Lyon') VALUES (4)",
      "INSERT OVERWRITE sales PARTITION (dt = '2024-02-28', city = 'Bern') SELECT k FROM words WHERE n > 100",
    );
    expect(lines(await locally('SELECT * FROM sales'))).toEqual([
      '2 2024-02-29 a/b=c',
      '3 null null',
      '4 2024-02-29 Lyon',
    ]);

    expect(await remotely('SELECT COUNT(*) AS n FROM sales')).toEqual([{ n: 3n }]);

    const unlisted = join(metastore.warehouse, 'sales', 'dt=2024-01-01', 'city=Rome');
    mkdirSync(unlisted, { recursive: true });
    writeFileSync(join(unlisted, 'rows'), 'id\n6\n');
    writeFileSync(join(elsewhere, 'rows'), 'id\n5\n');
    await locally(
      `ALTER TABLE sales ADD PARTITION (dt = '2024-03-01', city = 'Oslo') WITH ('location' = '${elsewhere}')`,
    );
    expect(lines(await remotely("SELECT * FROM sales WHERE city <> 'Lyon' OR dt IS NULL"))).toEqual([
      '2 2024-02-29 a/b=c',
      '3 null null',
      '5 2024-03-01 Oslo',
    ]);
    await expect(remotely("INSERT INTO sales VALUES (7, DATE '2024-03-01', 'Oslo')")).rejects.toThrow(
      "Hive table 'default.sales' has the partition [2024-03-01, Oslo] with a location or format of its own.",
    );
  });

  test.concurrent('a stream commits partitions at its checkpoints', async ({ expect }) => {
    const [input, staging] = [newFolder(), newFolder()];
    const env = await open({ ...onFlink(cluster), 'execution.checkpointing.interval': '500 ms' });
    await rowsOf(
      env,
      `CREATE TABLE events (n INT, dt DATE) PARTITIONED BY (dt)
        WITH ('connector' = 'hive', 'format' = 'orc', 'sink.partition-commit.policy.kind' = 'metastore,success-file')`,
      `CREATE TABLE arriving (n INT, dt DATE)
        WITH ('connector' = 'filesystem', 'path' = '${input}', 'format' = 'csv', 'source.monitor-interval' = '100 ms')`,
    );
    const { job } = await env.executeSql('INSERT INTO events SELECT * FROM arriving');
    writeFileSync(join(staging, 'rows'), '1,2024-01-01\n2,2024-01-02\n');
    renameSync(join(staging, 'rows'), join(input, 'rows'));
    await vi
      .waitFor(async () => {
        expect(lines(await locally('SELECT * FROM events'))).toEqual(['1 2024-01-01', '2 2024-01-02']);
        expect(readdirSync(join(metastore.warehouse, 'events', 'dt=2024-01-02'))).toContain('_SUCCESS');
      }, PATIENCE)
      .finally(() => job!.cancel());
  });

  test.concurrent("Hive's functions of every kind are found by name, by a program's own catalog too", async ({
    expect,
  }) => {
    const folder = newFolder();
    await run(['javac', '-proc:none', '-cp', cluster().classPath, '-d', folder, fixture('Whisper.java')]);
    await run(['jar', '-cf', 'whisper.jar', 'Whisper.class'], folder);
    await locally(
      `CREATE FUNCTION whisper AS 'Whisper' LANGUAGE JAVA USING JAR '${folder}/whisper.jar'`,
      `CREATE FUNCTION pieces AS '${GENERIC}.GenericUDFSplit' LANGUAGE JAVA`,
      `CREATE FUNCTION named AS '${GENERIC}.GenericUDFNamedStruct' LANGUAGE JAVA`,
      `CREATE FUNCTION spread AS '${GENERIC}.GenericUDTFExplode' LANGUAGE JAVA`,
      `CREATE FUNCTION mean AS '${GENERIC}.GenericUDAFAverage' LANGUAGE JAVA`,
      `CREATE FUNCTION gather AS '${GENERIC}.GenericUDAFCollectList' LANGUAGE JAVA`,
    );
    const env = environment(onFlink(cluster));
    env.registerCatalog('own', new HiveCatalog('own', null, { 'metastore.uris': `127.0.0.1:${metastore.port}` }));
    const query = `SELECT k, named('mean', mean(n)) AS m, ARRAY_SORT(gather(whisper(piece, 3))) AS said
      FROM words LEFT JOIN LATERAL TABLE(spread(pieces(word, ','))) AS t (piece) ON TRUE GROUP BY k ORDER BY k`;
    expect(await rowsOf(env, 'USE CATALOG own', query)).toEqual([
      { k: 1, m: { mean: 8 / 3 }, said: ['blu', 'gre', 'red'] },
      { k: 2, m: { mean: 9 }, said: ['gre'] },
    ]);
    await expect(remotely('SELECT whisper(word, -1) FROM words')).rejects.toThrow(
      /^Flink: Hive function 'whisper' failed: no length of -1$/,
    );
  });

  test.concurrent('a temporary table that is LIKE one reads its files', async ({ expect }) => {
    const rows = await remotely(
      'CREATE TEMPORARY TABLE doubled (twice AS n * 2) LIKE words',
      'SELECT SUM(twice) AS n FROM doubled',
    );
    expect(rows).toEqual([{ n: 30 }]);
  });

  test.concurrent('a string that would split its row stops the job', async ({ expect }) => {
    await expect(remotely("INSERT INTO words VALUES (3, 'a' || CHR(10) || 'b', 0)")).rejects.toThrow(
      "Hive table 'default.words' cannot keep a string that has a separator or a line end.",
    );
  });

  test('what cannot run is named, and no job starts', async ({ expect }) => {
    const before = (await jobsOn(cluster)).length;
    await locally("CREATE FUNCTION absent AS 'com.example.Absent' LANGUAGE JAVA");
    for (const [message, ...statements] of [
      ["The cluster has no class 'com.example.Absent' for the function 'absent'.", 'SELECT absent(1)'],
      ["Hive function 'pieces' failed: The function SPLIT(s, regexp) takes exactly 2", "SELECT pieces('a')"],
      [
        "has 'skip.footer.line.count'",
        "INSERT INTO words /*+ OPTIONS('properties.skip.footer.line.count' = '1') */ VALUES (1, 'a', 1)",
      ],
      ["has 'auto-compaction'", "INSERT INTO words /*+ OPTIONS('auto-compaction' = 'true') */ VALUES (1, 'a', 1)"],
      [
        "If it is one of Hive's, create it in a Hive catalog",
        `CREATE TEMPORARY FUNCTION brief AS '${GENERIC}.GenericUDFSplit' LANGUAGE JAVA`,
        "SELECT brief('a', 'b')",
      ],
    ])
      await expect.soft(remotely(...statements)).rejects.toThrow(message);
    expect(await jobsOn(cluster)).toHaveLength(before);
  });
}

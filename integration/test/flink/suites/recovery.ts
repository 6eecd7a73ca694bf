import pg from 'pg';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startKafka } from '../../../services/kafka.js';
import { startPostgres } from '../../../services/postgres.js';
import { seededRandom } from '../../support/freshet-process.js';
import { type Cluster, environment, newFolder, onFlink, rowsOf } from '../support.js';

const PATIENCE = { timeout: 120_000, interval: 200 };
const [MINUTE, START] = [60_000, Date.UTC(2024, 0, 1)];

export function recoverySuite(cluster: Cluster): void {
  test('Kafka → window → PostgreSQL, and Kafka → RocksDB → Kafka, at parallelism 2 survive the loss of a task manager', {
    timeout: 400_000,
  }, async () => {
    const [kafka, postgres] = await Promise.all([startKafka({ 'num.partitions': 2 }), startPostgres()]);
    const { host, port, database, username, password } = postgres;
    const client = new pg.Client({ host, port, database, user: username, password });
    await client.connect();
    onTestFinished(() => client.end());
    await client.query(
      'CREATE TABLE totals (shop INT, minute_no INT, n BIGINT, total BIGINT, PRIMARY KEY (shop, minute_no))',
    );
    const tables = [
      `CREATE TABLE sales (shop INT, amount BIGINT, millis BIGINT, ts AS TO_TIMESTAMP_LTZ(millis, 3), WATERMARK FOR ts AS ts - INTERVAL '1' SECOND)
        WITH ('connector' = 'kafka', 'topic' = 'sales', 'properties.bootstrap.servers' = '${kafka.bootstrapServers}',
          'scan.startup.mode' = 'earliest-offset', 'format' = 'json')`,
      `CREATE TABLE totals (shop INT, minute_no INT, n BIGINT, total BIGINT, PRIMARY KEY (shop, minute_no) NOT ENFORCED)
        WITH ('connector' = 'jdbc', 'url' = '${postgres.url}', 'table-name' = 'totals', 'username' = '${username}', 'password' = '${password}')`,
      `CREATE TABLE numbered (shop INT, n BIGINT)
        WITH ('connector' = 'kafka', 'topic' = 'numbered', 'properties.bootstrap.servers' = '${kafka.bootstrapServers}',
          'scan.startup.mode' = 'earliest-offset', 'scan.bounded.mode' = 'latest-offset', 'format' = 'json',
          'sink.delivery-guarantee' = 'exactly-once', 'sink.transactional-id-prefix' = 'numbered')`,
    ];

    const producer = environment();
    await rowsOf(producer, tables[0].replace("'format'", "'sink.partitioner' = 'round-robin', 'format'"), tables[2]);
    const [sold, numbered] = [Array(8).fill(0), [] as string[]];
    const [random, expected] = [seededRandom(7), new Map<string, [number, number]>()];
    const produce = async (from: number, to: number, counts = true): Promise<void> => {
      const sales = [];
      for (let at = from * MINUTE; at < to * MINUTE; at += 100) {
        const [shop, amount] = [random(8), random(1000)];
        sales.push({ shop, amount: BigInt(amount), millis: BigInt(START + at) });
        numbered.push(`${shop} ${++sold[shop]}`);
        const [n, total] = expected.get(`${shop} ${Math.floor(at / MINUTE)}`) ?? [0, 0];
        if (counts) expected.set(`${shop} ${Math.floor(at / MINUTE)}`, [n + 1, total + amount]);
      }
      await (await producer.fromValues(sales).executeInsert('sales')).await();
    };
    const stored = async (): Promise<string[]> =>
      (await client.query('SELECT * FROM totals')).rows.map((row) => Object.values(row).join(' ')).sort();

    await produce(0, 2.5);
    const env = environment({
      ...onFlink(cluster),
      'parallelism.default': '2',
      'execution.checkpointing.dir': newFolder(),
      'execution.checkpointing.interval': '500 ms',
    });
    await rowsOf(env, ...tables);
    const { job } = await env.executeSql(`INSERT INTO totals
      SELECT shop, CAST(MINUTE(window_start) AS INT), COUNT(*), SUM(amount)
      FROM TABLE(TUMBLE(TABLE sales, DESCRIPTOR(ts), INTERVAL '1' MINUTE)) GROUP BY shop, window_start, window_end`);
    await rowsOf(env, "SET 'state.backend' = 'lmdb'");
    const { job: numbering } = await env.executeSql(`INSERT INTO numbered
      SELECT shop, COUNT(*) OVER (PARTITION BY shop ORDER BY now) FROM (SELECT shop, PROCTIME() AS now FROM sales)`);
    const expectNumbered = async (): Promise<void> => {
      const rows = await rowsOf(producer, 'SELECT * FROM numbered');
      expect(rows.map(({ shop, n }) => `${shop} ${n}`).sort()).toEqual(numbered.toSorted());
    };
    await vi.waitFor(expectNumbered, PATIENCE);
    await vi.waitFor(async () => expect(await stored()).toHaveLength(16), PATIENCE);
    // Half of the third minute is now in a checkpoint only.
    const { checkpoints } = job!.progress();
    await vi.waitFor(() => expect(job!.progress().checkpoints).toBeGreaterThan(checkpoints + 1), PATIENCE);

    const details = await (await fetch(`${cluster().restUrl}/jobs/${job!.id}`)).json();
    expect(new Set(details.vertices.map(({ parallelism }) => parallelism))).toEqual(new Set([2]));
    const victim = cluster().taskManagers.find((it) =>
      [job, numbering].every((each) => it.log().includes(`job ${each!.id}`)),
    );
    await Promise.all([produce(2.5, 4), victim!.kill()]);
    await produce(4, 6);
    // Only to close the sixth minute.
    await produce(6, 6.5, false);

    const lines = [...expected].map(([key, sums]) => `${key} ${sums.join(' ')}`).sort();
    await vi.waitFor(async () => expect(await stored()).toEqual(lines), PATIENCE);
    await vi.waitFor(() => expect(job!.progress().restarts).toBeGreaterThan(0), PATIENCE);
    const { counts } = await (await fetch(`${cluster().restUrl}/jobs/${job!.id}/checkpoints`)).json();
    expect(counts.restored).toBeGreaterThan(0);
    await vi.waitFor(expectNumbered, PATIENCE);
    await vi.waitFor(() => expect(numbering!.progress().restarts).toBeGreaterThan(0), PATIENCE);
    const config = await (await fetch(`${cluster().restUrl}/jobs/${numbering!.id}/checkpoints/config`)).json();
    expect(config.state_backend).toBe('EmbeddedRocksDBStateBackend');
    await Promise.all([job!.cancel(), numbering!.cancel()]);
  });
}

import { readFileSync } from 'node:fs';
import { Kafka } from '@freshet/connector-kafka';
import { Json } from '@freshet/format-json';
import { DataTypes, Rowtime, Schema } from '@freshet/table';
import { expect, test } from 'vitest';
import { startSchemaRegistry } from '../../../services/index.js';
import { FreshetProcess, temporaryFolder } from '../../support/freshet-process.js';
import { type Broker, ids, unique } from '../support/broker.js';
import { ddl, environment, follow, until } from '../support/jobs.js';

export function jobTests(broker: Broker): void {
  const select = async (env: ReturnType<typeof environment>, sql: string) => (await env.executeSql(sql)).toArray();

  test('the example in the docs', async () => {
    const page = readFileSync(new URL('../../../../docs/connectors/kafka.md', import.meta.url), 'utf8');
    const script = /```sql\n(.*?)```/s.exec(page)![1].replaceAll('localhost:9092', broker.service.bootstrapServers);
    const check = "SELECT * FROM totals /*+ OPTIONS('scan.bounded.mode' = 'latest-offset') */ ORDER BY city;";
    const run = new FreshetProcess(script + check, { args: ['--output', 'csv'], cwd: temporaryFolder() });
    const status = await run.exited;
    expect({ status, stdout: run.stdout, stderr: run.stderr }).toEqual({
      status: 0,
      stdout: 'city,qty\nLyon,7\nOslo,5\n',
      stderr: '',
    });
  });

  test("the descriptor, with event time from the records' timestamps", async () => {
    const topic = await broker.topic();
    await broker.send(topic, [...ids([1, 2], { timestamp: '1000' }), ...ids([3], { timestamp: '70000' })]);
    const env = environment({ config: { 'table.local-time-zone': 'UTC' } });
    const rowtime = new Rowtime().timestampsFromSource().watermarksPeriodicAscending();
    env
      .connect(
        new Kafka()
          .version('0.10')
          .topic(topic)
          .startFromEarliest()
          .property('bootstrap.servers', broker.service.bootstrapServers),
      )
      .withFormat(new Json().deriveSchema())
      .withSchema(new Schema().field('id', DataTypes.INT()).field('t', DataTypes.TIMESTAMP(3)).rowtime(rowtime))
      .inAppendMode()
      .createTemporaryTable('events');
    const { rows } = await follow(env, "SELECT SUM(id) FROM events GROUP BY TUMBLE(t, INTERVAL '1' MINUTE)");
    await until(() => rows.length > 0);
    expect(rows).toEqual(['3']);
  });

  test('a bad record stops the command, which says where it is', async () => {
    const topic = await broker.topic();
    await broker.send(topic, [...ids([1]), { value: '{"id":"x"}' }]);
    const run = new FreshetProcess(`${ddl('t', 'id INT', broker.table(topic))} SELECT * FROM t;`);
    expect(await run.exited).toBe(1);
    expect(run.stderr).toContain(`topic '${topic}', partition 0, offset 1`);
  });

  test("a bounded job with checkpoints leaves its group's offsets at the end", async () => {
    const [topic, groupId] = [await broker.topic(2), unique('group')];
    await broker.send(topic, [...ids([1, 2]), ...ids([3], { partition: 1 })]);
    const env = environment({ mode: 'streaming', config: { 'execution.checkpointing.dir': temporaryFolder() } });
    await env.executeSql(ddl('input', 'id INT', broker.table(topic, { 'properties.group.id': groupId })));
    await env.executeSql(ddl('output', 'id INT', broker.table(await broker.topic())));
    await (await env.executeSql('INSERT INTO output SELECT * FROM input')).await();
    expect(await broker.groupOffsets(groupId, topic)).toEqual([2, 1]);
  });

  test('workers read partitions, and a job resumes at another parallelism with one that is new', async () => {
    const [input, output, groupId, cwd] = [
      await broker.topic(1),
      await broker.topic(),
      unique('group'),
      temporaryFolder(),
    ];
    const endless = {
      'scan.bounded.mode': undefined,
      'scan.startup.mode': 'latest-offset',
      'properties.group.id': groupId,
    };
    const script = `SET 'execution.checkpointing.dir' = 'checkpoints'; SET 'execution.checkpointing.interval' = '50 ms';
      ${ddl('input', 'id INT', broker.table(input, endless))} ${ddl('output', 'id INT', broker.table(output))}
      INSERT INTO output SELECT id * 10 FROM input WHERE id > 0;`;
    const send = (...partitions: number[]) =>
      broker.send(
        input,
        partitions.flatMap((partition) => ids([0, partition + 1], { partition })),
      );
    const start = (threads: number) =>
      new FreshetProcess(script, { cwd, args: ['--set', `parallelism.default=${threads}`] });
    const reach = (run: FreshetProcess, offsets: number[]) =>
      run.until(async () => String(await broker.groupOffsets(groupId, input)) === String(offsets));
    const stop = async (run: FreshetProcess): Promise<void> => {
      expect(await run.stop(), run.stderr).toBe(0);
      expect(run.stderr).not.toMatch(/thread|worker/);
    };

    const first = start(2);
    await reach(first, [0]);
    await send(0);
    await reach(first, [2]);
    await stop(first);
    await send(0);
    const second = start(1);
    await reach(second, [4]);
    await stop(second);
    await broker.admin((admin) => admin.createPartitions({ topicPartitions: [{ topic: input, count: 2 }] }));
    await broker.until(async () => (await broker.admin((admin) => admin.fetchTopicOffsets(input))).length === 2);
    // The thread that gets the new partition has no other, and must still read it from its start.
    await send(0, 1);
    const third = start(2);
    await reach(third, [6, 2]);
    await stop(third);

    const env = environment();
    await env.executeSql(ddl('output', 'id INT', broker.table(output)));
    expect((await select(env, 'SELECT id FROM output ORDER BY id')).map(({ id }) => id)).toEqual([10, 10, 10, 20]);
  });

  test('a changelog goes through Debezium records, past tombstones, with their metadata', async () => {
    const [input, output] = [await broker.topic(), await broker.topic()];
    const change = (op: string, before: unknown, after: unknown) => ({
      value: JSON.stringify({ op, before, after, source: { table: 'people' } }),
    });
    await broker.send(input, [
      change('c', null, { id: 1 }),
      change('c', null, { id: 2 }),
      change('d', { id: 1 }, null),
      { value: null },
      change('u', { id: 2 }, { id: 3 }),
    ]);
    const env = environment({ mode: 'streaming' });
    const origin = "origin STRING METADATA FROM 'value.source.table' VIRTUAL, `topic` STRING METADATA VIRTUAL";
    await env.executeSql(ddl('input', `id INT, ${origin}`, broker.table(input, { format: 'debezium-json' })));
    await env.executeSql(
      ddl('output', 'id INT, origin STRING, was STRING', broker.table(output, { format: 'debezium-json' })),
    );
    await (await env.executeSql('INSERT INTO output SELECT * FROM input')).await();
    expect(await select(env, 'SELECT * FROM output')).toEqual([{ id: 3, origin: 'people', was: input }]);
  });

  test('an update through upsert-kafka is retracted, and keys that shift lose no row', async () => {
    const [input, output] = [await broker.topic(), await broker.topic(3)];
    const put = (name: string, id: number) => ({ key: JSON.stringify({ name }), value: JSON.stringify({ name, id }) });
    await broker.send(input, [put('a', 7), put('b', 8), put('a', 8), put('b', 9)]);
    const env = environment({ mode: 'streaming' });
    await env.executeSql(
      ddl('input', 'id INT, name STRING, PRIMARY KEY (name) NOT ENFORCED', broker.upsertTable(input)),
    );
    await env.executeSql(
      ddl('output', 'id INT, name STRING, PRIMARY KEY (id) NOT ENFORCED', broker.upsertTable(output)),
    );
    await (await env.executeSql('INSERT INTO output SELECT * FROM input')).await();
    expect((await select(env, 'SELECT * FROM output')).map(({ id, name }) => `${id}${name}`).sort()).toEqual([
      '8a',
      '9b',
    ]);
  });

  test("avro-confluent registers its schemas under the topic's name", async () => {
    const [topic, registry] = await Promise.all([broker.topic(), startSchemaRegistry()]);
    const formats = ['key', 'value'].flatMap((part) => [
      [`${part}.format`, 'avro-confluent'],
      [`${part}.avro-confluent.url`, registry.url],
    ]);
    const env = environment();
    await env.executeSql(
      ddl(
        't',
        'id INT, name STRING, PRIMARY KEY (id) NOT ENFORCED',
        broker.upsertTable(topic, Object.fromEntries(formats)),
      ),
    );
    await (await env.executeSql("INSERT INTO t VALUES (1, 'a')")).await();
    expect(await select(env, 'SELECT * FROM t')).toEqual([{ id: 1, name: 'a' }]);
    const subjects = (await (await fetch(`${registry.url}/subjects`)).json()) as string[];
    expect(subjects.sort()).toEqual([`${topic}-key`, `${topic}-value`]);
    await registry.stop();
  });
}

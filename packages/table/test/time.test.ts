import { statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { LiveTables, liveTable, until } from './support/live-tables.js';
import { ManualClock } from './support/memory-connector.js';
import { finalLines, memoryTable, runSql, STREAMING_WAYS } from './support/run-sql.js';
import { scratchFolder } from './support/scratch.js';

const at = (time: string) => Date.parse(`2024-05-01T${time}Z`);
const EVENTS = 'ts TIMESTAMP(3), WATERMARK FOR ts AS ts';
const countBy = (column: string) =>
  `SELECT DATE_FORMAT(window_start, 'HH:mm'), COUNT(*) FROM TUMBLE(TABLE events, DESCRIPTOR(${column}), INTERVAL '1' MINUTE) GROUP BY window_start, window_end`;

async function start(tables: string[], query: string, config: Record<string, string> = {}) {
  const [world, clock] = [new LiveTables(), new ManualClock()];
  const job = await world.start([...tables, liveTable('result', 'k STRING, n BIGINT'), `INSERT INTO result ${query}`], {
    clock,
    config: { 'execution.checkpointing.dir': scratchFolder(), 'execution.checkpointing.interval': '1 s', ...config },
  });
  /** What has been written once this much more time has passed. */
  const after = async (millis: number) => {
    const { checkpoints } = job.progress();
    clock.advance(millis);
    await until(() => job.progress().checkpoints > checkpoints);
    return world.lines('result');
  };
  return { world, job, after };
}

test.each([1, 2, 1000])('a late row is dropped, counted and warned of, at batch size %i', async (batchSize) => {
  const warnings: string[] = [];
  const events = ['09:00:10', '09:02:00', '09:00:20', '09:00:30', '09:02:10'].map((time) => [at(time)]);
  const answer = await runSql('streaming', `${memoryTable('events', EVENTS)} ${countBy('ts')}`, {
    tables: { events },
    batchSize,
    warnings,
  });
  expect(finalLines(answer)).toEqual(['09:00|1', '09:02|2']);
  expect(warnings).toEqual([
    expect.stringMatching(/too late for WindowAggregate.*watermark was at 2024-05-01 09:02:00.*raise the delay/),
    'In all: 2 late rows dropped.',
  ]);
});

test.each(STREAMING_WAYS)(
  'CURRENT_WATERMARK is the one that the rows before gave, so late rows can be picked out (%s)',
  async (way) => {
    const events = ['09:00:10', '09:02:00', '09:00:20', '09:03:00'].map((time) => [at(time)]);
    const query =
      "SELECT DATE_FORMAT(ts, 'mm:ss'), DATE_FORMAT(CURRENT_WATERMARK(ts), 'mm:ss'), ts <= CURRENT_WATERMARK(ts) FROM events";
    const answer = await runSql(way, memoryTable('events', EVENTS) + query, { tables: { events } });
    expect(finalLines(answer)).toEqual([
      '00:10|NULL|NULL',
      '00:20|02:00|TRUE',
      '02:00|00:10|FALSE',
      '03:00|02:00|FALSE',
    ]);
  },
);

describe('a silent split', () => {
  const tables = [liveTable('events', EVENTS, ", 'splits' = 'busy;silent'")];

  test('holds the watermark back, and is named', async () => {
    const { world, job, after } = await start(tables, countBy('ts'));
    await world.feed('busy').send([at('09:00:05')], [at('09:03:00')]);
    expect([await after(1000), await after(60_000)]).toEqual([[], []]);
    expect(job.progress().watermark).toEqual({ time: -Infinity, heldBy: 'silent' });
    await until(() =>
      world.warnings.some((warning) => /waiting for silent.*'table.exec.source.idle-timeout'/.test(warning)),
    );
    await job.cancel();
  });

  test('is passed over after the idle timeout, and counts again when it speaks', async () => {
    const { world, job, after } = await start(tables, countBy('ts'), { 'table.exec.source.idle-timeout': '10 s' });
    await world.feed('busy').send([at('09:00:05')], [at('09:03:00')]);
    expect([await after(9000), await after(1000)]).toEqual([[], ['09:00|1']]);
    await world.feed('silent').send([at('09:03:10')]);
    await world.feed('busy').send([at('09:09:00')]);
    expect(await after(1000)).toEqual(['09:00|1']);
    expect(job.progress().watermark).toEqual({ time: at('09:03:10'), heldBy: 'silent' });
    await job.cancel();
  });
});

test('an idle input of a union does not hold the other back', async () => {
  const tables = [
    liveTable('a', EVENTS),
    liveTable('b', EVENTS, ", 'scan.watermark.idle-timeout' = '5 s'"),
    'CREATE VIEW events AS TABLE a UNION ALL TABLE b',
  ];
  const { world, job, after } = await start(tables, countBy('ts'));
  await world.feed('a').send([at('09:00:05')], [at('09:03:00')]);
  expect([await after(1000), await after(4000)]).toEqual([[], ['09:00|1']]);
  await job.cancel();
});

test('the last window waits while the input is open, and comes when it ends', async () => {
  const { world, job, after } = await start([liveTable('events', EVENTS)], countBy('ts'));
  await world.feed('events').send([at('09:00:05')]);
  expect(await after(3_600_000)).toEqual([]);
  world.feed('events').end();
  expect(await job.done).toBe('finished');
  expect(world.lines('result')).toEqual(['09:00|1']);
});

test('a window of processing time closes by the clock', async () => {
  const { world, job, after } = await start([liveTable('events', 'id INT, seen AS PROCTIME()')], countBy('seen'));
  await world.feed('events').send([1], [2]);
  expect([await after(59_000), await after(1000)]).toEqual([[], ['09:00|2']]);
  await world.feed('events').send([3]);
  expect(await after(60_000)).toEqual(['09:00|2', '09:01|1']);
  await job.cancel();
});

test('ingestion time is stamped as a row is read, and closes windows as event time does', async () => {
  const stamped = "id INT, ts AS CURRENT_TIMESTAMP, WATERMARK FOR ts AS ts - INTERVAL '0.001' SECOND";
  const { world, job, after } = await start([liveTable('events', stamped)], countBy('ts'));
  await world.feed('events').send([1], [2]);
  expect(await after(60_000)).toEqual([]);
  await world.feed('events').send([3]);
  expect(await after(1000)).toEqual(['09:00|2']);
  await job.cancel();
});

describe.each(['hashmap', 'lmdb'])('state retention on %s', (backend) => {
  const config = { 'state.backend.type': backend, 'state.backend.cache-size': '0' };
  const events = liveTable('events', 'k STRING');

  test.each([
    ['the setting', 'SELECT', { 'table.exec.state.ttl': '1 min' }],
    ['a hint', "SELECT /*+ STATE_TTL('events' = '1 min') */", {}],
  ])('by %s, a key is forgotten once it has been idle that long', async (_, select, ttl) => {
    const { world, job, after } = await start([events], `${select} k, COUNT(*) FROM events GROUP BY k`, {
      ...config,
      ...ttl,
    });
    await world.feed('events').send(['idle'], ['busy']);
    await after(59_000);
    await world.feed('events').send(['busy']);
    await after(1000);
    await world.feed('events').send(['idle'], ['busy']);
    expect(await after(1000)).toEqual(['busy|3', 'idle|1', 'idle|1']);
    await job.cancel();
  });

  test("a forgotten key's room is freed", async () => {
    const { world, job, after } = await start(
      [events],
      'SELECT a.k, 1 FROM events a JOIN (VALUES (1)) b (n) ON CHAR_LENGTH(a.k) = b.n',
      { ...config, 'table.exec.state.ttl': '1 min' },
    );
    const stateSize = async () => statSync(`${await job.savepoint(scratchFolder())}/state`).size;
    await world.feed('events').send(...Array.from({ length: 1000 }, (_, i) => [`key-${i}`]));
    expect(await stateSize()).toBeGreaterThan(10_000);
    await after(90_000);
    expect(await stateSize()).toBeLessThan(1000);
    await job.cancel();
  });
});

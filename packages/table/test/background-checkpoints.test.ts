import { promises, readdirSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { defineConnector } from '@freshet/core';
import { beforeAll, expect, test } from 'vitest';
import { LiveTables, liveTable, until } from './support/live-tables.js';
import { ManualClock } from './support/memory-connector.js';
import { scratchFolder } from './support/scratch.js';

const disk = { beforeRename: undefined as (() => Promise<void>) | undefined };

beforeAll(() => {
  const { rename } = promises;
  promises.rename = async (from, to) => {
    await disk.beforeRename?.();
    await rename(from, to);
  };
  syncBuiltinESMExports();
  return () => {
    promises.rename = rename;
    syncBuiltinESMExports();
  };
});

/** A job that sums a feed, and has taken one row. `calls` lists what its connectors were told. */
async function setUp(twoPhases: boolean) {
  const [world, clock, directory] = [new LiveTables(), new ManualClock(), scratchFolder()];
  const calls: string[] = [];
  const feed = world.feed('clicks');
  const phases = {
    prepareCommit: () => calls.push('prepare'),
    commit: () => void calls.push('commit'),
  };
  const watched = defineConnector({
    identifier: 'watched',
    options: {},
    createSource: () => ({
      bounded: false,
      read: ({ position, signal }) => feed.read((position as number) ?? 0, signal),
      checkpointCompleted: (positions) => void calls.push(`completed ${[...positions.values()]}`),
    }),
    createSink: () => ({
      changelogModes: ['retract'],
      open: () => ({ write: ({ rows }) => void calls.push(`write ${rows.at(-1)}`), ...(twoPhases && phases) }),
    }),
  });
  const start = async () => {
    const config = { 'execution.checkpointing.dir': directory, 'restart-strategy.type': 'none' };
    const env = (await world.environment([], { clock, config })).use(watched);
    await env.executeSql("CREATE TABLE clicks (millis INT) WITH ('connector' = 'watched')");
    await env.executeSql("CREATE TABLE total (millis INT) WITH ('connector' = 'watched')");
    const job = (await env.executeSql('INSERT INTO total SELECT SUM(millis) FROM clicks')).job!;
    job.done.catch(() => undefined);
    return job;
  };
  /** Begins a checkpoint that stays just short of being published, until it is let go or fails. */
  const stall = () =>
    new Promise<{ go(): void; fail(error: Error): void }>((stalled) => {
      disk.beforeRename = () => new Promise((go, fail) => stalled({ go, fail }));
      clock.advance(10_000);
    }).finally(() => {
      disk.beforeRename = undefined;
    });
  const job = await start();
  await feed.send([1]);
  return { job, feed, calls, start, stall };
}

test('rows flow while a checkpoint is stored, and are no part of it', async () => {
  const { job, feed, calls, start, stall } = await setUp(false);
  const stalled = await stall();
  await feed.send([10]);
  expect(calls).toEqual(['write 1', 'write 11']);
  stalled.go();
  await until(() => calls.includes('completed 1'));
  await job.cancel();
  const resumed = await start();
  await feed.send([100]);
  await resumed.stop();
  expect(calls.slice(-2)).toEqual(['write 111', 'completed 3']);
});

test('a sink that commits takes no row between its phases', async () => {
  const { job, feed, calls, stall } = await setUp(true);
  const stalled = await stall();
  const sent = feed.send([10]);
  await until(() => job.progress().rowsRead === 2);
  expect(calls).toEqual(['write 1', 'prepare']);
  stalled.go();
  await sent;
  expect(calls.slice(0, 4)).toEqual(['write 1', 'prepare', 'commit', 'write 11']);
  await job.stop();
});

test.each([
  [false, false],
  [true, false],
  [true, true],
])('one that cannot be stored fails the job (two phases: %s, a row waits: %s)', async (twoPhases, rowWaits) => {
  const { job, feed, calls, stall } = await setUp(twoPhases);
  const stalled = await stall();
  if (rowWaits) {
    feed.rows.push([10]);
    feed.end();
    await until(() => job.progress().rowsRead === 2);
  }
  stalled.fail(new Error('The disk is gone.'));
  await expect(job.done).rejects.toThrow('The disk is gone.');
  expect(calls).toEqual(twoPhases ? ['write 1', 'prepare'] : ['write 1']);
});

test('a stop waits for the checkpoint that is under way, and then takes its own', async () => {
  const { job, calls, stall } = await setUp(true);
  const stalled = await stall();
  const stopped = job.stop();
  stalled.go();
  await stopped;
  expect(calls).toEqual(['write 1', 'prepare', 'commit', 'completed 1', 'prepare', 'commit']);
});

test('a log is kept while state grows, started anew when it is mostly outdated, and restores', async () => {
  const [world, clock, directory] = [new LiveTables(), new ManualClock(), scratchFolder()];
  const statements = [
    liveTable('clicks', 'page STRING, note STRING'),
    liveTable('totals', 'pages BIGINT, clicks BIGINT'),
    'INSERT INTO totals SELECT COUNT(note), SUM(n) FROM (SELECT MAX(note) AS note, COUNT(*) AS n FROM clicks GROUP BY page)',
  ];
  const config = { 'execution.checkpointing.dir': directory, 'execution.checkpointing.num-retained': '1' };
  const job = await world.start(statements, { clock, config });
  const logAfter = async (part: number) => {
    const before = job.progress().checkpoints;
    await world.feed('clicks').send(...Array.from({ length: 100 }, (_, i) => [`${part}-${i}`, 'x'.repeat(5000)]));
    clock.advance(10_000);
    await until(() => job.progress().checkpoints > before);
    return readdirSync(join(directory, 'job-1')).find((name) => name.startsWith('state'));
  };
  const logs = [];
  for (let round = 0; round < 30; round++) logs.push(await logAfter(round % 6));
  expect(new Set(logs.slice(0, 20)).size).toBe(1);
  expect(new Set(logs).size).toBe(2);
  await job.cancel();
  const resumed = await world.start(statements, { clock, config });
  await world.feed('clicks').send(['0-0', '']);
  await resumed.stop();
  expect(world.lines('totals')).toEqual(['600|3001']);
});

import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ServeProcess } from '../../server/serve-process.js';
import { Screen } from '../../shell/screen.js';
import { temporaryFolder } from '../../support/freshet-process.js';
import { type Cluster, environment, jobsOn, onFlink, rowsOf } from '../support.js';

const PATIENCE = { timeout: 90_000, interval: 100 };

export function shellSuite(cluster: Cluster): void {
  const running = async (): Promise<string[]> =>
    (await jobsOn(cluster)).flatMap(({ jid, state }) => (state === 'RUNNING' ? [jid] : []));

  test('the shell waits for an insert until an interrupt, or leaves it running if it is told to', async () => {
    const cwd = temporaryFolder();
    const settings = Object.entries({ ...onFlink(cluster), 'execution.checkpointing.dir': join(cwd, 'saved') });
    const screen = new Screen(
      cwd,
      settings.flatMap((pair) => ['--set', pair.join('=')]),
    );
    const enter = async (sql: string, answer: string | RegExp): Promise<void> => {
      screen.press('C-l');
      screen.enter(sql);
      await screen.shows(answer);
    };
    await screen.shows('freshet>');
    await enter("CREATE TABLE ticks (n INT) WITH ('connector' = 'datagen', 'rows-per-second' = '20');", 'OK');
    await enter("CREATE TABLE nowhere WITH ('connector' = 'blackhole') AS SELECT 1 AS n;", 'Ended in');
    await enter('INSERT INTO nowhere SELECT * FROM ticks;', /ticks;\nJob ID: \w{32}$/);
    screen.press('C-c');
    await screen.shows(/Savepoint: file:.*Stopped\./s);

    await enter("SET 'table.dml-sync' = 'false';", /false';\nOK/);
    await enter('INSERT INTO nowhere SELECT * FROM ticks;', /Job ID: \w{32}\s+freshet>$/);
    const [id] = /\w{32}/.exec(screen.text)!;
    await enter('QUIT;', 'status 0');
    await vi.waitFor(async () => expect(await running()).toEqual([id]), PATIENCE);
    await rowsOf(environment(onFlink(cluster)), `STOP JOB '${id}'`);
  });

  test('a job server refuses the target, for a query and for an insert', async () => {
    const server = await ServeProcess.start(temporaryFolder());
    onTestFinished(() => server.end());
    const before = (await jobsOn(cluster)).length;
    const call = async (path: string, body?: object) => {
      const post = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
      return (await fetch(`${server.url}/v2/${path}`, body && post)).json();
    };
    const { sessionHandle } = await call('sessions', { properties: onFlink(cluster) });
    for (const statement of ['SELECT 1', "CREATE TABLE t WITH ('connector' = 'blackhole') AS SELECT 1 AS n"]) {
      const { operationHandle } = await call(`sessions/${sessionHandle}/statements`, { statement });
      const result = `sessions/${sessionHandle}/operations/${operationHandle}/result/0`;
      await vi.waitFor(
        async () => expect(JSON.stringify(await call(result))).toContain('A job server runs its jobs itself.'),
        { timeout: 30_000, interval: 100 },
      );
    }
    expect(await jobsOn(cluster)).toHaveLength(before);
  });
}

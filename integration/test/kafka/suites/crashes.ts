import { expect, test } from 'vitest';
import { freePort } from '../../../services/index.js';
import { FreshetProcess, seededRandom, temporaryFolder } from '../../support/freshet-process.js';
import { type Broker, exactlyOnce, range } from '../support/broker.js';
import { ddl } from '../support/jobs.js';
import { relayTo } from '../support/relay.js';
import { scan } from '../support/tables.js';

const SEED = 5;
const KILLS = 12;
const KEYS = 7;
const TOTALS = { columns: 'k INT, n BIGINT, total BIGINT', primaryKey: ['k'] };

/** The requests of a commit, at which a process is killed if it is not killed at a random moment. */
const TRAPS = [
  ['produce', 'hold'],
  ['produce', 'lose-answer'],
  ['endTransaction', 'hold'],
  ['endTransaction', 'lose-answer'],
] as const;

export function crashTests(broker: Broker): void {
  test('Kafka to an aggregate to Kafka is exactly once, through kills and a broker restart', async () => {
    const [input, totals, copies] = [await broker.topic(3), await broker.topic(2), await broker.topic(2)];
    const relay = await relayTo(broker.service.bootstrapServers, await freePort());
    const script = `
      SET 'execution.checkpointing.dir' = 'checkpoints';
      SET 'execution.checkpointing.interval' = '20 ms';
      ${ddl('input', 'id INT', broker.table(input, { 'scan.bounded.mode': undefined, 'properties.max.poll.records': '10' }))}
      ${ddl('totals', `${TOTALS.columns}, PRIMARY KEY (k) NOT ENFORCED`, broker.upsertTable(totals, { ...exactlyOnce(), ...relay.options }))}
      ${ddl('copies', 'id INT', broker.table(copies, { ...exactlyOnce(), ...relay.options }))}
      EXECUTE STATEMENT SET BEGIN
        INSERT INTO totals SELECT MOD(id, ${KEYS}), COUNT(*), SUM(CAST(id AS BIGINT)) FROM input GROUP BY MOD(id, ${KEYS});
        INSERT INTO copies SELECT id FROM input;
      END;`;
    const cwd = temporaryFolder();
    const random = seededRandom(SEED);
    const producer = await broker.producer();
    let sent = 0;
    const feed = async (): Promise<void> => {
      const messages = range(1 + random(60), sent).map((id) => ({ value: JSON.stringify({ id }) }));
      await producer.send({ topic: input, messages });
      sent += messages.length;
    };
    const copied = async () => (await scan(broker.table(copies))).ids as number[];
    const caughtUp = async (run: FreshetProcess): Promise<void> => {
      await feed();
      await run.until(async () => new Set(await copied()).size === sent);
    };

    for (let kill = 0; kill < KILLS; kill++) {
      const run = new FreshetProcess(script, { cwd, args: ['--set', `parallelism.default=${1 + random(2)}`] });
      // Without this, a trap catches the process while it repeats the commit of the one before.
      if (kill % 3 !== 2) await caughtUp(run);
      if (kill % 3 === 0) for (let sends = 1 + random(30); sends > 0; sends--) await feed();
      else {
        const [api, fault] = TRAPS[Math.floor(kill / 3 + (kill % 3)) % TRAPS.length];
        let trapped = false;
        void relay.next(api, fault).then(() => {
          trapped = true;
          return run.kill();
        });
        await feed();
        await run.until(() => trapped);
      }
      await run.kill();
    }

    const last = new FreshetProcess(script, { cwd });
    await caughtUp(last);
    await Promise.all([relay.next('endTransaction', 'hold'), feed()]);
    await broker.service.restart();
    await broker.until(async () => (await broker.admin((admin) => admin.fetchTopicOffsets(input))).length === 3);
    await producer.disconnect();
    await producer.connect();
    await caughtUp(last);
    expect(await last.stop()).toBe(0);

    expect((await copied()).sort((a, b) => a - b)).toEqual(range(sent));
    const { rows } = await scan(broker.upsertTable(totals), TOTALS);
    for (const key of range(KEYS)) {
      const updates = (rows as number[][]).filter(([k]) => k === key);
      const own = range(sent).filter((id) => id % KEYS === key);
      // An update that was written twice would repeat a count, or go back to an earlier one.
      expect(updates.filter(([, n], i) => i > 0 && n <= updates[i - 1][1])).toEqual([]);
      expect(updates.at(-1)).toEqual([key, own.length, own.reduce((sum, id) => sum + id)]);
    }
  });
}

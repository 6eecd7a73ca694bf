import { expect, test } from 'vitest';
import { errorOf, finalLines, runSql } from '../support/run-sql.js';
import { scratchFolder } from '../support/scratch.js';
import { inThreads } from './support.js';

/** A source of four splits whose rows say which thread read them. */
const PLUGIN = `
  import { isMainThread } from 'node:worker_threads';
  export const probe = {
    requiredContext: () => ({ connector: 'probe' }),
    supportedProperties: () => ['fault', 'endless'],
    createTableSource({ properties: { fault, endless } }) {
      if (fault === 'start' && !isMainThread) throw new Error('Only the main thread will do.');
      return {
        bounded: !endless,
        parallel: true,
        splits: () => [0, 1, 2, 3].map((n) => ({ id: String(n), n })),
        async *read({ split, signal, warn }) {
          if (fault === 'exit' && !isMainThread) process.exit(3);
          if (fault === 'warn' && split.n === 0) warn('Mind the gap.');
          for (let i = 0; i < 200; i++) yield { rows: [[split.n, i, isMainThread]], position: i };
          if (endless && !signal.aborted) await new Promise((resolve) => signal.addEventListener('abort', resolve));
        },
      };
    },
  };`;
const application = scratchFolder({
  'package.json': JSON.stringify({ dependencies: { probe: '1' } }),
  'node_modules/probe/index.js': PLUGIN,
  'node_modules/probe/package.json': JSON.stringify({
    name: 'probe',
    type: 'module',
    freshet: { factories: [{ entry: './index.js', export: 'probe', kind: 'source', context: { connector: 'probe' } }] },
  }),
});
const table = (options = '') =>
  `CREATE TABLE t (n INT, i INT, is_main BOOLEAN) WITH ('connector' = 'probe'${options});`;
const setup = (threads: number, warnings?: string[]) => ({ ...inThreads(threads), application, warnings });

test("workers read an installed plugin's splits, and pass its warnings on", async () => {
  const warnings: string[] = [];
  const script = `${table(", 'fault' = 'warn'")} SELECT COUNT(*), MIN(is_main) FROM t`;
  expect(finalLines(await runSql('batch', script, setup(2, warnings)))).toEqual(['800|FALSE']);
  expect(warnings).toEqual(['Mind the gap.']);
});

test("'scan.parallelism' stands in for the setting", async () => {
  const lowest = async (option: number, threads: number) =>
    finalLines(
      await runSql(
        'batch',
        `${table(`, 'scan.parallelism' = '${option}'`)} SELECT MIN(is_main) FROM t`,
        setup(threads),
      ),
    );
  expect([await lowest(2, 1), await lowest(1, 2)]).toEqual([['FALSE'], ['TRUE']]);
});

test('endless splits are dealt among the threads, and each keeps its order', async () => {
  const { changes } = await runSql('streaming', `${table(", 'endless' = 'true'")} SELECT * FROM t LIMIT 800`, setup(2));
  for (const n of [0, 1, 2, 3]) {
    const expected = Array.from({ length: 200 }, (_, i) => [`${n}`, `${i}`, n % 2 === 0 ? 'FALSE' : 'TRUE']);
    expect(changes.map(({ row }) => row).filter(([split]) => split === `${n}`)).toEqual(expected);
  }
});

test('a worker that cannot make the source is done without', async () => {
  const warnings: string[] = [];
  const script = `${table(", 'fault' = 'start'")} SELECT COUNT(*), MIN(is_main) FROM t`;
  expect(finalLines(await runSql('batch', script, setup(3, warnings)))).toEqual(['800|TRUE']);
  expect(warnings).toEqual([expect.stringMatching(/without a worker that could not start: .*Only the main thread/)]);
});

test('a worker that dies fails the job', async () => {
  const script = `${table(", 'fault' = 'exit'")} SELECT COUNT(*) FROM t`;
  expect(await errorOf(script, 'batch', setup(2))).toMatch(/A worker thread failed: It ended with code 3/);
});

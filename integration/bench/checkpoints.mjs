import { execFile } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { DATA, dataFile, seededRandom, tableOf } from './data.mjs';
import { report, seconds } from './measure.mjs';

const [ROWS, KEYS] = [10_000_000, 1_000_000];
const [LEAST_PAIRS, BUDGET_MILLIS] = [3, 150_000];
const ENGINE = fileURLToPath(new URL('engine.mjs', import.meta.url));

const percent = (share) => `${(share * 100).toFixed(1)}%`;

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

async function run(path, settings) {
  const statements = [
    "SET 'execution.runtime-mode' = 'streaming'",
    ...settings,
    tableOf('clicks', path, 'csv', { who: 'STRING', millis: 'BIGINT' }).freshet,
    "CREATE TABLE totals (who STRING, n BIGINT, millis BIGINT) WITH ('connector' = 'blackhole')",
    'INSERT INTO totals SELECT who, COUNT(*), SUM(millis) FROM clicks GROUP BY who',
  ];
  const args = [ENGINE, JSON.stringify({ engine: 'freshet', statements })];
  const result = JSON.parse((await promisify(execFile)(process.execPath, args)).stdout);
  if (result.progress.rowsRead !== ROWS) throw new Error('A run did not read every row.');
  return result;
}

/**
 * Keys come at random, which is the worst case: a checkpoint has almost as many keys to store as rows were read.
 * A machine's speed can drift between two runs by more than checkpoints cost, so the two of a pair run at once.
 * CPU time counts the threads that write checkpoints too, whichever run they take a core from.
 */
export default async function checkpoints() {
  const random = seededRandom(2);
  const path = dataFile('clicks.csv', ROWS, () => `user-${Math.floor(random() * KEYS)},${Math.floor(random() * 1000)}`);
  const folder = join(DATA, 'checkpoints');
  const everySecond = [
    `SET 'execution.checkpointing.dir' = '${folder}'`,
    "SET 'execution.checkpointing.interval' = '1 s'",
  ];
  const pairs = [];
  for (const end = performance.now() + BUDGET_MILLIS; pairs.length < LEAST_PAIRS || performance.now() < end; ) {
    rmSync(folder, { recursive: true, force: true });
    pairs.push(await Promise.all([run(path, []), run(path, everySecond)]));
  }
  rmSync(folder, { recursive: true, force: true });
  const row = (name, measure) => {
    const differences = pairs.map(([without, checked]) => checked[measure] / without[measure] - 1);
    return [
      name,
      ...[0, 1].map((side) => seconds(median(pairs.map((pair) => pair[side][measure])))),
      percent(median(differences)),
      `${percent(Math.min(...differences))} to ${percent(Math.max(...differences))}`,
    ];
  };
  report(
    `A streaming GROUP BY of 10 million rows over a million keys: medians of ${pairs.length} pairs of runs`,
    ['', 'Without checkpoints', 'With one a second', 'Difference', 'Its range'],
    [row('Time', 'seconds'), row('CPU time', 'cpuSeconds')],
  );
  const taken = median(pairs.map(([, { progress }]) => progress.checkpoints));
  const paused = median(pairs.map(([, it]) => 1 / ((it.seconds * 1000) / it.progress.checkpointMillis - 1)));
  console.log(`\nRows waited for ${taken} checkpoints, for ${percent(paused)} of the working time.`);
}

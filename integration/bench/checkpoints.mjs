import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { DATA, dataFile, seededRandom, tableOf } from './data.mjs';
import { measure, report, seconds } from './measure.mjs';

const [ROWS, KEYS] = [10_000_000, 1_000_000];
const [LEAST_PAIRS, BUDGET_MILLIS] = [3, 160_000];

const percent = (share) => `${(share * 100).toFixed(1)}%`;

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Runs the two back to back until the time is up. They take turns to go first, so a drifting machine favours neither. */
function pairsOf(first, second) {
  const pairs = [];
  for (const end = performance.now() + BUDGET_MILLIS; pairs.length < LEAST_PAIRS || performance.now() < end; )
    pairs.push(pairs.length % 2 === 0 ? [first(), second()] : [second(), first()].reverse());
  return pairs;
}

/** Keys come at random, which is the worst case: most of them change between two checkpoints. */
export default function checkpoints() {
  const random = seededRandom(2);
  const path = dataFile('clicks.csv', ROWS, () => `user-${Math.floor(random() * KEYS)},${Math.floor(random() * 1000)}`);
  const folder = join(DATA, 'checkpoints');
  const run = (...settings) => {
    rmSync(folder, { recursive: true, force: true });
    return measure('freshet', [
      "SET 'execution.runtime-mode' = 'streaming'",
      ...settings,
      tableOf('clicks', path, 'csv', { who: 'STRING', millis: 'BIGINT' }).freshet,
      "CREATE TABLE totals (who STRING, n BIGINT, millis BIGINT) WITH ('connector' = 'blackhole')",
      'INSERT INTO totals SELECT who, COUNT(*), SUM(millis) FROM clicks GROUP BY who',
    ]);
  };
  const everySecond = [
    `SET 'execution.checkpointing.dir' = '${folder}'`,
    "SET 'execution.checkpointing.interval' = '1 s'",
  ];
  const pairs = pairsOf(
    () => run(),
    () => run(...everySecond),
  );
  rmSync(folder, { recursive: true, force: true });
  if (pairs.flat().some(({ progress }) => progress.rowsRead !== ROWS)) throw new Error('A run did not read every row.');
  const differences = pairs.map(([without, checked]) => checked.seconds / without.seconds - 1);
  // Two runs of one job can differ by more than checkpoints cost, so the pauses within one run are given too.
  const pauses = pairs.map(([, { seconds, progress }]) => 1 / ((seconds * 1000) / progress.checkpointMillis - 1));
  report(
    `A streaming GROUP BY of 10 million rows over a million keys: medians of ${pairs.length} pairs of runs`,
    ['Without checkpoints', 'With one a second', 'Difference', 'Its range', 'Taken', 'Pauses, over the working time'],
    [
      [
        ...[0, 1].map((side) => seconds(median(pairs.map((pair) => pair[side].seconds)))),
        percent(median(differences)),
        `${percent(Math.min(...differences))} to ${percent(Math.max(...differences))}`,
        median(pairs.map(([, { progress }]) => progress.checkpoints)),
        percent(median(pauses)),
      ],
    ],
  );
}

// nexmark [q0 q4 …] [--events 2000000] [--check] [--save FILE]. With --check nothing is timed.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { readArguments } from './arguments.mjs';
import { DATA } from './data.mjs';
import { describeMachine, rowPrinter } from './measure.mjs';
import { checkQueries } from './nexmark/check.mjs';
import { cells, HEADER, meanOf, summary } from './nexmark/figures.mjs';
import { FLINK_VERSION, QUERIES } from './nexmark/setup.mjs';
import { timeQuery, writeInputs } from './nexmark/timing.mjs';
import { chooseQueries } from './queries.mjs';

/** Saves after each query, and goes on after one that fails, since a whole run is long. It gives those that failed. */
function timeQueries(folder, names, events, save) {
  writeInputs(folder, events);
  mkdirSync(dirname(save), { recursive: true });
  const figures = { machine: describeMachine(), flink: FLINK_VERSION, events, results: [] };
  const title = `Nexmark on ${events.toLocaleString('en-US')} events, beside Flink ${FLINK_VERSION}`;
  const print = rowPrinter(`${title}. A ratio over 1 is in Freshet's favour.`, HEADER);
  const failed = [];
  for (const name of names) {
    try {
      figures.results.push(timeQuery(folder, name));
    } catch (error) {
      console.error(`${name} failed: ${error.message}`);
      failed.push(name);
      continue;
    }
    print(cells(figures.results.at(-1), events));
    writeFileSync(save, `${JSON.stringify(figures, null, 2)}\n`);
  }
  const mean = meanOf(figures.results);
  if (mean) {
    print(cells(mean, events));
    console.log(`\n${summary(figures.results)}`);
  }
  if (figures.results.length > 0) console.log(`The figures are in ${save}.`);
  return failed;
}

export default function nexmark(args = []) {
  const defaults = { events: 2_000_000, check: false, save: join(DATA, 'nexmark.json') };
  const { names, events, check, save } = readArguments(args, defaults);
  const chosen = chooseQueries(QUERIES, names);
  const folder = mkdtempSync(join(tmpdir(), 'freshet-nexmark-'));
  try {
    const { checked, problems } = checkQueries(join(folder, 'check'), chosen);
    for (const [name, problem] of problems) console.error(`${name} differs: ${problem}`);
    console.log(`\nNexmark: ${checked.length - problems.size} of ${checked.length} checked queries agree.`);
    const right = chosen.filter((name) => !problems.has(name));
    const failed = [...problems.keys(), ...(check ? [] : timeQueries(folder, right, events, save))];
    if (failed.length > 0) throw new Error(`Nexmark failed on ${failed.join(', ')}.`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

// Compares the table that each query's changes add up to with Flink's.
import { spawnSync } from 'node:child_process';
import { writeEvents } from './events.mjs';
import { flinkCommand, freshetCommand, MINI_BATCH, QUERIES, runsOnFlink, saveScript } from './setup.mjs';

const EVENTS = 10_000;
/** It has no ties that the order of arrival would settle. */
const SEED = 3;
/** Slower than in the timed runs, so that windows close while events still arrive. */
const RATE = 250;

const WAYS = {
  'one worker': {},
  'one worker with mini-batch': MINI_BATCH,
  'two workers': { 'parallelism.default': 2 },
  'two workers with mini-batch': { 'parallelism.default': 2, ...MINI_BATCH },
};

/** Its windows depend on the clock. */
const UNCHECKED = 'q12';
/** Flink's streaming Top-1 omits its retractions, so this is held against its batch answer. */
const BATCH_ON_FLINK = 'q9';

/** For each statement that ended, its error, or how often each row is in its final table. */
export function foldEvents(output) {
  const answers = [];
  let rows = new Map();
  for (const line of output.split('\n').filter((it) => it.startsWith('{'))) {
    const { op, row, done, error } = JSON.parse(line);
    if (op) {
      const text = JSON.stringify(row);
      const count = (rows.get(text) ?? 0) + (op.startsWith('+') ? 1 : -1);
      if (count === 0) rows.delete(text);
      else rows.set(text, count);
    } else if (done || error !== undefined) {
      answers.push({ rows, error });
      rows = new Map();
    }
  }
  return answers;
}

/** What is wrong with an answer, or undefined. */
export function difference(expected, actual) {
  if (expected.error !== undefined) return `its peer failed: ${expected.error}`;
  if (actual.error !== undefined) return actual.error;
  if (expected.rows.size === 0) return 'its peer gave no rows to compare with';
  const counts = (row) => [actual, expected].map(({ rows }) => rows.get(row) ?? 0);
  const row = [...expected.rows.keys(), ...actual.rows.keys()].find((it) => counts(it)[0] !== counts(it)[1]);
  return row && `${row} comes ${counts(row).join(' times, and not ')}`;
}

/** The answers of the command's last statements, which are the named queries, by name. */
function ask([program, ...args], names) {
  const { stdout, stderr, error } = spawnSync(program, args, { encoding: 'utf8', maxBuffer: 2 ** 29 });
  const answers = error ? [] : foldEvents(stdout);
  if (answers.length < names.length) throw new Error(`${program} did not answer: ${error?.message ?? stderr}`);
  return new Map(names.map((name, i) => [name, answers.at(i - names.length)]));
}

const script = (folder, names, settings = {}) =>
  saveScript(
    folder,
    settings,
    names.map((name) => QUERIES.get(name)),
  );

function askFreshet(folder, mode, names, settings) {
  if (names.length === 0) return new Map();
  return ask([...freshetCommand(mode), '--output', 'events', '--keep-going', script(folder, names, settings)], names);
}

function askFlink(folder, mode, names) {
  if (names.length === 0) return new Map();
  const flags = ['-Xmx2g', '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1', '-Duser.timezone=UTC'];
  return ask([...flinkCommand('Answers.java', flags), mode, script(folder, names)], names);
}

/**
 * Runs the queries in every way that is timed, and gives what is wrong with each that differs. A query that Flink
 * cannot run is held against Freshet's own batch answer.
 */
export function checkQueries(folder, asked) {
  const names = asked.filter((name) => name !== UNCHECKED);
  const onFlink = names.filter(runsOnFlink);
  writeEvents(folder, EVENTS, SEED, RATE);
  const expected = new Map([
    ...askFlink(
      folder,
      'streaming',
      onFlink.filter((name) => name !== BATCH_ON_FLINK),
    ),
    ...askFlink(
      folder,
      'batch',
      onFlink.filter((name) => name === BATCH_ON_FLINK),
    ),
    ...askFreshet(
      folder,
      'batch',
      names.filter((name) => !runsOnFlink(name)),
    ),
  ]);
  const problems = new Map();
  for (const [way, settings] of Object.entries(WAYS)) {
    for (const [name, answer] of askFreshet(folder, 'streaming', names, settings)) {
      const problem = difference(expected.get(name), answer);
      if (problem && !problems.has(name)) problems.set(name, `on ${way}, ${problem}`);
    }
  }
  return { checked: names, problems };
}

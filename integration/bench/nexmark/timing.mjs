// Times a query on both engines. Each gets its best set-up for each measure of time, and its worst for memory.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeEvents } from './events.mjs';
import { flinkCommand, freshetCommand, here, MINI_BATCH, QUERIES, quoted, runsOnFlink, saveScript } from './setup.mjs';

/** Writes the events to time, and a quarter as many others on which Flink's JVM warms up. */
export function writeInputs(folder, events) {
  writeEvents(join(folder, 'full'), events, 1);
  writeEvents(join(folder, 'warm'), Math.ceil(events / 4), 2);
}

function setups(name) {
  const keepsState = /GROUP BY|JOIN|ROW_NUMBER/.test(QUERIES.get(name));
  const extras = keepsState ? [{}, MINI_BATCH] : [{}];
  return [1, 2].flatMap((workers) => extras.map((extra) => ({ 'parallelism.default': workers, ...extra })));
}

function job(folder, name, data, settings) {
  const files = () => {
    const path = quoted(mkdtempSync(join(folder, 'out', 'job-')));
    return `PARTITIONED BY (dt, hm) WITH ('connector' = 'filesystem', 'path' = '${path}', 'format' = 'csv')`;
  };
  const sink = name === 'q10' ? files() : "WITH ('connector' = 'blackhole')";
  return saveScript(join(folder, data), settings, [`CREATE TABLE sink ${sink} AS ${QUERIES.get(name)}`]);
}

/** The figures that the command printed, then those of its whole process. */
function measure(command) {
  return execFileSync('python3', [here('usage.py'), ...command], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  })
    .split('\n')
    .filter((line) => line.startsWith('{"wall"'))
    .map((line) => JSON.parse(line));
}

const least = (runs, key) => Math.min(...runs.map((run) => run[key]));
const best = (runs, mb) => ({ wall: least(runs, 'wall'), cpu: least(runs, 'cpu'), mb, runs });

/** Gives wall seconds, CPU seconds and peak megabytes for each engine, with the runs in the order of `setups`. */
export function timeQuery(folder, name) {
  const scripts = () => setups(name).map((settings) => job(folder, name, 'full', settings));
  const onFlink = () => {
    const warmUp = job(folder, name, 'warm', { 'parallelism.default': 1 });
    const [, ...runs] = measure([
      ...flinkCommand('Timer.java', ['-Xmx4g', '-XX:+UseParallelGC']),
      warmUp,
      ...scripts(),
    ]);
    const { mb } = runs.pop();
    return best(runs, mb);
  };
  const onFreshet = () => {
    const runs = scripts().flatMap((script) => measure([...freshetCommand('streaming'), script]));
    return best(runs, Math.max(...runs.map((run) => run.mb)));
  };
  mkdirSync(join(folder, 'out'));
  try {
    return {
      query: name,
      setups: setups(name),
      flink: runsOnFlink(name) ? onFlink() : undefined,
      freshet: onFreshet(),
    };
  } finally {
    rmSync(join(folder, 'out'), { recursive: true });
  }
}

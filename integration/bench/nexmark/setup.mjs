// What both engines are given: the queries, the tables, the settings and the commands that start them.
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { installed } from '../installed.mjs';
import { readQueries } from '../queries.mjs';

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));

export const QUERIES = readQueries(here('queries.sql'));
export const FLINK_VERSION = '2.3.0';
export const runsOnFlink = (name) => name !== 'q6';

export const MINI_BATCH = {
  'table.exec.mini-batch.enabled': 'true',
  'table.exec.mini-batch.allow-latency': '2s',
  'table.exec.mini-batch.size': '50000',
};

export const freshetCommand = (mode) => [
  process.execPath,
  here('../../../packages/cli/bin/freshet.js'),
  ...['run', '--mode', mode, '--set', 'table.local-time-zone=UTC'],
];

const OPENED = [
  'util',
  'lang',
  'net',
  'io',
  'nio',
  'time',
  'text',
  'util.concurrent',
  'util.concurrent.atomic',
  'lang.reflect',
];

export const flinkCommand = (program, flags) => [
  'java',
  ...flags,
  '-Dlog4j2.level=OFF',
  ...OPENED.map((name) => `--add-opens=java.base/java.${name}=ALL-UNNAMED`),
  ...['-cp', join(installed('flink', FLINK_VERSION), 'lib', '*'), here(program)],
];

export const quoted = (path) => path.replaceAll("'", "''");

/** Saves a script beside the events in `folder`, and gives its path. Two workers read two files, and one reads one. */
export function saveScript(folder, settings, statements) {
  const events = join(folder, settings['parallelism.default'] > 1 ? 'two' : 'one');
  const tables = readFileSync(here('tables.sql'), 'utf8')
    .replace('$EVENTS', () => quoted(events))
    .replace('$LABELS', () => quoted(join(folder, 'labels.csv')));
  const sets = Object.entries(settings).map(([key, value]) => `SET '${key}' = '${value}';\n`);
  const path = join(mkdtempSync(join(folder, 'script-')), 'job.sql');
  writeFileSync(path, [...sets, tables, ...statements.map((sql) => `${sql};\n`)].join(''));
  return path;
}

import { fileURLToPath } from 'node:url';
import { filesystemConnector } from '@freshet/connector-filesystem';
import { formatType, isFreshetError } from '@freshet/core';
import { valueFormatter } from '@freshet/core/internal';
import { parseStatement, splitStatements } from '@freshet/sql';
import { expect } from 'vitest';
import { executeStatement, Session } from '../../src/internal.js';
import { type Input, memoryConnector } from './memory-connector.js';
import { rowByRowFactory } from './row-by-row.js';
import { scratchFolder } from './scratch.js';

/**
 * The ways in which every SQL test runs. The last two take a checkpoint after each input row, throw the job away, and
 * go on from what was stored. On LMDB no state stays in memory between rows either.
 */
export const STREAMING_WAYS = ['streaming', 'restored from heap', 'restored from lmdb'] as const;
export const WAYS = ['batch', ...STREAMING_WAYS] as const;
export type Way = (typeof WAYS)[number];

export type TextRow = (string | null)[];

export interface Answer {
  columns: { name: string; type: string }[];
  changes: { op: string; row: TextRow }[];
  error?: string;
}

export interface Setup {
  /** For `'connector' = 'memory'`. */
  tables?: Record<string, readonly Input[]>;
  batchSize?: number;
  config?: Record<string, string>;
  plugins?: object[];
  warnings?: string[];
  /** Has workers take part in reading files, in ranges of this size. */
  testRangeBytes?: number;
  /** Where plugins are installed. */
  application?: string;
}

export function openSession(
  way: Way,
  { tables = {}, batchSize = 1000, config = {}, plugins = [], warnings, testRangeBytes, application }: Setup = {},
): Session {
  const restores = way.startsWith('restored');
  const applicationDirectories = [application ?? fileURLToPath(new URL('.', import.meta.url))];
  const session = new Session({
    applicationDirectories,
    restoreAfterEachBatch: restores,
    testRangeBytes,
    warn: (message) => warnings?.push(message),
  });
  const settings = {
    'table.local-time-zone': 'UTC',
    'execution.runtime-mode': way === 'batch' ? 'batch' : 'streaming',
    'io.tmp.dirs': scratchFolder(),
    ...(restores && { 'execution.checkpointing.interval': '1 h' }),
    ...(way === 'restored from lmdb' && { 'state.backend.type': 'lmdb', 'state.backend.cache-size': '0' }),
    ...config,
  };
  for (const [key, value] of Object.entries(settings)) session.config.set(key, value);
  if (restores) session.plugins.use(rowByRowFactory(filesystemConnector));
  for (const plugin of [memoryConnector(tables, restores ? 1 : batchSize), ...plugins]) session.plugins.use(plugin);
  return session;
}

/** Runs one statement. Only a FreshetError counts as an answer: anything else is a bug, and is thrown. */
export async function answerOf(session: Session, sql: Parameters<typeof parseStatement>[0]): Promise<Answer> {
  const answer: Answer = { columns: [], changes: [] };
  try {
    const { rows, job, timeZone } = await executeStatement(parseStatement(sql), session);
    await job?.done;
    const formatters = rows?.fields.map(({ type }) => valueFormatter(type, timeZone, 'hex')) ?? [];
    answer.columns = rows?.fields.map(({ name, type }) => ({ name, type: formatType(type) })) ?? [];
    for await (const batch of rows?.open().batches ?? []) {
      for (const [i, row] of batch.rows.entries()) {
        answer.changes.push({
          op: batch.kinds?.[i] ?? '+I',
          row: row.map((value, at) => (value === null ? null : formatters[at](value))),
        });
      }
    }
    return answer;
  } catch (error) {
    if (!isFreshetError(error)) throw error;
    return { ...answer, error: error.message };
  }
}

/** The answer of a script's last statement, or of the first that fails. */
export async function runSql(way: Way, script: string, setup?: Setup): Promise<Answer> {
  const session = openSession(way, setup);
  let answer: Answer = { columns: [], changes: [] };
  for (const statement of splitStatements(script)) {
    answer = await answerOf(session, statement);
    if (answer.error !== undefined) break;
  }
  return answer;
}

/** The rows that a changelog ends with, in the order in which they came. It throws on a retraction of a row that is not there. */
export function finalRows({ changes, error }: Answer): TextRow[] {
  if (error !== undefined) throw new Error(error);
  const live: string[] = [];
  for (const { op, row } of changes) {
    const text = JSON.stringify(row);
    if (op.startsWith('+')) live.push(text);
    else if (live.includes(text)) live.splice(live.lastIndexOf(text), 1);
    else throw new Error(`${op} of a row that is not there: ${text}`);
  }
  return live.map((text) => JSON.parse(text));
}

/** The final rows as sorted lines, such as `Lyon|2|NULL`. */
export function finalLines(answer: Answer): string[] {
  return finalRows(answer)
    .map((row) => row.map((value) => value ?? 'NULL').join('|'))
    .sort();
}

/** Checks the final rows of a script's last query, in batch and in every way of streaming unless told otherwise. */
export async function expectRows(
  script: string,
  lines: string[],
  setup: Setup & { ways?: readonly Way[] } = {},
): Promise<void> {
  for (const way of setup.ways ?? WAYS)
    expect(finalLines(await runSql(way, script, setup)), way).toEqual(lines.toSorted());
}

export async function errorOf(script: string, way: Way = 'streaming', setup?: Setup): Promise<string> {
  return (await runSql(way, script, setup)).error ?? expect.fail('It succeeded.');
}

/** Declares a table over the rows of its name in `Setup.tables`. */
export function memoryTable(name: string, columns: string): string {
  return `CREATE TABLE ${name} (${columns}) WITH ('connector' = 'memory', 'rows' = '${name}');`;
}

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { asRecorded, comparable, type Mode, readStatements } from './support/recorded-cases.js';
import { answerOf, finalRows, openSession, WAYS } from './support/run-sql.js';
import { scratchFolder } from './support/scratch.js';

const HOME = fileURLToPath(new URL('sql', import.meta.url));
const TABLES = readStatements(join(HOME, 'tables.sql'));

// A worker for each query takes minutes in all, so that is done only on request.
const WORKERS = process.env.FRESHET_WORKERS ? { 'parallelism.default': process.env.FRESHET_WORKERS } : {};
const TUNED = {
  testRangeBytes: 64,
  config: {
    'table.optimizer.agg-phase-strategy': 'TWO_PHASE',
    'table.optimizer.distinct-agg.split.enabled': 'true',
    'table.optimizer.distinct-agg.split.bucket-num': '3',
    'table.exec.mini-batch.enabled': 'true',
    'table.exec.mini-batch.allow-latency': '1 h',
    'table.exec.mini-batch.size': '3',
    ...WORKERS,
  },
};
const RUNS = [...WAYS.map((way) => [way, 'plain'] as const), ['batch', 'tuned'], ['streaming', 'tuned']] as const;

describe.each(readdirSync(join(HOME, 'cases')))('%s', (file) => {
  const statements = readStatements(join(HOME, 'cases', file));

  test.each(RUNS)('%s, %s', { timeout: 300_000 }, async (way, tuning) => {
    const mode: Mode = way === 'batch' ? 'batch' : 'streaming';
    const session = openSession(way, tuning === 'tuned' ? TUNED : {});
    const out = scratchFolder();
    for (const { sql, line, flags, answers } of [...TABLES, ...statements]) {
      const recorded = answers[mode];
      const otherMode = mode === 'batch' ? 'streaming' : 'batch';
      if (!recorded && flags.includes(otherMode)) continue;
      // Tuning keeps a query's final rows, and not its changes.
      if (tuning === 'tuned' && mode === 'streaming' && flags.includes('changelog')) continue;
      const where = `${file}:${line}`;
      // Where Flink answers in one mode only, the other must agree with it, unless it refuses the query.
      const borrowed = !recorded && !flags.includes('changelog') ? answers[otherMode] : undefined;
      if (borrowed === 'error' || (!recorded && !borrowed && answers[otherMode])) continue;
      const answer = await answerOf(session, sql.replaceAll('$OUT', out).replaceAll("'data/", `'${HOME}/data/`));
      const expected = recorded ?? borrowed;
      if (expected === 'error') expect.soft(answer.error, where).toBeDefined();
      else if (!expected) expect(() => finalRows(answer), where).not.toThrow();
      else if (borrowed && answer.error !== undefined) expect.soft(answer.error, where).toMatch(/\bstream/);
      else {
        const asChangelog = flags.includes('changelog') && mode === 'streaming';
        const ordered = asChangelog || flags.includes('ordered');
        const { columns, rows } = asRecorded(answer, asChangelog);
        expect.soft(columns, where).toEqual(expected.columns);
        expect.soft(comparable(columns, rows, ordered), where).toEqual(comparable(columns, expected.rows, ordered));
      }
    }
  });
});

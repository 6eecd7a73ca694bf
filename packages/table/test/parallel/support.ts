import { parseStatement, splitStatements } from '@freshet/sql';
import { expect } from 'vitest';
import { executeStatement } from '../../src/internal.js';
import { answerOf, openSession, type Setup, type Way } from '../support/run-sql.js';

export const inThreads = (count: number, config: Record<string, string> = {}, testRangeBytes = 700): Setup => ({
  testRangeBytes,
  config: { 'parallelism.default': String(count), ...config },
});

export const MINI_BATCH = {
  'table.exec.mini-batch.enabled': 'true',
  'table.exec.mini-batch.allow-latency': '1 h',
  'table.exec.mini-batch.size': '100',
};

/** Starts the insert that the script ends with. */
export async function startJob(way: Way, script: string, setup: Setup) {
  const { warnings = [] } = setup;
  const session = openSession(way, { ...setup, warnings });
  const statements = [...splitStatements(script)];
  for (const statement of statements.slice(0, -1)) {
    const { error } = await answerOf(session, statement);
    if (error) throw new Error(error);
  }
  const { job } = await executeStatement(parseStatement(statements.at(-1)!), session);
  expect(warnings.join()).not.toMatch('one thread');
  return job!;
}

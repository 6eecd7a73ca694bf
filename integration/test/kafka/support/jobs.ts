import * as kafka from '@freshet/connector-kafka';
import type { Properties } from '@freshet/core';
import * as avro from '@freshet/format-avro';
import * as cdc from '@freshet/format-cdc';
import * as json from '@freshet/format-json';
import { type EnvironmentOptions, type JobClient, TableEnvironment } from '@freshet/table';
import { onTestFinished, vi } from 'vitest';

export function ddl(name: string, columns: string, options: Properties): string {
  const pairs = Object.entries(options).map(([key, value]) => `'${key}' = '${value}'`);
  return `CREATE TABLE ${name} (${columns}) WITH (${pairs.join(', ')});`;
}

export function environment(options: EnvironmentOptions = {}): TableEnvironment & { warnings: string[] } {
  const warnings: string[] = [];
  const env = TableEnvironment.create({ bigint: 'number', onWarning: (message) => warnings.push(message), ...options });
  return Object.assign(env.use(kafka).use(json).use(cdc).use(avro), { warnings });
}

export const until = (holds: () => unknown): Promise<unknown> => vi.waitUntil(holds, { timeout: 30_000, interval: 5 });

/** Runs a query until the test ends, and gathers its rows as text. */
export async function follow(env: TableEnvironment, sql: string): Promise<{ rows: string[]; job: JobClient }> {
  const [result, rows] = [await env.executeSql(sql), [] as string[]];
  const reading = (async () => {
    for await (const { row } of result) rows.push(Object.values(row).join(' '));
  })();
  await Promise.race([reading, until(() => result.job)]);
  const job = result.job!;
  onTestFinished(() => job.stop().then(() => reading));
  return { rows, job };
}

export { ManualClock } from '../../../../packages/testkit/src/sql-test/manual-clock.js';

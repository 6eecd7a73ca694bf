import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ValidationError } from '@freshet/core';
import { Session } from '@freshet/table/internal';
import { test } from 'vitest';
import { fuzz, mangledText } from '../../core/test/support/fuzz.js';
import { UsageError } from '../src/arguments.js';
import { setUpSession } from '../src/set-up-session.js';
import { folderWith } from './support.js';

const ENVIRONMENT = `tables:
  - &base
    name: a
    type: source
    connector: {type: filesystem, path: a.csv}
    format: {type: csv}
    schema:
      - {name: n, data-type: "DECIMAL(10, 4)"}
      - {name: t, type: TIMESTAMP, rowtime: {timestamps: {type: from-field, from: t}, watermarks: {type: periodic-bounded, delay: 5}}}
  - {<<: *base, name: b}
  - {name: v, type: view, query: SELECT n FROM a}
  - {name: h, type: temporal-table, history-table: a, time-attribute: t, primary-key: [n]}
execution: {type: batch, parallelism: 1, restart-strategy: {type: fixed-delay, attempts: 2}}
configuration: {table.local-time-zone: UTC}
`;

test('environment files', () => {
  const path = join(folderWith(), 'environment.yaml');
  return fuzz(300, mangledText([ENVIRONMENT], /\s*(?:[\w-]+|\S)/g), async (text) => {
    writeFileSync(path, text);
    const session = new Session({ applicationDirectories: [fileURLToPath(new URL('..', import.meta.url))], warn() {} });
    const args = { environmentFiles: [path], libraries: [], plugins: [], settings: [] };
    await setUpSession(session, args, () => {}).catch((error) => {
      throw error instanceof UsageError ? new ValidationError(error.message) : error;
    });
  });
});

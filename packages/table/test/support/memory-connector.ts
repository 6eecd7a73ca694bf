import { type ChangeKind, defineConnector, option, type Row } from '@freshet/core';
import { ManualClock as TestkitClock } from '../../../testkit/src/sql-test/manual-clock.js';

/** A row in the engine's form, or a change to one. */
export type Input = Row | { kind: ChangeKind; row: Row };

/** `'connector' = 'memory'` reads the rows kept under its `'rows'` option, `batchSize` at a time. */
export function memoryConnector(tables: Record<string, readonly Input[]>, batchSize: number) {
  return defineConnector({
    identifier: 'memory',
    options: { rows: option.string({ key: 'rows', required: true, help: 'The name of its rows.' }) },
    createSource({ rows: name }) {
      const changes = tables[name].map((input) => (Array.isArray(input) ? { kind: '+I' as const, row: input } : input));
      const updates = tables[name].some((input) => !Array.isArray(input));
      return {
        bounded: true,
        changelogMode: updates ? 'retract' : 'append',
        *read({ position }) {
          for (let start = (position as number) ?? 0; start < changes.length; start += batchSize) {
            const batch = changes.slice(start, start + batchSize);
            const kinds = updates ? batch.map(({ kind }) => kind) : undefined;
            yield { rows: batch.map(({ row }) => row), kinds, position: start + batch.length };
          }
        },
      };
    },
  });
}

/** Starts at 09:00 UTC on 1 May 2024. */
export class ManualClock extends TestkitClock {
  constructor(time = Date.UTC(2024, 4, 1, 9)) {
    super(time);
  }
}

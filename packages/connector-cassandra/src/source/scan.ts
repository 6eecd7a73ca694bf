import { createHash } from 'node:crypto';
import { type ReadContext, type SourceBatch, type SourceSplit, ValidationError } from '@freshet/core';
import { checkStoredVersion } from '@freshet/core/internal';
import { Session } from '../client/session.js';
import type { ReadPlan } from './read-plan.js';
import { restrictionOf } from './restrictions.js';
import { type Restriction, Selection } from './selection.js';

export type ScanPosition = {
  readonly version: number;
  /** The cluster's own mark, in hexadecimal, which holds the last key and outlives a restart. Null at the end. */
  readonly pageState: string | null;
  /** A checksum of which rows were asked for, since the mark means nothing to another query. */
  readonly query: string;
};

const VERSION = 1;

function checksumOf({ table }: Selection, { conditions, cells }: Restriction): string {
  const parts = [table.reference, ...conditions, ...cells.map((cell) => cell.toString('hex'))];
  return createHash('sha256').update(parts.join('\n')).digest('hex').slice(0, 16);
}

export async function* scan(
  plan: ReadPlan,
  context: ReadContext<SourceSplit, ScanPosition>,
): AsyncGenerator<SourceBatch<ScanPosition>> {
  const start = context.position;
  const subject = `The checkpoint's position in table '${plan.name}'`;
  if (start) checkStoredVersion(start.version, VERSION, { subject, plugin: 'connector-cassandra' });
  if (start?.pageState === null) return;
  // However slow the cluster is, a scan is never idle.
  yield { rows: [], position: start, backlog: true };
  const selection = await Session.open(plan, 'read', context, (session) => Selection.of(session, plan));
  try {
    const restriction = restrictionOf(plan.filters, selection);
    const query = checksumOf(selection, restriction);
    if (start && start.query !== query) {
      throw new ValidationError(
        `${selection.session.subject} The checkpoint is of a scan of other rows. Restore the query's filters and table, or start the job afresh.`,
      );
    }
    const fetchSize = Math.min(plan.options.fetchSize, plan.limit || Infinity);
    for await (const { rows, badRecords, pageState = null } of selection.pages(
      restriction,
      fetchSize,
      start?.pageState,
    )) {
      yield { rows, badRecords, position: { version: VERSION, pageState, query }, backlog: true };
    }
  } finally {
    await selection.session.close();
  }
}

import type { ReadContext, SourceBatch, SourceSplit } from '@freshet/core';
import { checkStoredVersion } from '@freshet/core/internal';
import { connect } from '../table-plan.js';
import { allOf, columnsIn } from './conditions.js';
import { HitDecoder } from './hits.js';
import type { ReadPlan } from './read-plan.js';
import { Searcher, type SortedHit } from './searcher.js';

/**
 * Sequence numbers outlive a snapshot, and a change only raises a document's. So a scan that goes on from one, in a new
 * snapshot, misses no document that it had still to read.
 */
export type ScanPosition = {
  readonly version: number;
  /** Every document with a lower number has been read. */
  readonly sequence: number;
  /** The documents with that number that have been read, as `index/id`. Each shard has at most one. */
  readonly read: readonly string[];
};

const VERSION = 1;
const nameOf = ({ _index, _id }: SortedHit): string => `${_index}/${_id}`;

function advance(position: ScanPosition | undefined, hits: readonly SortedHit[]): ScanPosition {
  const [sequence] = hits[hits.length - 1].sort;
  const last = hits.slice(hits.findLastIndex(({ sort }) => sort[0] < sequence) + 1).map(nameOf);
  return { version: VERSION, sequence, read: position?.sequence === sequence ? [...position.read, ...last] : last };
}

export async function* scan(
  plan: ReadPlan,
  context: ReadContext<SourceSplit, ScanPosition>,
): AsyncGenerator<SourceBatch<ScanPosition>> {
  const start = context.position;
  const subject = `The checkpoint's position in table '${plan.name}'`;
  if (start) checkStoredVersion(start.version, VERSION, { subject, plugin: 'connector-elasticsearch' });
  // However slow the cluster is, a scan is never idle.
  yield { rows: [], position: start, backlog: true };
  const cluster = await connect(plan, 'read', context);
  try {
    const [searcher, decoder] = [new Searcher(cluster, plan), new HitDecoder(plan)];
    await searcher.refresh(context);
    const conditions = await searcher.conditionsOn(plan.filters.flatMap(columnsIn));
    const query = allOf([
      conditions.queryFor({ kind: 'and', filters: plan.filters }),
      start && { range: { _seq_no: { gte: start.sequence } } },
    ]);
    const isNew = (hit: SortedHit): boolean => hit.sort[0] !== start?.sequence || !start.read.includes(nameOf(hit));
    let position = start;
    for await (const page of searcher.pages(query, Math.min(plan.options.fetchSize, plan.limit || Infinity))) {
      const hits = page.hits.filter(isNew);
      if (hits.length === 0) continue;
      position = advance(position, hits);
      yield { ...decoder.decode(hits, page.sources), position, backlog: true };
    }
  } finally {
    cluster.close();
  }
}

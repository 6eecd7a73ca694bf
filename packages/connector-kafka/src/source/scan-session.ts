import { setImmediate as nextTurn } from 'node:timers/promises';
import { DataError, type ReadContext, type SourceBatch, ValidationError } from '@freshet/core';
import { Cluster } from '../client/cluster.js';
import { Fetcher } from '../client/fetcher.js';
import { EARLIEST, LATEST, listOffsets } from '../client/offsets.js';
import { readPartition } from '../client/read-partition.js';
import type { ClientSettings } from '../settings/client-settings.js';
import { checkVersion } from '../stored-version.js';
import { describePartition } from '../topic-partition.js';
import { Backlog } from './backlog.js';
import type { PartitionSplit } from './plan-splits.js';
import type { RowReader } from './row-reader.js';

const POSITION_VERSION = 1;

export interface PartitionPosition {
  readonly version: number;
  /** The next one to read. */
  readonly offset: number;
  /** Where a bounded read stops. */
  readonly end?: number;
}

type Context = ReadContext<PartitionSplit, PartitionPosition>;

/** One job's reading of a table: the connections that its partitions share. They close when the job ends. */
export class ScanSession {
  readonly cluster: Cluster;
  private readonly fetcher: Fetcher;
  private resumed = false;

  constructor(
    private readonly settings: ClientSettings,
    signal: AbortSignal,
  ) {
    this.cluster = new Cluster(settings, settings.consumer.patience).closingOn(signal);
    this.fetcher = new Fetcher(this.cluster, settings.consumer.readCommitted);
  }

  async *read(context: Context, rows: RowReader): AsyncGenerator<SourceBatch<PartitionPosition>> {
    const { split, signal } = context;
    this.resumed ||= context.resumes === true || context.position !== undefined;
    // Endless partitions are opened together, so after this turn it is known whether any had a position.
    await nextTurn();
    const { from, to } = this.rangeOf(context);
    const positionAt = (offset: number): PartitionPosition => ({
      version: POSITION_VERSION,
      offset,
      ...(to < Infinity && { end: to }),
    });
    let position = positionAt(from);
    // At once, so that a checkpoint knows the place even of a partition that stays empty.
    yield { rows: [], position, backlog: true };

    const backlog = new Backlog();
    const finished = new AbortController();
    const runs = readPartition(this.fetcher, this.settings.consumer, {
      ...split,
      from,
      to,
      signal: finished.signal,
      onCaughtUp: backlog.onCaughtUp,
      reset: (offset) => this.reset(context, offset),
    });
    async function* decoded(): AsyncGenerator<SourceBatch<PartitionPosition>> {
      for await (const run of runs)
        yield { ...(await rows.read(run.records, split, signal)), position: positionAt(run.next) };
    }
    try {
      for await (const batch of backlog.announce(decoded(), () => ({ rows: [], position }))) {
        if (signal.aborted) return;
        position = batch.position ?? position;
        yield batch;
      }
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      finished.abort();
    }
  }

  private rangeOf({ split, position }: Context): { from: number; to: number } {
    if (position) checkVersion(position, POSITION_VERSION, `The checkpoint's position in ${describePartition(split)}`);
    const endless = split.end === Infinity;
    // A partition that appeared while the job was down is read whole, like one found while it runs.
    const from = position?.offset ?? (this.resumed && endless ? split.earliest : split.start);
    const to = endless ? Infinity : (position?.end ?? split.end);
    if (from !== undefined && to !== undefined) return { from, to };
    const advice =
      from === undefined
        ? "Set 'properties.auto.offset.reset' to 'earliest' or 'latest', or choose another 'scan.startup.mode'."
        : "Choose another 'scan.bounded.mode'.";
    const { groupId } = this.settings.consumer;
    throw new ValidationError(`Group '${groupId}' has committed no offset in ${describePartition(split)}. ${advice}`);
  }

  private async reset({ split, position, warn }: Context, offset: number): Promise<number> {
    const { offsetReset, readCommitted } = this.settings.consumer;
    const [earliest, latest] = await Promise.all(
      [EARLIEST, LATEST].map(
        async (at) => (await listOffsets(this.cluster, [split], at, readCommitted)).get(split.id) ?? 0,
      ),
    );
    // Nothing is lost if the start of the log has moved on before it was first read.
    if (!position && offset === split.earliest && offset < earliest) return earliest;
    const problem =
      `Offset ${offset} is not in ${describePartition(split)}, which starts at ${earliest} and ends before ${latest}: ` +
      (offset < earliest ? 'records were deleted before they were read.' : 'it is wrong, or the topic was made anew.');
    if (offsetReset !== 'earliest' && offsetReset !== 'latest') {
      throw new DataError(`${problem} To go on anyway, set 'properties.auto.offset.reset' to 'earliest' or 'latest'.`);
    }
    const next = offsetReset === 'earliest' ? earliest : latest;
    warn(`${problem} Going on from offset ${next}.`);
    return next;
  }
}

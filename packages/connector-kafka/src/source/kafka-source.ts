import {
  type ChangelogMode,
  type DataType,
  type DecodingFormat,
  fullProjection,
  type JobContext,
  type Projection,
  type ReadContext,
  type SourceBatch,
  type TableContext,
  type TableSource,
} from '@freshet/core';
import { checkChangelog, describeTopics, explainTable, type KafkaTable } from '../kafka-table.js';
import { READABLE_METADATA, VALUE_PREFIX } from '../metadata.js';
import type { SharedOptions } from '../options.js';
import { partitionId } from '../topic-partition.js';
import { GroupCommitter } from './group-committer.js';
import { listPartitions, type PartitionSplit, planSplits, type ScanRange } from './plan-splits.js';
import { RowReader, type RowRequest } from './row-reader.js';
import { type Boundary, describeBoundary, idleBoundaryOptions, readEnd } from './scan-range.js';
import { type PartitionPosition, ScanSession } from './scan-session.js';

interface Scan extends RowRequest, ScanRange {
  readonly discoveryInterval: number;
  readonly warnings: readonly string[];
}

const WHOLE_PARTITION: ScanRange = {
  start: { mode: 'earliest-offset' },
  end: { mode: 'unbounded' },
  withoutGroupOffset: 'none',
};

function carriesChanges(format: DecodingFormat | undefined): boolean {
  return (format?.changelogMode ?? 'append') !== 'append';
}

export async function createKafkaSource(
  table: KafkaTable,
  start: Boundary,
  options: SharedOptions,
  context: TableContext,
): Promise<TableSource> {
  const keyFormat = table.key && (await context.decodingFormat(table.key.formatKey));
  const valueFormat = await context.decodingFormat(table.value.formatKey);
  checkChangelog(table, context.primaryKey, { key: carriesChanges(keyFormat), value: carriesChanges(valueFormat) });
  const scan: Scan = {
    table,
    keyFormat,
    valueFormat,
    projection: fullProjection(table.fields),
    metadata: [],
    start,
    end: readEnd(options, table),
    withoutGroupOffset: table.client.consumer.offsetReset ?? (context.legacy ? 'latest' : 'none'),
    discoveryInterval: options.discoveryInterval,
    warnings: [...table.client.warnings, ...idleBoundaryOptions(options, table)],
  };
  // A format refuses fields that it cannot hold when it makes a decoder.
  new RowReader(scan);
  return new KafkaSource(scan);
}

class KafkaSource implements TableSource<PartitionSplit, PartitionPosition> {
  readonly bounded: boolean;
  readonly parallel = true;
  readonly changelogMode: ChangelogMode;
  readonly readableMetadata: Readonly<Record<string, DataType>>;
  readonly discoverSplits?: (context: JobContext) => AsyncIterable<readonly PartitionSplit[]>;
  private readonly sessions = new WeakMap<AbortSignal, ScanSession>();
  private readonly committers = new WeakMap<AbortSignal, GroupCommitter>();

  constructor(private readonly scan: Scan) {
    const { table, valueFormat } = scan;
    this.bounded = scan.end.mode !== 'unbounded';
    this.changelogMode = table.upsert ? 'upsert' : (valueFormat.changelogMode ?? 'append');
    this.readableMetadata = Object.fromEntries([
      ...Object.entries(READABLE_METADATA).map(([key, { type }]) => [key, type]),
      ...Object.entries(valueFormat.readableMetadata ?? {}).map(([key, type]) => [VALUE_PREFIX + key, type]),
    ]);
    if (!this.bounded && scan.discoveryInterval > 0) this.discoverSplits = (context) => this.discover(context);
  }

  async splits(context: JobContext): Promise<readonly PartitionSplit[]> {
    const { table, warnings } = this.scan;
    for (const warning of warnings) context.warn(warning);
    const { cluster } = this.sessionOf(context);
    const partitions = await listPartitions(cluster, table.topics);
    if (partitions.length === 0)
      context.warn(`No topic matches table '${table.name}' (${describeTopics(table.topics)}).`);
    return planSplits(cluster, partitions, this.scan);
  }

  read(context: ReadContext<PartitionSplit, PartitionPosition>): AsyncIterable<SourceBatch<PartitionPosition>> {
    return this.sessionOf(context).read(context, new RowReader(this.scan));
  }

  async checkpointCompleted(positions: ReadonlyMap<string, PartitionPosition>, context: JobContext): Promise<void> {
    const { client } = this.scan.table;
    const { groupId, commitOffsets } = client.consumer;
    if (!groupId || !commitOffsets) return;
    const committer = this.committers.get(context.signal) ?? new GroupCommitter(client, groupId, this.bounded, context);
    this.committers.set(context.signal, committer);
    await committer.commit(positions);
  }

  applyProjection(projection: Projection): KafkaSource {
    return new KafkaSource({ ...this.scan, projection });
  }

  applyMetadata(metadata: readonly string[]): KafkaSource {
    return new KafkaSource({ ...this.scan, metadata });
  }

  explainSource(): string {
    const { table, projection, metadata, start, end } = this.scan;
    const columns = [...projection.map(({ index }) => table.fields[index].name), ...metadata];
    const range = [`from: ${describeBoundary(start)}`, ...(this.bounded ? [`to: ${describeBoundary(end)}`] : [])];
    return explainTable(table, [...range, `read fields: [${columns.join(', ')}]`]);
  }

  private async *discover(context: JobContext): AsyncGenerator<readonly PartitionSplit[]> {
    const { cluster } = this.sessionOf(context);
    const announced = new Set<string>();
    try {
      for (;;) {
        await context.clock.sleep(this.scan.discoveryInterval, context.signal);
        const partitions = await listPartitions(cluster, this.scan.table.topics);
        const found = partitions.filter((partition) => !announced.has(partitionId(partition)));
        for (const partition of found) announced.add(partitionId(partition));
        if (found.length > 0) yield await planSplits(cluster, found, WHOLE_PARTITION);
      }
    } catch (error) {
      if (!context.signal.aborted) throw error;
    }
  }

  private sessionOf({ signal }: JobContext): ScanSession {
    const session = this.sessions.get(signal) ?? new ScanSession(this.scan.table.client, signal);
    this.sessions.set(signal, session);
    return session;
  }
}

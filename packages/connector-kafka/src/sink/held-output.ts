import { constants } from 'node:buffer';
import { readBatches } from '../records/read-batches.js';
import type { OutgoingRecord } from '../records/record.js';
import { type BatchWriter, NO_PRODUCER, sizeBound } from '../records/write-batch.js';
import { groupBy, partitionId, type TopicPartition } from '../topic-partition.js';
import type { PartitionRecords } from './record-router.js';

/** Records for one partition, as a batch in Kafka's own format. */
export interface HeldBatch extends TopicPartition {
  readonly bytes: Uint8Array;
}

const PACK_BYTES = 2 ** 20;

/** Output that waits for its checkpoint. It is packed as it comes, since records as objects take far more memory. */
export class HeldOutput {
  private packed: HeldBatch[] = [];
  private loose: PartitionRecords[] = [];
  private looseBytes = 0;

  constructor(private readonly writeBatch: BatchWriter) {}

  add(groups: readonly PartitionRecords[]): void {
    for (const group of groups) {
      this.loose.push(group);
      for (const record of group.records) this.looseBytes += sizeBound(record);
    }
    if (this.looseBytes >= PACK_BYTES) this.pack();
  }

  take(): HeldBatch[] {
    this.pack();
    const batches = this.packed;
    this.packed = [];
    return batches;
  }

  private pack(): void {
    for (const groups of groupBy(this.loose, partitionId).values()) {
      const [{ topic, partition }] = groups;
      const records = groups.flatMap((group) => group.records);
      this.packed.push({ topic, partition, bytes: this.writeBatch(records, NO_PRODUCER) });
    }
    this.loose = [];
    this.looseBytes = 0;
  }
}

export async function unpack({ topic, partition, bytes }: HeldBatch): Promise<readonly OutgoingRecord[]> {
  const batch = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const whole = { topic, partition, from: 0, to: Infinity, aborted: [], checkCrcs: true, runLength: Infinity };
  const { value: run } = await readBatches([batch], { ...whole, maxBatchBytes: constants.MAX_LENGTH }).next();
  return run.records;
}

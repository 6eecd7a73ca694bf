import { offsetAfter, type RecordRun, readBatches, splitBatches } from '../records/read-batches.js';
import type { ConsumerSettings } from '../settings/client-settings.js';
import type { TopicPartition } from '../topic-partition.js';
import type { Fetched, Fetcher } from './fetcher.js';

export interface PartitionRead extends TopicPartition {
  readonly from: number;
  /** The first offset not to read, or Infinity. */
  readonly to: number;
  /** Ends the read at its next fetch. */
  readonly signal: AbortSignal;
  /** Gives the offset to go on from in place of one that the log does not hold, or throws. */
  reset(offset: number): Promise<number>;
  /** Told whether the broker has said that nothing more can be read just now. */
  onCaughtUp?(caughtUp: boolean): void;
}

/** Reads a partition, with at most one fetch waiting beside the one being handed out. */
export async function* readPartition(
  fetcher: Fetcher,
  settings: ConsumerSettings,
  read: PartitionRead,
): AsyncGenerator<RecordRun> {
  const { topic, partition, to, onCaughtUp } = read;
  const onTrouble = (): void => onCaughtUp?.(false);
  const fetch = (offset: number, wait: boolean): Promise<Fetched> | undefined => {
    if (offset >= to || read.signal.aborted) return undefined;
    const fetched = fetcher.fetch({ topic, partition, offset, wait, onTrouble });
    // It may fail while the records before it are being handed out, or never be wanted.
    fetched.catch(() => {});
    return fetched;
  };

  let offset = read.from;
  for (let pending = fetch(offset, false); pending; ) {
    const { batches: bytes, aborted, end, outOfRange } = await pending;
    const batches = splitBatches(bytes);
    onCaughtUp?.(batches.length === 0 && offset >= end);
    if (outOfRange) {
      offset = await read.reset(offset);
      pending = fetch(offset, false);
      yield { records: [], next: offset };
    } else if (batches.length === 0) pending = fetch(offset, true);
    else {
      const range = { topic, partition, from: offset, to, aborted };
      offset = Math.max(offset, offsetAfter(batches[batches.length - 1]));
      pending = fetch(offset, false);
      yield* readBatches(batches, {
        ...range,
        checkCrcs: settings.checkCrcs,
        maxBatchBytes: settings.maxBatchBytes,
        runLength: settings.maxRecords,
      });
    }
  }
}

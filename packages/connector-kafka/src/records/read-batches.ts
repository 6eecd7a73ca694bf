import { DataError } from '@freshet/core';
import { counted, messageOf, TooExpanded } from '@freshet/core/internal';
import type { AbortedTransaction } from '../client/messages.js';
import { describePartition, type TopicPartition } from '../topic-partition.js';
import { ByteReader } from './byte-reader.js';
import { type Checksum, CODEC_NAMES, type Codec, loadChecksum, loadCodec } from './codecs.js';
import { BATCH_VERSION, BatchFlag, BatchLayout, type Header, type IncomingRecord, NO_HEADERS } from './record.js';

const ABORT_MARKER = 0;
/** A record or a header takes memory however short it is, so each counts as this much against the limit. */
const LEAST_BYTES = 64;

export interface BatchRange extends TopicPartition {
  /** Records before `from`, and those at or after `to`, are left out. */
  readonly from: number;
  readonly to: number;
  readonly aborted: readonly AbortedTransaction[];
  readonly checkCrcs: boolean;
  /** The most that one batch may expand to. */
  readonly maxBatchBytes: number;
  /** How many records make a run. Only the last is shorter. */
  readonly runLength: number;
}

export interface RecordRun {
  readonly records: readonly IncomingRecord[];
  /** The offset to go on from. Markers, aborted records and compaction can put it well past the last record. */
  readonly next: number;
}

/** The whole batches in a fetch. The broker may cut the last one short. */
export function splitBatches(bytes: Buffer): Buffer[] {
  const batches: Buffer[] = [];
  for (let at = 0; at + BatchLayout.leaderEpoch <= bytes.length; ) {
    const end = at + BatchLayout.leaderEpoch + bytes.readUInt32BE(at + BatchLayout.length);
    if (end > bytes.length) break;
    batches.push(bytes.subarray(at, end));
    at = end;
  }
  return batches;
}

function int64At(batch: Buffer, at: number): number {
  return batch.readInt32BE(at) * 2 ** 32 + batch.readUInt32BE(at + 4);
}

function isCurrent(batch: Buffer): boolean {
  return batch.length >= BatchLayout.records && batch[BatchLayout.magic] === BATCH_VERSION;
}

export function offsetAfter(batch: Buffer): number {
  const lastDelta = isCurrent(batch) ? batch.readInt32BE(BatchLayout.lastOffsetDelta) : 0;
  return int64At(batch, BatchLayout.baseOffset) + lastDelta + 1;
}

/** The records that a consumer is to see: no transaction markers, and nothing from an aborted transaction. */
export async function* readBatches(batches: readonly Buffer[], range: BatchRange): AsyncGenerator<RecordRun> {
  const checksum = range.checkCrcs ? await loadChecksum() : undefined;
  const codecs: Codec[] = [];
  const upcoming = range.aborted.toSorted((a, b) => b.firstOffset - a.firstOffset);
  const aborting = new Set<bigint>();
  let records: IncomingRecord[] = [];
  let next = range.from;
  for (const batch of batches) {
    if (int64At(batch, BatchLayout.baseOffset) >= range.to) {
      next = range.to;
      break;
    }
    const attributes = verify(batch, range, checksum);
    const after = offsetAfter(batch);
    while (upcoming.length > 0 && upcoming[upcoming.length - 1].firstOffset < after) {
      aborting.add(upcoming[upcoming.length - 1].producerId);
      upcoming.pop();
    }
    const producer = attributes & BatchFlag.transactional ? batch.readBigInt64BE(BatchLayout.producerId) : -1n;
    const isControl = (attributes & BatchFlag.control) !== 0;
    if (isControl || !aborting.has(producer)) {
      const codec = attributes & BatchFlag.codec;
      codecs[codec] ??= await loadCodec(CODEC_NAMES[codec]);
      for (const record of recordsOf(batch, codecs[codec], range)) {
        if (isControl) {
          if (record.key && record.key.length < 4) throw unreadable(batch, range, 'its marker is cut short');
          if (record.key?.readInt16BE(2) === ABORT_MARKER) aborting.delete(producer);
        } else if (record.offset >= range.from && record.offset < range.to) {
          if (records.push(record) < range.runLength) continue;
          yield { records, next: record.offset + 1 };
          records = [];
        }
      }
    }
    next = Math.max(next, Math.min(after, range.to));
  }
  yield { records, next };
}

function unreadable(batch: Buffer, where: TopicPartition, why: string): DataError {
  return new DataError(
    `Cannot read the batch of records at ${describePartition(where)}, offset ${int64At(batch, BatchLayout.baseOffset)}: ` +
      `${why}. To go on without it, start at offset ${offsetAfter(batch)} with 'scan.startup.mode' = 'specific-offsets'.`,
  );
}

/** Gives the batch's attributes. */
function verify(batch: Buffer, where: TopicPartition, checksum: Checksum | undefined): number {
  if (!isCurrent(batch)) throw unreadable(batch, where, 'it is not in the message format of Kafka 0.11 and later');
  if (checksum && checksum(batch.subarray(BatchLayout.attributes)) !== batch.readUInt32BE(BatchLayout.crc)) {
    throw unreadable(batch, where, 'its checksum is wrong, so it was damaged on disk or on the way');
  }
  const attributes = batch.readInt16BE(BatchLayout.attributes);
  if ((attributes & BatchFlag.codec) >= CODEC_NAMES.length) throw unreadable(batch, where, 'its codec is unknown');
  return attributes;
}

function recordsOf(batch: Buffer, codec: Codec, where: BatchRange): IncomingRecord[] {
  const count = batch.readInt32BE(BatchLayout.count);
  const baseOffset = int64At(batch, BatchLayout.baseOffset);
  const leaderEpoch = batch.readInt32BE(BatchLayout.leaderEpoch);
  const logAppendTime = (batch.readInt16BE(BatchLayout.attributes) & BatchFlag.logAppendTime) !== 0;
  const baseTimestamp = int64At(batch, logAppendTime ? BatchLayout.maxTimestamp : BatchLayout.baseTimestamp);
  const records: IncomingRecord[] = [];
  if (count === 0) return records;
  const limit = where.maxBatchBytes;
  try {
    let room = limit / LEAST_BYTES - count;
    if (room < 0) throw new TooExpanded(limit);
    const reader = new ByteReader(codec.decompress(batch.subarray(BatchLayout.records), limit));
    for (let i = 0; i < count; i++) {
      // The record's length, and its attributes, which are unused.
      reader.varint();
      reader.skip(1);
      const timestampDelta = reader.varint();
      const timestamp = logAppendTime ? baseTimestamp : baseTimestamp + timestampDelta;
      const offset = baseOffset + reader.varint();
      const key = reader.varBytes();
      const value = reader.varBytes();
      const headerCount = reader.varint();
      room -= Math.max(0, headerCount);
      if (room < 0) throw new TooExpanded(limit);
      records.push({
        key,
        value,
        headers: readHeaders(reader, headerCount),
        timestamp,
        offset,
        logAppendTime,
        leaderEpoch,
      });
    }
  } catch (error) {
    if (error instanceof TooExpanded) {
      const why = `it takes more than ${counted(limit, 'byte')} unpacked. Raise 'properties.max.decompressed.bytes'`;
      throw unreadable(batch, where, why);
    }
    throw unreadable(batch, where, `it is damaged (${messageOf(error)})`);
  }
  return records;
}

function readHeaders(reader: ByteReader, count: number): readonly Header[] {
  if (count === 0) return NO_HEADERS;
  const headers: Header[] = [];
  for (let i = 0; i < count; i++) headers.push({ key: reader.varBytes()?.toString() ?? '', value: reader.varBytes() });
  return headers;
}

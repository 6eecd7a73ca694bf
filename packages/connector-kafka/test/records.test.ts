import fc from 'fast-check';
import { compressSync } from 'snappy';
import { describe, expect, test } from 'vitest';
import { CODEC_NAMES, loadChecksum, loadCodec } from '../src/records/codecs.js';
import { type BatchRange, readBatches, splitBatches } from '../src/records/read-batches.js';
import { BatchFlag, BatchLayout, type OutgoingRecord } from '../src/records/record.js';
import { loadBatchWriter, NO_PRODUCER } from '../src/records/write-batch.js';
import { murmur2 } from '../src/sink/partitioners.js';

async function read(batches: Buffer[], range: Partial<BatchRange> = {}) {
  const whole = { topic: 't', partition: 3, from: 0, to: Infinity, aborted: [], checkCrcs: true, runLength: 1000 };
  const runs = [];
  for await (const run of readBatches(batches, { ...whole, maxBatchBytes: 2 ** 28, ...range })) runs.push(run);
  const records = runs.flatMap((run) => run.records);
  return { runs, records, offsets: records.map(({ offset }) => offset), next: runs.at(-1)!.next };
}

const keyed = (key: number[]): OutgoingRecord => ({ key: Buffer.from(key), value: null, headers: [], timestamp: 0 });

/** A batch as a broker stores it. */
async function stored(offset: number, keys: number[][], producer?: bigint, control = false): Promise<Buffer> {
  const origin = { ...NO_PRODUCER, producerId: producer ?? -1n, transactional: producer !== undefined };
  const batch = (await loadBatchWriter('none'))(keys.map(keyed), origin);
  batch.writeBigInt64BE(BigInt(offset));
  if (control) batch[BatchLayout.attributes + 1] |= BatchFlag.control;
  batch.writeUInt32BE((await loadChecksum())(batch.subarray(BatchLayout.attributes)), BatchLayout.crc);
  return batch;
}

const ZERO = [0, 0, 0, 0];
const abort = (offset: number, producer: bigint) => stored(offset, [ZERO], producer, true);
const commit = (offset: number, producer: bigint) => stored(offset, [[0, 0, 0, 1]], producer, true);

describe('record batches', () => {
  const bytes = fc.option(fc.uint8Array({ maxLength: 300, size: 'max' }).map((array) => Buffer.from(array)));
  const record = fc.record({
    key: bytes,
    value: bytes,
    headers: fc.array(fc.record({ key: fc.string({ unit: 'grapheme' }), value: bytes }), { maxLength: 3 }),
    timestamp: fc.oneof(fc.nat(130), fc.maxSafeNat()),
  });

  test.each(CODEC_NAMES)('round-trip with the codec %s', async (codec) => {
    const write = await loadBatchWriter(codec);
    const roundTrips = fc.asyncProperty(
      fc.array(record, { minLength: 1, maxLength: 80, size: 'max' }),
      async (records) => {
        expect((await read([write(records, NO_PRODUCER)])).records).toMatchObject(records);
      },
    );
    await fc.assert(roundTrips, { seed: 1, numRuns: 4 });
  });

  test.each(CODEC_NAMES.slice(1))('a %s batch may expand to the limit, and no further', async (codec) => {
    const write = await loadBatchWriter(codec);
    const batch = write([{ ...keyed([]), value: Buffer.alloc(500_000) }], NO_PRODUCER);
    expect((await read([batch], { maxBatchBytes: 500_100 })).records).toHaveLength(1);
    await expect(read([batch], { maxBatchBytes: 500_000 })).rejects.toThrow(
      /offset 0: it takes more than 500,?000 bytes unpacked. Raise 'properties.max.decompressed.bytes'/,
    );
  });

  test('records and headers count against the limit however short they are', async () => {
    const write = await loadBatchWriter('gzip');
    const headers = Array(100).fill({ key: '', value: null });
    for (const records of [Array(100).fill(keyed([])), [{ ...keyed([]), headers }]])
      await expect(read([write(records, NO_PRODUCER)], { maxBatchBytes: 2000 })).rejects.toThrow('Raise');
  });

  test('snappy also reads the bare block that clients in other languages write', async () => {
    expect((await loadCodec('snappy')).decompress(compressSync('abcabcabc'), 9).toString()).toBe('abcabcabc');
  });

  test('a batch that the broker cut short is left for the next fetch', async () => {
    const both = Buffer.concat([await stored(0, [[1]]), await stored(1, [[2]])]);
    for (let length = 0; length <= both.length; length++) {
      expect(splitBatches(both.subarray(0, length))).toHaveLength(Math.floor((2 * length) / both.length));
    }
  });

  test('a range may start and end inside a batch, and runs say where to go on', async () => {
    const { runs } = await read([await stored(10, [[0], [1], [2], [3], [4]])], { from: 11, to: 14, runLength: 2 });
    expect(runs.map(({ records, next }) => [records.map(({ offset }) => offset), next])).toEqual([
      [[11, 12], 13],
      [[13], 14],
    ]);
  });

  test('a flipped bit is found, and the error says where', async () => {
    const batch = await stored(5, [[1], [2]]);
    batch[batch.length - 3] ^= 1;
    await expect(read([batch])).rejects.toThrow(/topic 't', partition 3, offset 5: its checksum is wrong.*offset 7/);
  });

  test('the message format from before Kafka 0.11 is refused by name', async () => {
    const batch = await stored(0, [[1]]);
    batch[BatchLayout.magic] = 1;
    await expect(read([batch])).rejects.toThrow('not in the message format of Kafka 0.11');
  });
});

describe('transactions', () => {
  test('an aborted record whose key looks like an abort marker does not end the abort', async () => {
    const batches = [await stored(0, [ZERO, [1]], 7n), await stored(2, [[2]], 7n), await abort(3, 7n)];
    expect(await read(batches, { aborted: [{ producerId: 7n, firstOffset: 0 }] })).toMatchObject({
      offsets: [],
      next: 4,
    });
  });

  test("only the aborted transaction goes, not its producer's others or those between its batches", async () => {
    const batches = await Promise.all([
      stored(0, [[1]], 7n),
      commit(1, 7n),
      stored(2, [[1]], 7n),
      stored(3, [ZERO], 8n),
      stored(4, [[1]]),
      commit(5, 8n),
      stored(6, [[1]], 7n),
      abort(7, 7n),
      stored(8, [[1]], 7n),
      commit(9, 7n),
    ]);
    const aborted = [{ producerId: 7n, firstOffset: 2 }];
    expect(await read(batches, { aborted })).toMatchObject({ offsets: [0, 3, 4, 8], next: 10 });
    expect((await read(batches.slice(6), { aborted, from: 6 })).offsets).toEqual([8]);
  });
});

test('murmur2 agrees with the Java-compatible hash of kafkajs', async () => {
  const { default: reference } = await import('kafkajs/src/producer/partitioners/default/murmur2.js');
  const agrees = fc.property(fc.uint8Array({ maxLength: 40, size: 'max' }), (key) => {
    expect(murmur2(key)).toBe(reference(Buffer.from(key)));
  });
  fc.assert(agrees, { seed: 1, numRuns: 300 });
});

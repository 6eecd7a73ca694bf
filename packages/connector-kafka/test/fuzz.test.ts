import { test } from 'vitest';
import { fuzz, mangledBytes } from '../../core/test/support/fuzz.js';
import { CODEC_NAMES } from '../src/records/codecs.js';
import { readBatches, splitBatches } from '../src/records/read-batches.js';
import { loadBatchWriter, NO_PRODUCER } from '../src/records/write-batch.js';

test('batches of records whose checksum is not checked', async () => {
  const record = { key: Buffer.of(1), value: Buffer.alloc(40), headers: [{ key: 'h', value: null }], timestamp: 5 };
  const writers = await Promise.all(CODEC_NAMES.map((codec) => loadBatchWriter(codec)));
  const range = { topic: 't', partition: 0, from: 0, to: Infinity, aborted: [], runLength: 10 };
  await fuzz(3000, mangledBytes(writers.map((write) => write([record, record], NO_PRODUCER))), async (bytes) => {
    for await (const _ of readBatches(splitBatches(bytes), { ...range, checkCrcs: false, maxBatchBytes: 2 ** 20 }));
  });
});

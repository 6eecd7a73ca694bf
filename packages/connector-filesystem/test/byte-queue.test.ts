import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ByteQueue } from '../src/source/byte-queue.js';

test('a queue gives the bytes of its stream, though each chunk overwrites the one before', async () => {
  const step = fc.tuple(fc.nat(40), fc.nat(40));
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.nat(30), { maxLength: 8 }),
      fc.array(step, { size: 'medium' }),
      async (sizes, steps) => {
        const all = Buffer.from(Array.from({ length: sizes.reduce((a, b) => a + b, 0) }, (_, i) => i));
        const reused = Buffer.alloc(30);
        const queue = new ByteQueue(
          (async function* () {
            let offset = 0;
            for (const size of sizes) {
              offset += all.copy(reused.fill(255), 0, offset, offset + size);
              yield reused.subarray(0, size);
            }
          })(),
        );
        let at = 0;
        for (const [count, used] of steps) {
          const { bytes, last } = await queue.peek(count);
          expect([bytes, last]).toEqual([all.subarray(at, at + count), at + count >= all.length]);
          queue.drop(Math.min(used, bytes.length));
          at += Math.min(used, bytes.length);
        }
      },
    ),
    { seed: 3, numRuns: 1000 },
  );
});

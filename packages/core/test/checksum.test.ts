import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { foldedCrc32 } from '../src/wasm/checksum.js';

test("the folded CRC-32 is zlib's, at any length and after any other", () => {
  const bytes = Buffer.from(Int32Array.from({ length: 150_000 }, (_, i) => Math.imul(i * i, 0x9e3779b1) ^ i).buffer);
  const length = fc.oneof(fc.nat(40), fc.integer({ min: 19_190, max: 19_240 }), fc.nat(500_000));
  fc.assert(
    fc.property(fc.nat(1000), length, fc.nat(2 ** 32 - 1), (start, length, previous) => {
      const part = bytes.subarray(start, start + length);
      expect(foldedCrc32(part, previous)).toBe(crc32(part, previous));
    }),
    { seed: 5, numRuns: 300 },
  );
});

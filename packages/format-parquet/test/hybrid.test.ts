import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isOneRun, readHybrid } from '../src/read/encodings.js';

function varint(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...varint(value >>> 7)];
}

test('packed values of every width are read up to the last byte', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 31 }),
      fc.array(fc.nat(), { minLength: 1, size: 'medium' }),
      (width, numbers) => {
        const values = numbers.map((number) => number % 2 ** width);
        const bits = values.reduceRight((sum, value) => (sum << BigInt(width)) | BigInt(value), 0n);
        const packed = Array.from({ length: Math.ceil((values.length * width) / 8) }, (_, i) =>
          Number((bits >> BigInt(8 * i)) & 0xffn),
        );
        const bytes = Buffer.from([...varint(2 * Math.ceil(values.length / 8) + 1), ...packed]);
        expect([...readHybrid(bytes, width, values.length)]).toEqual(values);
      },
    ),
    { seed: 1, numRuns: 500 },
  );
});

test('only a run of the whole page at the full level stands for a page without NULL', () => {
  const levels = Buffer.from([...varint(2 * 20_000), 1]);
  expect(isOneRun(levels, 1, 20_000)).toBe(true);
  expect(isOneRun(levels, 2, 20_000)).toBe(false);
  expect(isOneRun(levels, 1, 20_001)).toBe(false);
  expect(isOneRun(levels.subarray(0, -1), 1, 20_000)).toBe(false);
});

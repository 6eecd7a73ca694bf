import { expect, test } from 'vitest';
import { codecNamed } from '../src/index.js';

const NAMES = ['snappy', 'lz4', 'zstd', 'deflate', 'gzip', 'brotli'] as const;

test.each(NAMES)('%s gives no more than its limit, and nothing for a block that is cut short', (name) => {
  const codec = codecNamed(name);
  const plain = Buffer.from('freshet '.repeat(5000));
  const packed = codec.compress(plain);
  expect(codec.decompress(packed, plain.length).equals(plain)).toBe(true);
  expect(codec.decompress(packed, plain.length * 2).equals(plain)).toBe(true);
  expect(() => codec.decompress(packed, plain.length - 1)).toThrow();
  expect(() => codec.decompress(packed.subarray(0, -3), plain.length)).toThrow();
});

test('zstd that would expand to 12 GB is refused by its headers', () => {
  const repeatedByte = (isLast: boolean) => Buffer.of(isLast ? 3 : 2, 0, 0x10, 0x41);
  const blocks = Array.from({ length: 100_000 }, (_, i) => repeatedByte(i === 99_999));
  const frame = Buffer.concat([Buffer.from('28b52ffd0058', 'hex'), ...blocks]);
  expect(() => codecNamed('zstd').decompress(frame, 2 ** 18)).toThrow('expands beyond 262,144 bytes');
});

import { crc32 } from 'node:zlib';
import { foldedCrc32 } from '@freshet/core/internal';
import { expect, test, vi } from 'vitest';
import { Table } from './harness.js';

test('long input is read where WebAssembly gets no memory', () => {
  const memory = vi.spyOn((globalThis as any).WebAssembly, 'Memory').mockImplementation(function refuse() {
    throw new RangeError('could not allocate memory');
  });
  const table = new Table('n INT, s STRING');
  const rows = Array.from({ length: 5000 }, (_, n) => [n, `row ${n}`]);
  const bytes = Buffer.from(table.write(rows));
  expect(table.read(bytes)).toEqual({ rows, faults: [] });
  expect(foldedCrc32(bytes, 7)).toBe(crc32(bytes, 7));
  expect(memory).toHaveBeenCalledOnce();
});

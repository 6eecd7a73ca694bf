import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { detach } from '@freshet/core/internal';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeValue } from '../src/state/byte-reader.js';
import { ByteWriter } from '../src/state/byte-writer.js';
import { estimateItems } from '../src/state/estimate-size.js';
import { RowPack } from '../src/state/row-pack.js';

const cell = fc.oneof(
  fc.constantFrom(null, true, '', '\ud800 lone and long enough', 'x'.repeat(4095), 'y'.repeat(4096), -0, Number.NaN),
  fc.integer(),
  fc.double(),
  fc.bigInt(),
  fc.string({ unit: 'binary', maxLength: 30 }),
  fc.array(fc.string()),
);
const rowLists = fc.nat(5).chain((width) => fc.array(fc.array(cell, { minLength: width, maxLength: width })));

test('a pack gives its rows back, and is stored as them', () => {
  const property = fc.property(rowLists, (rows) => {
    const pack = new RowPack();
    const bag = rows.flatMap((row) => [pack, pack.add(row), 7]);
    expect(rows.map((_, i) => pack.row(i))).toEqual(rows);
    pack.seal();
    expect(rows.map((_, i) => pack.row(i))).toEqual(rows);
    const writer = new ByteWriter();
    writer.value(bag);
    expect(decodeValue(writer.written())).toEqual(rows.flatMap((row) => [row, 1, 7]));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

function packed(row: string[]): RowPack {
  const pack = new RowPack();
  pack.add(row);
  pack.seal();
  return pack;
}

test.each([
  ['a pack', packed],
  ['a detached row', detach],
])('%s does not hold on to the input that its strings were cut from', (_, keep) => {
  setFlagsFromString('--expose-gc');
  const heapUsed = () => {
    runInNewContext('gc')();
    return process.memoryUsage().heapUsed;
  };
  const bytes = Buffer.alloc(10_000, 'a');
  const before = heapUsed();
  // So many that the optimizing compiler takes over.
  const kept = Array.from({ length: 20_000 }, () => keep([bytes.toString('latin1').slice(5, 50)]));
  expect((heapUsed() - before) / kept.length).toBeLessThan(bytes.length / 10);
});

test('a value full of circles has a size', () => {
  const nodes = Array.from({ length: 20 }, () => ({ links: [] as object[] }));
  for (const node of nodes) node.links = nodes;
  expect(estimateItems(nodes)).toBeLessThan(1e6);
});

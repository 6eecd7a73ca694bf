import type { StateStore } from '@freshet/core';
import { ValueMap } from '@freshet/core/internal';
import { SortedCounts } from '@freshet/functions';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeValue } from '../src/state/byte-reader.js';
import { ByteWriter } from '../src/state/byte-writer.js';
import { ChangeLog } from '../src/state/change-log.js';
import { JobState } from '../src/state/job-state.js';

function encode(value: unknown, canonical = false): Buffer {
  const writer = new ByteWriter(4);
  writer.value(value, canonical);
  return writer.written();
}

const anyText = fc.string({
  unit: fc.integer({ min: 0, max: 0xffff }).map((unit) => String.fromCharCode(unit)),
  maxLength: 40,
});
const scalar = fc.oneof(
  fc.constant(null),
  fc.boolean(),
  fc.integer(),
  fc.double(),
  fc.bigInt(),
  anyText,
  fc.string({ maxLength: 300 }),
  fc.uint8Array(),
);
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    scalar,
    fc.array(tie('value')),
    fc.array(fc.tuple(fc.string(), tie('value'))).map((entries) => new Map(entries)),
    fc.array(fc.tuple(fc.constantFrom('a', 'b', '__proto__'), tie('value'))).map(Object.fromEntries),
  ),
}));

test('every value comes back from its bytes as it was', () => {
  fc.assert(
    fc.property(value, (it) => void expect(decodeValue(encode(it))).toEqual(it)),
    { seed: 1, numRuns: 500 },
  );
});

test("the engine's own collections come back as themselves", () => {
  const [map, counts] = [new ValueMap<unknown>(), new SortedCounts()];
  for (let i = 0; i < 20; i++) map.set([i, 'k'], [i]);
  counts.add([2], 3);
  counts.add([1], 1);
  const [mapAgain, countsAgain] = decodeValue(encode([map, counts])) as [ValueMap<unknown>, SortedCounts];
  expect([mapAgain.get([19, 'k']), [...countsAgain.entries()]]).toEqual([
    [19],
    [
      [[1], 1],
      [[2], 3],
    ],
  ]);
});

test('keys that are equal have the same bytes', () => {
  expect(
    encode(
      [
        -0,
        new Map([
          ['a', 1],
          ['b', 2],
        ]),
      ],
      true,
    ),
  ).toEqual(
    encode(
      [
        0,
        new Map([
          ['b', 2],
          ['a', 1],
        ]),
      ],
      true,
    ),
  );
});

test('updates of many keys restore, whatever their values and wherever the blocks end', async () => {
  const blocks: Buffer[] = [];
  const state = new JobState(() => 0);
  const table = state.operator('op').table('counts');
  const others = [[-0], [1, 2.5], [2 ** 31], 'text', [], Array(200).fill(1), [1, null]];
  const valueAt = (key: number) => (key % 100 < others.length ? others[key % 100] : [key, -key - 1]);
  const keys = Array.from({ length: 30_000 }, (_, key) => key);
  for (const key of keys) table.set(key, [0]);
  await state.startLog(new ChangeLog((block) => blocks.push(Buffer.from(block))));
  for (const key of keys) table.set(key, valueAt(key));
  await state.logChanges();
  const restored = new JobState(() => 0);
  restored.restore(blocks, new Map([['op', 'op']]));
  expect(blocks.length).toBeGreaterThan(4);
  expect(keys.map((key) => restored.operator('op').table('counts').get(key))).toEqual(keys.map(valueAt));
});

test('an object that could not come back is refused', () => {
  expect(() => encode([new Date(0)])).toThrow('A value of the class Date cannot be written to disk');
});

/** The contract of a store, in memory. LMDB itself is behind every SQL test. */
function memoryStore(): StateStore {
  const entries = new Map<string, Buffer>();
  const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');
  return {
    get: (key) => entries.get(hex(key)),
    write(changes) {
      for (const [key, bytes] of changes) bytes ? entries.set(hex(key), Buffer.from(bytes)) : entries.delete(hex(key));
    },
    range: (start, end, limit) =>
      [...entries.keys()]
        .filter((key) => key >= hex(start) && key < hex(end))
        .sort()
        .slice(0, limit)
        .map((key) => [Buffer.from(key, 'hex'), entries.get(key)!]),
    close: async () => {},
  };
}

const KEYS = [...Array.from({ length: 12 }, (_, i) => i), [1, 'a'], null, 'long'.repeat(200), 'long'.repeat(201)];
const step = fc.record({
  action: fc.constantFrom(
    'set',
    'set',
    'set',
    'edit',
    'delete',
    'delete',
    'get',
    'drop',
    'trim',
    'checkpoint',
    'full checkpoint',
    'restore',
  ),
  table: fc.nat(1),
  key: fc.nat(KEYS.length - 1),
  number: fc.nat(99),
});

test.each([false, true])(
  'tables behave as maps through evictions, checkpoints and restores (on disk: %s)',
  async (onDisk) => {
    const newState = () =>
      new JobState(() => 0, onDisk ? { store: memoryStore(), cacheBytes: 0, shares: 1 } : undefined);
    await fc.assert(
      fc.asyncProperty(fc.array(step, { maxLength: 150, size: 'max' }), async (steps) => {
        let [state, model] = [newState(), [new Map<number, number[]>(), new Map<number, number[]>()]];
        let [blocks, stored]: [Buffer[], { blocks: Buffer[]; model: typeof model }] = [
          [],
          { blocks: [], model: structuredClone(model) },
        ];
        let series = state.operator('op').series<number[]>('t');
        for (const { action, table, key, number } of steps) {
          if (action === 'set') series.at(table).set(KEYS[key], [...model[table].set(key, [number]).get(key)!]);
          else if (action === 'edit')
            for (const list of [series.at(table).edit(KEYS[key]), model[table].get(key)]) list?.push(number);
          else if (action === 'get') expect(series.at(table).get(KEYS[key])).toEqual(model[table].get(key));
          else if (action === 'trim') state.operator('op').trim();
          else if (action === 'delete') {
            series.at(table).delete(KEYS[key]);
            model[table].delete(key);
          } else if (action === 'drop') {
            series.drop(table);
            model[table].clear();
          } else if (action === 'restore') {
            [state, model] = [newState(), structuredClone(stored.model)];
            state.restore(stored.blocks, new Map([['op', 'op']]));
            series = state.operator('op').series('t');
          } else {
            if (action === 'checkpoint' && state.log) await state.logChanges();
            else {
              blocks = [];
              await state.startLog(new ChangeLog((block) => blocks.push(Buffer.from(block))));
            }
            stored = { blocks: [...blocks], model: structuredClone(model) };
          }
        }
        for (const [table, entries] of model.entries()) {
          const sorted = (pairs: Iterable<unknown>) => [...pairs].map((pair) => JSON.stringify(pair)).sort();
          expect(sorted(series.at(table).entries())).toEqual(
            sorted([...entries].map(([key, list]) => [KEYS[key], list])),
          );
        }
      }),
      { seed: 2, numRuns: 300 },
    );
  },
);

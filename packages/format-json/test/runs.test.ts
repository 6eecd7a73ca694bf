import { isDeepStrictEqual } from 'node:util';
import { RecordScanner } from '@freshet/core/internal';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { columnType, projections, record } from './arbitrary-records.js';
import { SPELT_TYPES } from './arbitrary-spellings.js';
import { Table } from './harness.js';

const TREE_ONLY = { 'json.decode.json-parser.enabled': 'false' };
/** Only long input is read in runs. */
const BLANK = ' '.repeat(16 * 1024);

afterEach(() => {
  vi.restoreAllMocks();
});

function expectSame(actual: unknown, expected: unknown): void {
  if (!isDeepStrictEqual(actual, expected)) expect(actual).toEqual(expected);
}

/** Each record is to be tried, however many have been given up. */
function neverPause(table: Table, projection?: unknown): void {
  const runs = (table.decoder({ projection }) as any).plan.runs(Buffer.from(BLANK));
  Object.defineProperty(runs, 'pause', { get: () => 0, set() {} });
}

test('runs and the tree parser agree', () => {
  const options = fc.constantFrom<Record<string, string>>(
    {},
    { 'json.ignore-parse-errors': 'true' },
    { 'json.fail-on-missing-field': 'true' },
    { 'json.strict': 'true' },
  );
  const records = fc.sample(record, { seed: 4, numRuns: 3000 }).map((bytes) => bytes.toString('latin1'));
  const plain = '{"a":null,"b":null,"c":null}';
  fc.assert(
    fc.property(
      columnType,
      columnType,
      options,
      projections,
      fc.nat(2950),
      fc.boolean(),
      (a, b, options, projection, from, isArray) => {
        const columns = `a ${a}, b ${b}, c ROW<a ${b}, b ${a}>`;
        const [table, parser] = [new Table(columns, options), new Table(columns, { ...options, ...TREE_ONLY })];
        neverPause(table, projection);
        for (const text of records.slice(from, from + 50)) {
          const all = [text, plain, text];
          const bytes = Buffer.from(BLANK + (isArray ? `[${all.join()}]` : all.join('\n')), 'latin1');
          expectSame(table.read(bytes, { projection }), parser.read(bytes, { projection }));
        }
      },
    ),
    { seed: 11, numRuns: 100 },
  );
});

test.each(SPELT_TYPES)('runs read $type as the tree parser does', ({ type, texts }) => {
  for (const strict of ['false', 'true']) {
    const options = { 'json.strict': strict };
    const [table, parser] = [new Table(`a ${type}`, options), new Table(`a ${type}`, { ...options, ...TREE_ONLY })];
    neverPause(table);
    const text = BLANK + texts.map((text) => `{"a":${text}}\n{"a":"${text}"}\n`).join('');
    expectSame(table.read(text), parser.read(text));
  }
});

test('runs round a double of up to 17 digits as JavaScript does', () => {
  const near = fc.tuple(fc.bigInt(10n ** 14n, 10n ** 17n), fc.integer({ min: 1, max: 18 }));
  const texts = fc.sample(near, { seed: 1, numRuns: 20_000 }).flatMap(([digits, scale]) => {
    const padded = String(digits).padStart(scale + 1, '0');
    const tie = `${2n ** 52n + (digits % 2n ** 52n)}.5`;
    return [`${padded.slice(0, -scale)}.${padded.slice(-scale)}`, tie];
  });
  const table = new Table('a DOUBLE');
  neverPause(table);
  const { rows } = table.read(texts.map((text) => `{"a":${text}}\n`).join(''));
  expectSame(rows.flat(), texts.map(Number));
});

test('runs pause where most values are unusual, and start again', () => {
  const readOne = vi.spyOn(RecordScanner.prototype, 'read');
  const { rows } = new Table('a DOUBLE').read('{"a":1e0}\n'.repeat(20_000) + '{"a":1}\n'.repeat(60_000));
  expectSame(rows, Array(80_000).fill([1]));
  expect(readOne.mock.calls.length).toBeGreaterThan(10_000);
  expect(readOne.mock.calls.length).toBeLessThan(40_000);
});

test('ordinary records are all read in runs, across windows and however many strings they have', () => {
  const table = new Table('n BIGINT, s STRING, r ROW<t TIMESTAMP(3), a ARRAY<INT>, long STRING>');
  const rows = Array.from({ length: 40_000 }, (_, n) => [
    n * 1e6,
    `é${n >> 1}`,
    n % 7 === 0
      ? null
      : [n * 1e7, n % 5 === 0 ? [n] : null, `"a text that is too long for the table" ${n}`.slice(n % 11, 30)],
  ]);
  const text = table.write(rows);
  const readOne = vi.spyOn(RecordScanner.prototype, 'read');
  expectSame(table.read(text), { rows, faults: [] });
  expectSame(table.read(`[${text.trim().replaceAll('\n', ',\r\n ')}]`), { rows, faults: [] });
  expect(readOne).not.toHaveBeenCalled();
  expectSame(table.read(`[${text.trim().replaceAll('\n', ',')}]`, { cuts: [70_001, 300_000] }), { rows, faults: [] });
});

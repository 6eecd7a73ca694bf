import { isDeepStrictEqual } from 'node:util';
import { RecordScanner } from '@freshet/core/internal';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { SPELT_TYPES } from '../../format-json/test/arbitrary-spellings.js';
import { Table } from './harness.js';

const scanning = vi.hoisted(() => ({ isOn: true }));
vi.mock('../src/read/generate-scanner.js', async (original) => {
  const real = await original<any>();
  return {
    ...real,
    generateScanner: (...args: unknown[]) => (scanning.isOn ? real.generateScanner(...args) : undefined),
  };
});

afterEach(() => {
  vi.restoreAllMocks();
});

/** Only long input is read in runs. */
const LONG = 16 * 1024;

function expectSame(actual: unknown, expected: unknown): void {
  if (!isDeepStrictEqual(actual, expected)) expect(actual).toEqual(expected);
}

function expectAsTokenizer(columns: string, options: Record<string, string>, text: string, request = {}): void {
  scanning.isOn = false;
  const expected = new Table(columns, options).read(text, request);
  scanning.isOn = true;
  const table = new Table(columns, options);
  const runs = (table.decoder(request) as any).plan.runs(Buffer.alloc(LONG));
  // Each record is to be tried, however many have been given up.
  Object.defineProperty(runs, 'pause', { get: () => 0, set() {} });
  expectSame(table.read(text, request), expected);
}

test('runs and the tokenizer agree', () => {
  const flag = fc.constant('true');
  const options = fc.record(
    {
      'csv.field-delimiter': fc.constantFrom('\t', ' ', '.', '\x01'),
      'csv.escape-character': fc.constant('\\'),
      'csv.null-literal': fc.constantFrom('', '7', 'é'),
      'csv.allow-trailing-comma': fc.constant('false'),
      'csv.allow-comments': flag,
      'csv.disable-quote-character': flag,
      'csv.empty-string-as-null': flag,
      'csv.escape-formulas': flag,
      'csv.skip-empty-rows': flag,
      'csv.ignore-parse-errors': flag,
      'csv.ignore-trailing-unmappable': flag,
    },
    { requiredKeys: [] },
  );
  const types = fc.constantFrom(
    ...'STRING; STRING; STRING; STRING NOT NULL; INT; DOUBLE; DECIMAL(3, 1); BOOLEAN; ARRAY<INT>'.split('; '),
  );
  const odd = fc.constantFrom(...`2.55 true é # , ; \\ " "" '= \t \r \n \0`.split(' '), ' ', 'x'.repeat(61));
  const cell = fc
    .tuple(fc.array(fc.oneof({ weight: 5, arbitrary: fc.constant('7') }, odd), { maxLength: 2 }), fc.nat(2))
    .map(([pieces, quoted]) => (quoted === 0 ? `"${pieces.join('')}"` : pieces.join('')));
  const line = fc.tuple(
    fc.array(cell, { minLength: 13, maxLength: 13 }),
    fc.constantFrom(0, 0, 0, 0, 1, -1),
    fc.constantFrom('\n', '\r\n', '\r'),
  );
  const lines = fc.sample(line, { seed: 3, numRuns: 3000 });
  fc.assert(
    fc.property(
      options,
      fc.oneof(fc.array(types, { minLength: 1, maxLength: 4 }), fc.array(types, { minLength: 12, maxLength: 12 })),
      fc.nat(2800),
      fc.oneof(fc.nat(1), fc.nat(4095)),
      (options, types, from, pick) => {
        const separator = options['csv.field-delimiter'] ?? ',';
        const text = lines
          .slice(from, from + 200)
          .map(([cells, extra, end]) => cells.slice(0, types.length + extra).join(separator) + end)
          .join('');
        const only = types.flatMap((_, i) => (pick & (1 << i) ? [i] : [])).reverse();
        const columns = types.map((type, i) => `c${i} ${type}`).join();
        expectAsTokenizer(columns, options, `${'7'.repeat(LONG)}\n${text}`, { only, cuts: [LONG + (from % 500)] });
      },
    ),
    { seed: 7, numRuns: 150 },
  );
});

test.each(SPELT_TYPES)('runs read $type as the tokenizer does', ({ type, texts }) => {
  const text = `${'x'.repeat(LONG)},\n${texts.map((text, i) => (i % 4 ? `x,${text}\n` : `x,"${text}"\n`)).join('')}`;
  for (const options of [
    {},
    { 'csv.strict': 'true' },
    { 'csv.decimal-separator': ',', 'csv.date-format': 'yyyy-dd-MM' },
  ])
    expectAsTokenizer(`a STRING, b ${type}`, options as Record<string, string>, text);
});

test.each(['\n', '\r\n'])('ordinary records that end in %j are all read in runs', (end) => {
  const table = new Table('n BIGINT, s STRING, t TIMESTAMP(3), long STRING', { 'csv.line-delimiter': end });
  const rows = Array.from({ length: 40_000 }, (_, n) => [
    n * 1e6,
    `é${n >> 1}`,
    n % 7 === 0 ? null : n * 1e7,
    `"a text, and one that is too long for the table of strings, or for a block ${n}`.slice(n % 9),
  ]);
  const text = table.write(rows);
  const readOne = vi.spyOn(RecordScanner.prototype, 'read');
  expectSame(table.read(text), { rows, faults: [] });
  expect(readOne).not.toHaveBeenCalled();
});

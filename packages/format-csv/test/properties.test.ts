import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { SCALAR_TYPES, valueOfType } from '../../format-json/test/arbitrary-values.js';
import { Tokenizer } from '../src/read/tokenizer.js';
import { fieldsOf, Table } from './harness.js';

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

const RUNS = { seed: 7, numRuns: 300 };
const flag = fc.constant('true');
const delimiter = fc.constantFrom(',', '\t', ' ', '||', '§', '.', '\x01');

test('the scanner and the tokenizer agree, wherever chunks end', () => {
  const options = fc.record(
    {
      'csv.field-delimiter': delimiter,
      'csv.escape-character': fc.constant('\\'),
      'csv.null-literal': fc.constantFrom('', '7', 'é'),
      'csv.allow-trailing-comma': fc.constant('false'),
      'csv.allow-comments': flag,
      'csv.disable-quote-character': flag,
      'csv.trim-spaces': flag,
      'csv.empty-string-as-null': flag,
      'csv.ignore-parse-errors': flag,
      'csv.ignore-trailing-unmappable': flag,
    },
    { requiredKeys: [] },
  );
  const types = fc.constantFrom('STRING', 'STRING NOT NULL', 'INT', 'DOUBLE', 'DECIMAL(3, 1)', 'BOOLEAN', 'ARRAY<INT>');
  const piece = fc.constantFrom(
    ...'7 7 7 -1 2.55 true é é # | ; \\ " "" § ¢ \t \r \n \0 abcdefghijklm'.split(' '),
    ' ',
  );
  const cell = fc
    .tuple(fc.array(piece, { maxLength: 2 }), fc.constantFrom('', '', '"'))
    .map(([p, q]) => q + p.join('') + q);
  const line = fc.tuple(
    fc.array(cell, { minLength: 6, maxLength: 6 }),
    fc.constantFrom(0, 0, 0, 0, 1, -1),
    fc.constantFrom('\n', '\r\n', '\r'),
  );
  fc.assert(
    fc.property(
      options,
      fc.array(types, { minLength: 1, maxLength: 5 }),
      fc.array(line, { maxLength: 8 }),
      fc.nat(),
      (options, types, lines, pick) => {
        const separator = options['csv.field-delimiter'] ?? ',';
        const text = lines
          .map(([cells, extra, end]) => cells.slice(0, types.length + extra).join(separator) + end)
          .join('');
        const bytes = Buffer.from(pick & 64 ? text.slice(0, -1) : text);
        const columns = types.map((type, i) => `c${i} ${type}`).join();
        const only = types.flatMap((_, i) => (pick & (1 << i) ? [i] : [])).reverse();
        scanning.isOn = false;
        const expected = new Table(columns, options).read(bytes, { only });
        scanning.isOn = true;
        const table = new Table(columns, options);
        for (let cut = 0; cut <= bytes.length; cut++)
          expect(table.read(bytes, { only, cuts: [cut] })).toEqual(expected);
      },
    ),
    RUNS,
  );
});

test('RFC 4180 is read as csv-parse reads it, and only the first record needs the tokenizer', () => {
  const text = fc.string({ unit: fc.constantFrom('a', ',', '"', '\n', '\r', ' ', 'é', '😀') });
  const cell = fc
    .tuple(text, fc.boolean())
    .map(([value, quote]) => (quote || /[",\r\n]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value));
  const line = fc
    .tuple(cell, cell, cell, fc.constantFrom('\n', '\r\n'))
    .map(([a, b, c, end]) => `${a},${b},${c}${end}`);
  const table = new Table('x STRING, y STRING, z STRING');
  const tokenize = vi.spyOn(Tokenizer.prototype, 'read');
  fc.assert(
    fc.property(fc.array(line, { minLength: 1 }), (lines) => {
      tokenize.mockClear();
      const rows = parse(lines.join(''), { record_delimiter: ['\r\n', '\n'] });
      expect(table.read(lines.join(''))).toEqual({ rows, faults: [] });
      expect(tokenize).toHaveBeenCalledTimes(1);
    }),
    RUNS,
  );
});

test('every type comes back as it was written', () => {
  const columns = [...SCALAR_TYPES, 'ARRAY<BIGINT>', 'ROW<a DATE, b DOUBLE>'].map((type, i) => `c${i} ${type}`).join();
  const rows = fc.array(fc.tuple(...fieldsOf(columns).map(({ type }) => valueOfType(type))), { maxLength: 4 });
  const options = fc.record(
    {
      'csv.null-literal': fc.constant('<null>'),
      'csv.field-delimiter': delimiter,
      'csv.line-delimiter': fc.constantFrom('\r\n', '\r', '$$'),
      'csv.quote-character': fc.constantFrom("'", 'þ', '&'),
      'csv.escape-character': fc.constant('\\'),
      'csv.write-bigdecimal-in-scientific-notation': fc.constant('false'),
      'csv.header': flag,
      'csv.allow-comments': flag,
      'csv.trim-spaces': flag,
    },
    { requiredKeys: ['csv.null-literal'] },
  );
  fc.assert(
    fc.property(options, rows, (options, rows) => {
      const table = new Table(columns, options);
      expect(table.read(table.write(rows))).toEqual({ rows, faults: [] });
    }),
    RUNS,
  );
});

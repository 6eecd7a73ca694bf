import fc from 'fast-check';
import { expect, test } from 'vitest';
import { columnType, projections, record } from './arbitrary-records.js';
import { SCALAR_TYPES, valueOfType } from './arbitrary-values.js';
import { Table } from './harness.js';

const RUNS = { seed: 11, numRuns: 200 };
const TREE_ONLY = { 'json.decode.json-parser.enabled': 'false' };

test('the scanner and the tree parser agree, wherever chunks end', () => {
  const options = fc.constantFrom<Record<string, string>>(
    {},
    { 'json.ignore-parse-errors': 'true' },
    { 'json.fail-on-missing-field': 'true' },
  );
  fc.assert(
    fc.property(
      columnType,
      columnType,
      options,
      projections,
      fc.array(record, { maxLength: 4 }),
      fc.boolean(),
      (a, b, options, projection, records, isArray) => {
        const columns = `a ${a}, b ${b}, c ROW<a ${b}, b ${a}>`;
        const text = records.map((bytes) => bytes.toString('latin1'));
        const bytes = Buffer.from(isArray ? `[${text.join()}]` : text.join('\n'), 'latin1');
        const expected = new Table(columns, { ...options, ...TREE_ONLY }).read(bytes, { projection });
        const table = new Table(columns, options);
        for (let cut = 0; cut <= bytes.length; cut++)
          expect(table.read(bytes, { projection, cuts: [cut] })).toEqual(expected);
      },
    ),
    RUNS,
  );
});

test('a record is valid exactly when JSON.parse takes it', () => {
  const table = new Table('a INT');
  const isValid = (bytes: Buffer) => {
    try {
      return Boolean(JSON.parse(new TextDecoder('utf8', { fatal: true }).decode(bytes)));
    } catch {
      return false;
    }
  };
  fc.assert(
    fc.property(record, (bytes) => {
      const wrapped = Buffer.concat([Buffer.from('{"x":'), bytes, Buffer.from('}')]);
      expect(table.read(wrapped).faults.length === 0).toBe(isValid(wrapped));
    }),
    { ...RUNS, numRuns: 5000 },
  );
});

test('every type comes back as it was written', () => {
  const nested = ['ARRAY<ROW<a BIGINT, b ARRAY<STRING>>>', 'MAP<STRING, DOUBLE>', 'MULTISET<STRING>'];
  const columns = [...SCALAR_TYPES, ...nested].map((type, i) => `c${i} ${type}`).join();
  const tables = [
    {},
    TREE_ONLY,
    { 'format.type': 'json' },
    {
      'json.timestamp-format.standard': 'ISO-8601',
      'json.encode.decimal-as-plain-number': 'true',
      'json.encode.ignore-null-fields': 'true',
    },
  ].map((options) => new Table(columns, options));
  fc.assert(
    fc.property(fc.tuple(...tables[0].fields.map(({ type }) => valueOfType(type))), (row) => {
      for (const table of tables) expect(table.read(table.write([row]))).toEqual({ rows: [row], faults: [] });
    }),
    RUNS,
  );
});

test('numbers are read from bytes as they are from text', () => {
  const digits = (maxLength: number) =>
    fc.string({ unit: fc.constantFrom(...'00123455678999'), minLength: 1, maxLength, size: 'max' });
  const written = fc
    .tuple(fc.constantFrom('', '-'), digits(17), digits(20))
    .map(([sign, whole, fraction]) => `${sign}${BigInt(whole)}.${fraction}`);
  const ties = fc.bigInt(2n ** 53n, 2n ** 55n).map(String);
  const columns = 'x DOUBLE, f FLOAT, a DECIMAL(15, 4), b DECIMAL(20, 0), c DECIMAL(38, 18), n BIGINT';
  const tolerant = { 'json.ignore-parse-errors': 'true' };
  const [scanner, parser] = [new Table(columns, tolerant), new Table(columns, { ...tolerant, ...TREE_ONLY })];
  fc.assert(
    fc.property(fc.oneof(written, ties, fc.double({ min: 1e-3, max: 1e18, noNaN: true }).map(String)), (number) => {
      const text = scanner.fields.map(({ name }) => `{"${name}":${number}}`).join('\n');
      const { rows } = scanner.read(text);
      expect(rows[0][0]).toBe(Number(number));
      expect(rows).toEqual(parser.read(text).rows);
    }),
    { ...RUNS, numRuns: 5000 },
  );
});

test('times are read from bytes as they are from text', () => {
  const time = fc.date({ min: new Date('0000-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });
  const columns = 'a TIMESTAMP(0), b TIMESTAMP(5), c TIMESTAMP(9), d TIMESTAMP_LTZ(3), e DATE, f TIME(2)';
  const [scanner, parser] = [new Table(columns), new Table(columns, TREE_ONLY)];
  fc.assert(
    fc.property(time, fc.nat(30), fc.constantFrom('', ...'0369:/ .Z'), fc.nat(9_999_999), (date, at, other, digits) => {
      const iso = date.toISOString().slice(0, -1) + digits;
      const local = iso.slice(0, at) + other + iso.slice(at + 1);
      const values = { a: local, b: local, c: local, d: `${local}Z`, e: local.slice(0, 10), f: local.slice(11) };
      const text = Object.entries(values)
        .map(([name, value]) => `{"${name}":"${value}"}`)
        .join('\n');
      expect(scanner.read(text)).toEqual(parser.read(text));
    }),
    { ...RUNS, numRuns: 2000 },
  );
});

import { expect, test } from 'vitest';
import { formatType, parseDataType, parseLegacyType } from '../src/index.js';
import { durationType, memorySizeType, TimeLimitedRegExp } from '../src/internal.js';
import { fuzz, mangledText } from './support/fuzz.js';

const types = mangledText([
  "ROW<`a b` DECIMAL(10, 2) NOT NULL 'note', m MAP<STRING, ARRAY<TIMESTAMP(3) WITH LOCAL TIME ZONE>>>",
  'INTERVAL DAY(2) TO SECOND(3) ARRAY MULTISET',
  'ROW(a VARCHAR(5), b TIME(0))',
  'OBJECT_ARRAY<ROW<a SQL_TIMESTAMP, b PRIMITIVE_ARRAY<BYTE>>>',
  'MAP<CHAR(1), DOUBLE PRECISION>',
]);

test.each([parseDataType, parseLegacyType])('what %o accepts can be printed and read again', (parse) =>
  fuzz(2000, types, (text) => {
    const printed = formatType(parse(text));
    expect(() => parseDataType(printed)).not.toThrow();
  }),
);

test('durations and sizes are finite, or refused with advice', () =>
  fuzz(1000, mangledText(['10 s', '1.5 min', '64 mb', '3d']), (text, random) => {
    let value: number;
    try {
      value = [durationType({}), memorySizeType({})][random(2)].parse(text);
    } catch (error: any) {
      expect(error.constructor).toBe(Error);
      return false;
    }
    expect(Number.isFinite(value)).toBe(true);
    return true;
  }));

test("an option's pattern that would run for ever is stopped", () => {
  const pattern = new TimeLimitedRegExp('^(\\w+\\.?)*$', 'u');
  expect([pattern.test('a.b'), pattern.test('a!')]).toEqual([true, false]);
  expect(() => pattern.test(`${'a'.repeat(60)}!`)).toThrow('Gave up matching');
});

test.each([
  ['^orders-.*$', true],
  ['^(\\d{1,3}\\.){3}\\d{1,3}$', true],
  ['^[a-z]+(-[a-z0-9]+)*$', true],
  ['^(a+)+$', false],
  ['^(a|a)*$', false],
  ['^(\\..+)*$', false],
  ['^(-?a+)*$', false],
  ['^(-a*a*)*$', false],
  ['^a*a*a*a*a*a*a*b$', false],
])('%s on a short text runs without a watch: %s', (source, isFree) => {
  expect((new TimeLimitedRegExp(source, 'u') as any).longestSafe > 30).toBe(isFree);
});

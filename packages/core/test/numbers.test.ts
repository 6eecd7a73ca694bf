import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Decimal } from '../src/index.js';
import * as core from '../src/internal.js';

fc.configureGlobal({ seed: 1, numRuns: 1000 });
const { toExact } = core;
const near = (centre: bigint) => fc.bigInt(centre - 3n, centre + 3n);
const integer = fc.oneof(
  near(0n),
  near(2n ** 53n),
  near(-(2n ** 53n)),
  fc.bigInt(-(2n ** 54n), 2n ** 54n),
  fc.bigInt(-(2n ** 28n), 2n ** 28n),
  fc.bigInt(-(10n ** 37n), 10n ** 37n),
);
const abs = (n: bigint) => (n < 0n ? -n : n);

test('an integer has one form', () => {
  expect([2n ** 53n - 1n, 2n ** 53n, 1n - 2n ** 53n, -(2n ** 53n)].map((n) => typeof toExact(n))).toEqual([
    'number',
    'bigint',
    'number',
    'bigint',
  ]);
});

test('arithmetic agrees with bigint, and never gives -0', () => {
  fc.assert(
    fc.property(integer, integer, (a, b) => {
      const [x, y] = [toExact(a), toExact(b)];
      expect(core.addExact(x, y)).toBe(toExact(a + b));
      expect(core.subtractExact(x, y)).toBe(toExact(a - b));
      expect(core.multiplyExact(x, y)).toBe(toExact(a * b));
      expect(core.negateExact(x)).toBe(toExact(-a));
      if (b === 0n) return;
      const size = (2n * abs(a) + abs(b)) / (2n * abs(b));
      expect(core.divideHalfUp(x, y)).toBe(toExact(a < 0n !== b < 0n ? -size : size));
    }),
  );
});

test('floor division leaves a remainder that is not negative', () => {
  fc.assert(
    fc.property(integer, fc.bigInt(1n, 10n ** 9n), (a, divisor) => {
      const remainder = ((a % divisor) + divisor) % divisor;
      expect(core.floorMod(toExact(a), Number(divisor))).toBe(Number(remainder));
      expect(core.floorDivide(toExact(a), Number(divisor))).toBe(toExact((a - remainder) / divisor));
    }),
  );
});

test('decimal text reads back at any scale', () => {
  fc.assert(
    fc.property(integer, fc.nat(38), fc.nat(38), (a, scale, dropped) => {
      const text = core.formatDecimal(toExact(a), scale);
      const to = Math.max(0, scale - dropped);
      expect(core.parseDecimal(text, 38, to)).toBe(core.rescale(toExact(a), scale, to));
      expect(Decimal.from(text)).toEqual(new Decimal(a, scale));
    }),
  );
});

test.each([
  ['1.005', 101],
  ['-1.005', -101],
  ['-0.004', 0],
  ['.005', 1],
  ['5.', 500],
  ['+1.5e2', 15000],
  ['1e-999999', 0],
  ['999.994', 99999],
  ['999.995', null],
  ['1e999999', null],
  ['', undefined],
  ['.', undefined],
  ['0x10', undefined],
])('%j as DECIMAL(5, 2) is %s', (text, unscaled) => {
  expect(core.parseDecimal(text, 5, 2)).toBe(unscaled);
});

test('integers are held to their range', () => {
  const tiny = ['127', '128', '-128', '-129', '-0', '+0000000000000000007', '1.0', ' 1'];
  expect(tiny.map((text) => core.parseInteger(text, 'TINYINT'))).toEqual([
    127,
    undefined,
    -128,
    undefined,
    0,
    7,
    undefined,
    undefined,
  ]);
  expect(core.parseInteger('-9223372036854775808', 'BIGINT')).toBe(-(2n ** 63n));
  expect(core.parseInteger('9223372036854775808', 'BIGINT')).toBeUndefined();
});

test("floating-point text is Java's, and reads back", () => {
  expect([1, -0, 0.001, 0.00099, 9999999, 1e7, -Infinity].map(core.formatDouble).join(' ')).toBe(
    '1.0 -0.0 0.001 9.9E-4 9999999.0 1.0E7 -Infinity',
  );
  expect([Number.MIN_VALUE, -5e-324, 1e23].map(core.formatDouble)).toEqual(['4.9E-324', '-4.9E-324', '1.0E23']);
  expect([0.1, 3.4028235e38, 1.4e-45].map(Math.fround).map(core.formatFloat)).toEqual([
    '0.1',
    '3.4028235E38',
    '1.4E-45',
  ]);
  fc.assert(
    fc.property(fc.double(), fc.float(), (double, float) => {
      expect(core.parseDouble(core.formatDouble(double))).toBe(double);
      expect(Math.fround(core.parseDouble(core.formatFloat(float))!)).toBe(float);
    }),
  );
});

test('a Decimal keeps its digits and compares by value', () => {
  expect(JSON.stringify(['1.50', '1e3', 1e-7].map(Decimal.from))).toBe('["1.50","1000","0.0000001"]');
  expect(['1.4', '1.500', '2'].map((text) => Decimal.from('1.5').compare(Decimal.from(text)))).toEqual([1, 0, -1]);
  expect(() => Decimal.from(Number.NaN)).toThrow('is not a decimal number');
});

import fc from 'fast-check';

const digits = (maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...'00123455678999'), minLength: 1, maxLength, size: 'max' });
const edge = fc
  .tuple(fc.constantFrom(7n, 15n, 31n, 32n, 53n, 63n), fc.bigInt(-2n, 2n))
  .map(([bits, step]) => String(2n ** bits + step));
const number = fc
  .tuple(
    fc.constantFrom('', '', '-'),
    fc.oneof(digits(3), digits(9), digits(20), edge),
    fc.oneof(fc.constant(''), ...[2, 6, 20].map((length) => digits(length).map((fraction) => `.${fraction}`))),
  )
  .map((parts) => parts.join(''));

const day = fc
  .tuple(
    fc.oneof(fc.constantFrom(0, 1, 1900, 1969, 1970, 2000, 2023, 2024, 2255, 9999), fc.nat(9999)),
    fc.oneof(fc.constant(2), fc.nat(13)),
    fc.oneof(fc.integer({ min: 28, max: 32 }), fc.nat(28)),
  )
  .map((parts) => parts.map((part, i) => String(part).padStart(i === 0 ? 4 : 2, '0')).join('-'));
const clock = fc
  .tuple(fc.nat(24), fc.nat(60), fc.nat(60))
  .map((parts) => parts.map((part) => String(part).padStart(2, '0')).join(':'));
const timestamp = (zone: string) =>
  fc
    .tuple(day, fc.constantFrom(' ', 'T'), clock, fc.option(digits(7), { freq: 3 }))
    .map(([day, gap, clock, fraction]) => `${day}${gap}${clock}${fraction ? `.${fraction}` : ''}${zone}`);

const SPELLINGS: [string[], fc.Arbitrary<string>][] = [
  [['TINYINT', 'INT NOT NULL', 'BIGINT', 'FLOAT', 'DOUBLE'], number],
  [['DECIMAL(3, 1)', 'DECIMAL(9, 0)', 'DECIMAL(15, 2)', 'DECIMAL(18, 9)', 'DECIMAL(38, 18)'], number],
  [['DATE'], day],
  [['TIMESTAMP(0)', 'TIMESTAMP(2)', 'TIMESTAMP(3)', 'TIMESTAMP(6)', 'TIMESTAMP(9)'], timestamp('')],
  [['TIMESTAMP_LTZ(3)', 'TIMESTAMP_LTZ(4)'], timestamp('Z')],
  [['BOOLEAN'], fc.constantFrom('true', 'false', 'TRUE')],
  [['STRING'], fc.string({ unit: fc.constantFrom('a', 'b', 'é', '😀'), maxLength: 18, size: 'max' })],
];

/** For each type, texts in and near its usual spelling. */
export const SPELT_TYPES = SPELLINGS.flatMap(([types, usual]) => {
  const changed = fc
    .tuple(usual, fc.nat(), fc.constantFrom('', ...'09:/-+. eZ\0'), fc.nat(1))
    .map(([text, at, other, cut]) => [...text].toSpliced(at % (text.length + 1), cut, other).join(''));
  return types.map((type) => ({ type, texts: fc.sample(fc.oneof(usual, usual, changed), { seed: 2, numRuns: 400 }) }));
});

import fc from 'fast-check';

const key = fc.constantFrom('"a"', '"b"', '"c"', '"\\u0061"', '"é"', '"__proto__"');
const { object } = fc.letrec<{ value: string; object: string; array: string }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(
      ...'null true false 0 -7 2.55 1e2 "7" "" "é😀" "a\\n\\"b" "\\ud800" "2024-02-29" "abcdefghijklmnop"'.split(' '),
    ),
    tie('object'),
    tie('array'),
  ),
  object: fc
    .tuple(fc.array(fc.tuple(key, tie('value')), { maxLength: 4 }), fc.constantFrom('', '', ' ', '\n'))
    .map(([entries, gap]) => `{${gap}${entries.map((entry) => entry.join(`:${gap}`)).join(`,${gap}`)}}`),
  array: fc.array(tie('value'), { maxLength: 3 }).map((values) => `[${values.join()}]`),
}));
/** An object, of which some have a byte replaced or removed. */
export const record = fc
  .tuple(object, fc.option(fc.nat(), { freq: 2 }), fc.constantFrom('', ...'{}[]",:\\0-.eu \t\n\xff'))
  .map(([text, at, other]) => {
    const bytes = Buffer.from(text);
    if (at === null) return bytes;
    return Buffer.concat([
      bytes.subarray(0, at % bytes.length),
      Buffer.from(other, 'latin1'),
      bytes.subarray((at % bytes.length) + 1),
    ]);
  });

export const columnType = fc.constantFrom(
  ...'STRING; INT; INT NOT NULL; DOUBLE; DECIMAL(3, 1); BOOLEAN; DATE; ARRAY<STRING>; MAP<STRING, INT>; ROW<a STRING, b INT>'.split(
    '; ',
  ),
);

export const projections = fc.shuffledSubarray([{ index: 0 }, { index: 1 }, { index: 2, nested: [{ index: 1 }] }]);

import { DataError, ValidationError } from '@freshet/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { findAggregateFunction, resolveAggregate, symbol } from '../src/index.js';
import { jsonText } from '../src/json/json-value.js';
import { parseJson } from '../src/json/parse-json.js';
import { aggregator, cast, column, filled, nullOf, num, SEEDED, show } from './harness.js';
import { answer, canFail, expectAnswers, of, value } from './strings-calls.js';

const NULL = nullOf('NULL');
const DOCUMENT = '{"l":[{"n":1},{"n":2},{"m":3}],"o":{"z":1,"b":2},"k":[1,2,4],"a b":1,"e":null}';
const DEFAULTS = [symbol('DEFAULT'), 'empty', symbol('DEFAULT'), 'error'];
const returning = (type: string) => [symbol('NULL'), NULL, symbol('NULL'), NULL, nullOf(type)];

describe('reading JSON', () => {
  it('takes what JSON.parse takes', () => {
    const scraps = fc.string({ unit: fc.constantFrom(...'[]{}:,"\\ 01.e-\n', 'null', '"a"'), maxLength: 7 });
    fc.assert(
      fc.property(fc.oneof(fc.json(), scraps), (text) => {
        const parsed = parseJson(text);
        if (parsed === undefined) expect(() => JSON.parse(text)).toThrow();
        else expect(JSON.parse(jsonText(parsed))).toEqual(JSON.parse(text, (_, item) => (item === 0 ? 0 : item)));
      }),
      SEEDED,
    );
    expect(answer('IS JSON', '['.repeat(100_000))).toBe('FALSE');
  });

  it('keeps every digit and every key', () => {
    expectAnswers([
      ['JSON_VALUE', ['[12345678901234567890.10]', '$[0]'], '12345678901234567890.10'],
      ['JSON_VALUE', ['[9007199254740993]', '$[0]', ...returning('BIGINT')], '9007199254740993'],
      ['JSON_QUERY', ['[1e3, 0.00000001, -0.0]', '$'], '[1E+3,1E-8,0.0]'],
      ['JSON_VALUE', ['{"__proto__": {"a": 1}}', '$.__proto__.a'], '1'],
      ['JSON_EXISTS', ['{}', '$.constructor'], 'FALSE'],
      ['JSON_OBJECT', ['__proto__', 1], '{"__proto__":1}'],
    ]);
  });

  it.each([
    ['$.o', '{"b":2,"z":1}'],
    ['$.o.*', '[1,2]'],
    ['l[-1]', '{"m":3}'],
    ['$.k[0, 2]', '[1,4]'],
    ['$.k[-2:]', '[2,4]'],
    ['$..n', '[1,2]'],
    ["$.['o']['z','q']", '{"z":1}'],
    ['$.l[*].q', '[]'],
    ['$.q[*]', null],
    ['lax $.q[*]', '[]'],
    ['$["a b"]', null],
    ['$[', null],
  ])('follows the path %s', (path, expected) => {
    expect(answer('JSON_QUERY', DOCUMENT, path)).toBe(expected);
  });

  it('tells an empty result from an error', () => {
    expectAnswers([
      ['JSON_VALUE', [DOCUMENT, 'lax $.e', ...DEFAULTS], 'empty'],
      ['JSON_VALUE', [DOCUMENT, '$.e', ...DEFAULTS], 'error'],
      ['JSON_VALUE', [DOCUMENT, 'lax $.o', ...DEFAULTS], 'empty'],
      ['JSON_VALUE', ['{', 'strict $.a', ...DEFAULTS], 'error'],
      ['JSON_VALUE', [null, '$.a', ...DEFAULTS], null],
      ['JSON_VALUE', [DOCUMENT, '$.k.sum()'], '7.0'],
      ['JSON_VALUE', ['["x"]', '$[0]', ...returning('INT')], null],
      ['JSON_VALUE', ['[false]', '$[0]', ...returning('BOOLEAN')], 'FALSE'],
      ['JSON_EXISTS', [DOCUMENT, '$.q', symbol('UNKNOWN')], null],
      ['JSON_EXISTS', [DOCUMENT, 'lax $.q', symbol('TRUE')], 'FALSE'],
      ['JSON_QUERY', [DOCUMENT, '$.o.z', symbol('CONDITIONAL')], '[1]'],
      ['JSON_QUERY', [DOCUMENT, '$.o.z', symbol('WITHOUT'), symbol('NULL'), symbol('EMPTY OBJECT')], '{}'],
    ]);
    const strict = of('JSON_EXISTS', '{}', '$.a', symbol('ERROR'));
    expect(() => show(strict)).toThrow(/JSON_EXISTS failed: '\{\}' has no usable value at '\$.a'/);
    expect([canFail(strict), canFail(of('JSON_EXISTS', '{}', '$.a'))]).toEqual([true, false]);
  });
});

describe('writing JSON', () => {
  it('writes values as Flink does', () => {
    expectAnswers([
      ['JSON_STRING', [num('1e10')], '1.0E+10'],
      ['JSON_STRING', [num('100.00')], '100.00'],
      ['JSON_STRING', [value('NaN', 'DOUBLE')], '"NaN"'],
      ['JSON_STRING', ['\x1b\\u001b'], '"\\u001B\\\\u001b"'],
      ['JSON_STRING', [value('2024-01-01 10:00:00.5', 'TIMESTAMP_LTZ(3)')], '"2024-01-01T10:00:00.5Z"'],
      ['JSON_STRING', [cast(of('ROW', 1, NULL), 'ROW<z INT, a INT>')], '{"a":null,"z":1}'],
      ['JSON_OBJECT', ['b', null, 'a', 1, 'a', 2], '{"a":2,"b":null}'],
      ['JSON_OBJECT', [symbol('ABSENT'), 'b', null], '{}'],
      ['JSON_ARRAY', [1, NULL], '[1]'],
      ['JSON_QUOTE', ['é/😀'], '"\\u00e9\\/\\ud83d\\ude00"'],
      ['JSON_UNQUOTE', ['"a\\x"'], '"a\\x"'],
    ]);
    expect(() => of('JSON_STRING', of('MAP', 1, 2))).toThrow(ValidationError);
    expect(() => answer('JSON_OBJECT', null, 1)).toThrow(DataError);
  });

  it('nests only what a JSON constructor made', () => {
    expect(show(of('JSON_ARRAY', of('JSON_ARRAY'), of('JSON', '{ }'), of('JSON_STRING', 1), '[]'))).toBe(
      '[[],{},"1","[]"]',
    );
  });

  it('aggregates, merges and retracts', () => {
    const [key, entry] = [column(0, 'STRING'), column(1, 'INT')];
    const call = (name: string, ...args: (typeof key)[]) => resolveAggregate(findAggregateFunction(name)!, args);
    const subject = aggregator(
      [call('JSON_OBJECTAGG', symbol('NULL'), key, entry), call('JSON_ARRAYAGG', symbol('ABSENT'), entry)],
      true,
    );
    expect(subject.results(subject.create())).toEqual(['{}', '[]']);
    const acc = filled(subject, [
      ['c', 1],
      ['b', null],
    ]);
    subject.merge(acc, filled(subject, [['a', 2]]));
    expect(subject.results(acc)).toEqual(['{"a":2,"b":null,"c":1}', '[1,2]']);
    subject.retract(acc, ['c', 1]);
    expect(subject.results(acc)).toEqual(['{"a":2,"b":null}', '[2]']);
    expect(() => subject.add(acc, ['a', 3])).toThrow(/got the key 'a' twice/);
  });
});

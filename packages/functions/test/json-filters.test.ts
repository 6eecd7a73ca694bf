import { readFileSync } from 'node:fs';
import { ValidationError } from '@freshet/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { symbol } from '../src/index.js';
import { SEEDED } from './harness.js';
import { answer, canFail, of } from './strings-calls.js';

// Recorded from Flink 2.3.0, with json-smart added to its class path.
const { document, answers } = JSON.parse(readFileSync(new URL('data/json-filters.json', import.meta.url), 'utf8'));

test("filters give Flink's answers: JSON_QUERY, the same under lax, and JSON_EXISTS", () => {
  const ours = answers.map(([path]: string[]) => [
    path,
    answer('JSON_QUERY', document, path),
    answer('JSON_QUERY', document, `lax ${path}`),
    answer('JSON_EXISTS', document, path, symbol('UNKNOWN')),
  ]);
  expect(ours).toEqual(answers);
});

test('all, escapes, and numbers of any size or sign', () => {
  expect(answer('JSON_QUERY', document, "$.a[?(@.t all ['y', 'x'])].id")).toBe('[1]');
  expect(answer('JSON_QUERY', `["it's", "a\\nb", "é"]`, "$[?(@ in ['it\\'s', 'a\\nb', '\\u00e9'])]")).toBe(
    `["it's","a\\nb","é"]`,
  );
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.integer(), (a, b) => {
      const found = ['<', '==', '>'].map(
        (operator) => answer('JSON_QUERY', `[${a}]`, `$[?(@ ${operator} ${b})]`) !== '[]',
      );
      expect(found).toEqual([a < b, a === b, a > b]);
    }),
    SEEDED,
  );
});

test('a filter that is nested too deep is refused', () => {
  for (const opening of [...['(', '!', '@[?('].map((it) => it.repeat(10_000)), `@ in ${'['.repeat(10_000)}`])
    expect(() => of('JSON_QUERY', '[]', `$[?(${opening}`)).toThrow(ValidationError);
});

test('a pattern cannot hang, and marks its call as one that may fail', () => {
  const path = '$[?(@ =~ /(a+)+b/)]';
  expect(answer('JSON_QUERY', `["${'a'.repeat(5000)}"]`, path)).toBe('[]');
  expect([path, '$[?(@ > 1)]'].map((it) => canFail(of('JSON_QUERY', '[]', it)))).toEqual([true, false]);
});

test('a damaged filter gives a result or NULL, and never an internal error', () => {
  const paths = fc.constantFrom<string>(...answers.map(([path]: string[]) => path));
  fc.assert(
    fc.property(paths, fc.nat(40), fc.nat(2), fc.constantFrom('', ...`()[]'/!@$.,\\ `), (path, at, cut, added) => {
      const result = answer('JSON_QUERY', document, path.slice(0, at) + added + path.slice(at + cut));
      expect(JSON.parse(result ?? 'null')).toBeTypeOf('object');
    }),
    SEEDED,
  );
});

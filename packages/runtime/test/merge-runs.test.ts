import type { Row } from '@freshet/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mergeRuns } from '../src/spill/merge-runs.js';

const byKey = (a: Row, b: Row): number => (a[0] as number) - (b[0] as number);

test('merging gives what a stable sort of all the runs gives', () => {
  const keys = fc.array(fc.array(fc.nat(20), { maxLength: 300, size: 'max' }), { minLength: 1, maxLength: 13 });
  fc.assert(
    fc.property(keys, fc.nat(40), (lists, cut) => {
      const runs = lists.map((list, run) => list.map((key, i) => [key, run, i]).sort(byKey));
      const batched = runs.map((rows) => [rows.slice(0, cut), [], rows.slice(cut)]);
      expect([...mergeRuns(batched, byKey)].flat().join(' ')).toBe(runs.flat().sort(byKey).join(' '));
    }),
    { seed: 5, numRuns: 60 },
  );
});

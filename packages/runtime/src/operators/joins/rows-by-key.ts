import type { Row, Value } from '@freshet/core';
import { KeyNumbers } from './key-numbers.js';

/** The positions of some rows, grouped by key without an object for each. */
export class RowsByKey {
  readonly keys: KeyNumbers;
  /** Those with the key numbered n stand from `starts[n]` up to `starts[n + 1]`, in the order in which they came. */
  readonly order: Int32Array;
  readonly starts: Int32Array;

  constructor(rows: readonly Row[], keyOf: (row: Row) => Value | undefined) {
    this.keys = new KeyNumbers(rows, keyOf);
    const { ofRows, count } = this.keys;
    const starts = new Int32Array(count + 1);
    for (let i = 0; i < ofRows.length; i++) if (ofRows[i] >= 0) starts[ofRows[i]]++;
    for (let number = 1; number <= count; number++) starts[number] += starts[number - 1];
    // Each entry is now its group's end, and moves back to the start as the group is filled from behind.
    const order = new Int32Array(starts[count]);
    for (let i = ofRows.length - 1; i >= 0; i--) if (ofRows[i] >= 0) order[--starts[ofRows[i]]] = i;
    this.starts = starts;
    this.order = order;
  }

  /** Sorts each key's positions. Ties keep their order. */
  sortEach(compare: (a: number, b: number) => number): void {
    const { starts, order } = this;
    for (let number = 0; number < this.keys.count; number++) {
      if (starts[number + 1] - starts[number] > 1) order.subarray(starts[number], starts[number + 1]).sort(compare);
    }
  }
}

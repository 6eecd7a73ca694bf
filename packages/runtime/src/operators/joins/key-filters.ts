import type { Row } from '@freshet/core';
import { type HashJoinNode, keyFilterPlaces, type PhysicalNode } from '@freshet/planner';
import { KeyNumbers } from './key-numbers.js';

/** For a key of several parts each part needs an index of its own, which pays only for so many rows. */
const MOST_ROWS_FOR_PARTS = 100_000;
/** A test that lets more than this share of a batch pass sits out the next few. */
const USEFUL_SHARE = 0.75;
const RESTING_BATCHES = 16;

interface KeyTest {
  readonly join: HashJoinNode;
  readonly column: number;
  readonly keys: KeyNumbers;
  resting: number;
}

/** Stands at an operator's input, and drops rows that a later join will find no partner for. */
export class Sieve {
  tests: KeyTest[] = [];

  sift(batch: readonly Row[]): readonly Row[] {
    let rows = batch;
    for (const test of this.tests) {
      if (test.resting-- > 0) continue;
      const passed = having(rows, test.column, test.keys);
      test.resting = passed.length > rows.length * USEFUL_SHARE ? RESTING_BATCHES : 0;
      rows = passed;
    }
    return rows;
  }
}

function having(rows: readonly Row[], column: number, keys: KeyNumbers): Row[] {
  const passed: Row[] = [];
  for (let i = 0; i < rows.length; i++) if (keys.find(rows[i][column]) >= 0) passed.push(rows[i]);
  return passed;
}

/**
 * The runtime filters of a batch job. A join's held side is whole before anything below its other side is read, so its
 * keys can thin out the rows of the joins and aggregates there. Those joins then pass fewer keys on in their turn.
 */
export class KeyFilters {
  private readonly sieves = new Map<PhysicalNode, Sieve[]>();

  constructor(private readonly isShared: (node: PhysicalNode) => boolean) {}

  sieveAt(node: PhysicalNode, input: number): Sieve {
    const sieves = this.sieves.get(node) ?? node.inputs.map(() => new Sieve());
    this.sieves.set(node, sieves);
    return sieves[input];
  }

  /** Takes all the rows that a join holds, and their keys. */
  offer(join: HashJoinNode, held: readonly Row[], wholeKeys: KeyNumbers): void {
    const parts = join.keys[join.build];
    if (parts.length > 1 && held.length > MOST_ROWS_FOR_PARTS) return;
    for (const [part, expr] of parts.entries()) {
      const places = keyFilterPlaces(join, part, this.isShared);
      if (places.length === 0) continue;
      let keys = wholeKeys;
      if (parts.length > 1) {
        if (expr.kind !== 'input') continue;
        keys = new KeyNumbers(held, (row) => row[expr.index] ?? undefined);
      }
      for (const { node, input, column } of places)
        this.sieveAt(node, input).tests.push({ join, column, keys, resting: 0 });
    }
  }

  /** Frees the keys of a join that has ended. */
  withdraw(join: HashJoinNode): void {
    for (const sieve of [...this.sieves.values()].flat()) sieve.tests = sieve.tests.filter((it) => it.join !== join);
  }
}

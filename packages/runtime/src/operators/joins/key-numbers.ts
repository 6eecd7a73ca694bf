import type { Row, Value } from '@freshet/core';
import { ValueMap } from '@freshet/core/internal';

/** Integers that span no more than this many places for each key are looked up by place, without hashing. */
const PLACES_PER_KEY = 8;
/** A few keys may lie further apart, as those of a filtered table do. */
const SPARSE_PLACES_PER_KEY = 1024;
const MOST_SPARSE_PLACES = 1 << 20;

/** The rows' keys for as long as they are numbers, and the first that is not. No key is computed twice. */
function leadingNumbers(
  rows: readonly Row[],
  keyOf: (row: Row) => Value | undefined,
): { keys: (number | undefined)[]; next?: Value } {
  const keys: (number | undefined)[] = [];
  for (let i = 0; i < rows.length; i++) {
    const key = keyOf(rows[i]);
    if (typeof key !== 'number' && key !== undefined) return { keys, next: key };
    keys.push(key);
  }
  return { keys };
}

/** The least of the keys and how many places they span, if they are all 32-bit integers that lie close together. */
function denseRange(keys: readonly (number | undefined)[]): { least: number; places: number } | undefined {
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i];
    if (key === undefined) continue;
    if ((key | 0) !== key) return undefined;
    if (key < least) least = key;
    if (key > most) most = key;
  }
  const places = most - least + 1;
  const limit = Math.max(
    keys.length * PLACES_PER_KEY,
    Math.min(keys.length * SPARSE_PLACES_PER_KEY, MOST_SPARSE_PLACES),
  );
  return places > 0 && places <= limit ? { least: least | 0, places } : undefined;
}

/** Numbers the distinct keys of some rows from 0, in the order in which they come. It never changes afterwards. */
export class KeyNumbers {
  /** The number of each row's key, or -1 for a row without one. */
  readonly ofRows: Int32Array;
  readonly count: number = 0;
  private readonly least: number = 0;
  /** Each integer's number plus one. */
  private readonly byPlace: Int32Array | undefined;
  private readonly byHash: ValueMap<undefined> | undefined;

  /** `keyOf` may refill one array for all keys of several parts. */
  constructor(rows: readonly Row[], keyOf: (row: Row) => Value | undefined) {
    this.ofRows = new Int32Array(rows.length);
    const numbers = leadingNumbers(rows, keyOf);
    const range = numbers.keys.length === rows.length ? denseRange(numbers.keys) : undefined;
    if (range) {
      this.least = range.least;
      this.byPlace = new Int32Array(range.places);
      this.count = numberByPlace(numbers.keys, range.least, this.byPlace, this.ofRows);
      return;
    }
    const byHash = new ValueMap<undefined>();
    const known = numbers.keys.length;
    for (let i = 0; i < rows.length; i++) {
      const key = i < known ? numbers.keys[i] : i === known ? numbers.next : keyOf(rows[i]);
      const slot = key === undefined ? -1 : byHash.find(key);
      this.ofRows[i] = slot >= 0 || key === undefined ? slot : byHash.append(key, undefined);
    }
    this.byHash = byHash;
    this.count = byHash.size;
  }

  /** The key's number, or -1. */
  find(key: Value): number {
    const { byPlace } = this;
    if (byPlace === undefined) return (this.byHash as ValueMap<undefined>).find(key);
    if (typeof key !== 'number' || (key | 0) !== key) return -1;
    const place = (key | 0) - this.least;
    return place >= 0 && place < byPlace.length ? byPlace[place] - 1 : -1;
  }
}

function numberByPlace(
  keys: readonly (number | undefined)[],
  least: number,
  byPlace: Int32Array,
  ofRows: Int32Array,
): number {
  let count = 0;
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i];
    if (key !== undefined && byPlace[key - least] === 0) byPlace[key - least] = ++count;
    ofRows[i] = key === undefined ? -1 : byPlace[key - least] - 1;
  }
  return count;
}

import { valuesEqual } from './compare.js';
import { arrayOf, detach } from './detach.js';
import { hashValue } from './hash.js';
import type { Value } from './value.js';

// Up to this size a scan is as fast as an index, and most maps inside state stay this small.
const LARGEST_UNINDEXED = 8;

/**
 * A map whose keys are compared by content, and which holds more than the 2^24 entries of a `Map`.
 * Entries sit in numbered slots, in order of insertion until one is removed. A key is copied when it is added,
 * so callers may probe with one array that they refill.
 */
export class ValueMap<V> {
  readonly keys: Value[] = arrayOf();
  readonly values: V[] = arrayOf();
  /** Open addressing with linear probing, over pairs of a hash and its slot plus one. */
  private index: Int32Array | undefined;

  get size(): number {
    return this.keys.length;
  }

  /** The key's slot, or -1. */
  find(key: Value): number {
    const { index, keys } = this;
    if (index === undefined) {
      for (let slot = 0; slot < keys.length; slot++) if (keys[slot] === key) return slot;
      if (typeof key !== 'object' && !Number.isNaN(key)) return -1;
      for (let slot = 0; slot < keys.length; slot++) if (valuesEqual(keys[slot], key)) return slot;
      return -1;
    }
    const hash = hashValue(key);
    const mask = index.length - 1;
    for (let at = (hash << 1) & mask; ; at = (at + 2) & mask) {
      const slot = index[at + 1] - 1;
      if (slot < 0 || (index[at] === hash && (keys[slot] === key || valuesEqual(keys[slot], key)))) return slot;
    }
  }

  get(key: Value): V | undefined {
    const slot = this.find(key);
    return slot < 0 ? undefined : this.values[slot];
  }

  set(key: Value, value: V): void {
    const slot = this.find(key);
    if (slot < 0) this.append(key, value);
    else this.values[slot] = value;
  }

  /** Adds a key that is not there, and gives its slot. */
  append(key: Value, value: V): number {
    const slot = this.keys.length;
    this.keys.push(detach(key));
    this.values.push(value);
    if (slot >= LARGEST_UNINDEXED && (this.index === undefined || slot * 3 >= this.index.length)) this.grow();
    if (this.index !== undefined) place(this.index, hashValue(key), slot + 1);
    return slot;
  }

  delete(key: Value): boolean {
    const slot = this.find(key);
    if (slot >= 0) this.removeAt(slot);
    return slot >= 0;
  }

  /** Removes an entry. The last entry moves into its slot. */
  removeAt(slot: number): void {
    const { index, keys, values } = this;
    const last = keys.length - 1;
    if (index !== undefined) {
      closeGap(index, locate(index, keys[slot], slot));
      if (slot !== last) index[locate(index, keys[last], last) + 1] = slot + 1;
    }
    keys[slot] = keys[last];
    values[slot] = values[last];
    keys.pop();
    values.pop();
    if (last === 0) this.index = undefined;
  }

  private grow(): void {
    const old = this.index;
    const index = new Int32Array(old === undefined ? 64 : old.length * 2);
    if (old === undefined) {
      for (let slot = 0; slot < this.keys.length - 1; slot++) place(index, hashValue(this.keys[slot]), slot + 1);
    } else {
      for (let at = 0; at < old.length; at += 2) if (old[at + 1] !== 0) place(index, old[at], old[at + 1]);
    }
    this.index = index;
  }
}

function place(index: Int32Array, hash: number, slotPlusOne: number): void {
  const mask = index.length - 1;
  let at = (hash << 1) & mask;
  while (index[at + 1] !== 0) at = (at + 2) & mask;
  index[at] = hash;
  index[at + 1] = slotPlusOne;
}

function locate(index: Int32Array, key: Value, slot: number): number {
  const mask = index.length - 1;
  let at = (hashValue(key) << 1) & mask;
  while (index[at + 1] !== slot + 1) at = (at + 2) & mask;
  return at;
}

/** Empties a position, and moves back the later pairs whose probes would otherwise stop at it. */
function closeGap(index: Int32Array, position: number): void {
  const mask = index.length - 1;
  let gap = position;
  for (let at = (gap + 2) & mask; index[at + 1] !== 0; at = (at + 2) & mask) {
    const home = (index[at] << 1) & mask;
    if (((at - home) & mask) >= ((at - gap) & mask)) {
      index[gap] = index[at];
      index[gap + 1] = index[at + 1];
      gap = at;
    }
  }
  index[gap + 1] = 0;
}

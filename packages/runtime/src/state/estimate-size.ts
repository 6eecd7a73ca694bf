import { ValueMap } from '@freshet/core/internal';
import { SortedCounts, UserAccumulator } from '@freshet/functions';
import { RowPack } from './row-pack.js';

const SAMPLES = 24;
const POINTER = 8;
/** A user's value may hold a circle of references, which is no fault until it must be stored. */
const [DEEPEST, SIZE_OF_TOO_DEEP] = [64, 1024];

/** Roughly the bytes of V8 heap that the items hold. Long lists are sampled, so this takes about constant time. */
export function estimateItems(items: readonly unknown[], depth = 0): number {
  const samples = Math.min(items.length, SAMPLES);
  let total = 0;
  for (let i = 0; i < samples && total < Infinity; i++) {
    // The offset keeps the samples from all falling on one column of a flat list of tuples.
    const index = samples === items.length ? i : (Math.floor((i * items.length) / samples) + i) % items.length;
    const size = estimateSize(items[index], depth + 1);
    total += POINTER + (size === Infinity && depth === 0 ? SIZE_OF_TOO_DEEP : size);
  }
  return samples === 0 ? 0 : (total * items.length) / samples;
}

/** Infinity for a value that is too deep, which ends the walk through what holds it. */
function estimateSize(value: unknown, depth: number): number {
  if (typeof value === 'number') return (value | 0) === value ? 0 : 16;
  if (typeof value === 'string') return estimateString(value);
  if (typeof value !== 'object' || value === null) return typeof value === 'bigint' ? 32 : 0;
  if (depth > DEEPEST) return Infinity;
  if (Array.isArray(value)) return 48 + estimateItems(value, depth);
  // A pack stands for one of its rows, counted as large as it may become.
  if (value instanceof RowPack) return estimateSize(value.row(value.size >> 1), depth);
  if (value instanceof ValueMap) return 350 + estimateItems(value.keys, depth) + estimateItems(value.values, depth);
  if (value instanceof Map) return 200 + estimateEntries(value, value.size, depth);
  if (value instanceof Set) return 200 + estimateEntries(value.entries(), value.size, depth) / 2;
  if (ArrayBuffer.isView(value)) return 200 + value.byteLength;
  if (value instanceof SortedCounts) return 400 + estimateEntries(value.entries(), value.size, depth);
  if (value instanceof UserAccumulator) return 24 + estimateItems([value.value], 0);
  return 32 + estimateItems(Object.values(value), depth);
}

function estimateString(text: string): number {
  // A long string may be a 32-byte view of another, and one wide character doubles it.
  return (text.length < 13 ? 24 : 56) + text.length * (/[^\0-\xff]/.test(text.slice(0, 64)) ? 2 : 1);
}

function estimateEntries(entries: Iterable<readonly unknown[]>, count: number, depth: number): number {
  for (const first of entries) return count * (16 + estimateItems(first, depth));
  return 0;
}

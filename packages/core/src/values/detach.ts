import type { Value } from './value.js';

// V8 copies shorter substrings, and keeps longer ones as views of their parent.
const SHORTEST_SLICE = 13;

/**
 * An array for hot code, in place of a literal. V8 lays a literal out by its contents, and converts it in the runtime
 * wherever two layouts meet. It may also conclude that a literal's arrays live long, and from then on put them, with
 * all the input that they are views of, into the old generation. This has one layout, and is inlined.
 */
export const arrayOf = <T>(...items: T[]): T[] => items;

/**
 * The value without any hold on a larger one. A decoded string may be a view of a whole chunk of input,
 * so whatever keeps a value beyond its batch passes it through here.
 */
export function detach<T extends Value>(value: T): T {
  if (typeof value === 'string') return value.length < SHORTEST_SLICE ? value : (copyOf(value) as T);
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return detachItems(value) as T;
  if (value instanceof Uint8Array) return value.length < value.buffer.byteLength ? (new Uint8Array(value) as T) : value;
  return value instanceof Map ? (new Map([...value].map(([k, v]) => [detach(k), detach(v)])) as T) : value;
}

/** Reading from a concatenation makes V8 copy its parts into one string, and the next collection drops the rest. */
function copyOf(text: string): string {
  const joined = text[0] + text.slice(1);
  // The comparison always holds. It keeps the compiler from dropping the read.
  return joined.charCodeAt(1) === text.charCodeAt(1) ? joined : text;
}

function detachItems(items: readonly Value[]): Value[] {
  const copy = items.slice();
  for (let i = 0; i < copy.length; i++) {
    const item = copy[i];
    if (typeof item === 'string' ? item.length >= SHORTEST_SLICE : typeof item === 'object') copy[i] = detach(item);
  }
  return copy;
}

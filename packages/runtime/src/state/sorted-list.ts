/** A sorted sequence in chunks, so that a change moves only one chunk's items. It is plain arrays, fit for state. */
export type SortedList<T> = T[][];

export const LARGEST_CHUNK = 1024;

/** The first position whose item passes `test`, which must fail up to some point and pass from there. */
export function firstWhere<T>(items: readonly T[], test: (item: T) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function sizeOf(list: SortedList<unknown>, chunks = list.length): number {
  let size = 0;
  for (let i = 0; i < chunks; i++) size += list[i].length;
  return size;
}

/** As `firstWhere`. */
export function positionWhere<T>(list: SortedList<T>, test: (item: T) => boolean): number {
  const chunk = firstWhere(list, (items) => test(items[items.length - 1]));
  return sizeOf(list, chunk) + (chunk < list.length ? firstWhere(list[chunk], test) : 0);
}

export function itemAt<T>(list: SortedList<T>, position: number): T | undefined {
  let rest = position;
  for (const chunk of list) {
    if (rest < chunk.length) return chunk[rest];
    rest -= chunk.length;
  }
  return undefined;
}

export function insertAt<T>(list: SortedList<T>, position: number, item: T): void {
  let [chunk, rest] = [0, position];
  while (chunk < list.length - 1 && rest > list[chunk].length) rest -= list[chunk++].length;
  if (list.length === 0) list.push([item]);
  else list[chunk].splice(rest, 0, item);
  if (list[chunk].length > LARGEST_CHUNK) list.splice(chunk + 1, 0, list[chunk].splice(LARGEST_CHUNK / 2));
}

/** Removes the items from `start` to just before `end`, and gives them. */
export function removeRange<T>(list: SortedList<T>, start: number, end: number): T[] {
  const removed: T[] = [];
  for (let chunk = 0, skip = start; chunk < list.length && removed.length < end - start; chunk++) {
    const { length } = list[chunk];
    if (skip < length) removed.push(...list[chunk].splice(skip, Math.min(length, end - start - removed.length)));
    skip = Math.max(0, skip - length);
    if (list[chunk].length === 0) list.splice(chunk--, 1);
  }
  return removed;
}

export function* itemsFrom<T>(list: SortedList<T>, start: number): Iterable<T> {
  let skip = start;
  for (const chunk of list) {
    for (let i = skip; i < chunk.length; i++) yield chunk[i];
    skip = Math.max(0, skip - chunk.length);
  }
}

export function sliceOf<T>(list: SortedList<T>, start: number, end: number): T[] {
  const items: T[] = [];
  for (const item of itemsFrom(list, start)) {
    if (items.length >= end - start) break;
    items.push(item);
  }
  return items;
}

import type { Row } from '@freshet/core';
import { detach, rowsEqual, ValueMap } from '@freshet/core/internal';
import { RowPack } from './row-pack.js';

/**
 * Rows in a flat array, three cells to an entry: the row, how many copies there are, and a number for the owner's use.
 * In a bag that is never searched, a pack and an index into it may stand for a row and its one copy.
 */
export type RowBag = (Row | RowPack | number)[];

export const ENTRY = 3;
export const COPIES = 1;
export const NOTE = 2;

const LARGEST_UNINDEXED = 16 * ENTRY;

// An index is no part of the state, and is built again when a bag comes back from disk. Its slots follow the entries.
const indexes = new WeakMap<RowBag, ValueMap<null>>();

/** The first cell of the row's entry, or -1. Only for a bag whose equal rows share an entry. */
export function findEntry(bag: RowBag, row: Row): number {
  if (bag.length <= LARGEST_UNINDEXED) {
    for (let at = 0; at < bag.length; at += ENTRY) if (rowsEqual(bag[at] as Row, row)) return at;
    return -1;
  }
  let index = indexes.get(bag);
  if (!index) {
    index = new ValueMap();
    indexes.set(bag, index);
  }
  while (index.size * ENTRY < bag.length) index.append(bag[index.size * ENTRY], null);
  const slot = index.find(row);
  return slot < 0 ? -1 : slot * ENTRY;
}

/** The row of the entry that starts at `at`. */
export function rowAt(bag: RowBag, at: number): Row {
  const held = bag[at] as Row | RowPack;
  if (!(held instanceof RowPack)) return held;
  const row = held.read(bag[at + COPIES] as number);
  if (held.isHot) {
    bag[at] = row;
    bag[at + COPIES] = 1;
  }
  return row;
}

export function copiesAt(bag: RowBag, at: number): number {
  return bag[at] instanceof RowPack ? 1 : (bag[at + COPIES] as number);
}

export function newBag(row: Row, note: number): RowBag {
  return [detach(row), 1, note];
}

export function appendEntry(bag: RowBag, row: Row, note: number): void {
  bag.push(detach(row), 1, note);
}

/** Takes away one copy from an entry that `findEntry` has just given. The last entry may move into its place. */
export function removeCopy(bag: RowBag, at: number): void {
  if (--(bag[at + COPIES] as number) > 0) return;
  if (bag.length > LARGEST_UNINDEXED) indexes.get(bag)?.removeAt(at / ENTRY);
  else indexes.delete(bag);
  bag.copyWithin(at, bag.length - ENTRY);
  bag.length -= ENTRY;
}

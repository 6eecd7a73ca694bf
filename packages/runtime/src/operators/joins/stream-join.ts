import { type ChangeKind, isRetraction, type Row, type Value } from '@freshet/core';
import type { StreamJoinNode } from '@freshet/planner';
import {
  appendEntry,
  COPIES,
  copiesAt,
  ENTRY,
  findEntry,
  NOTE,
  newBag,
  type RowBag,
  removeCopy,
  rowAt,
} from '../../state/row-bag.js';
import { RowPack } from '../../state/row-pack.js';
import { kindAt, type Operator, type OperatorContext } from '../operator.js';
import { joinSides } from './join-kernel.js';

const NONE: RowBag = [];
const FEWEST_PACKED = 8;

/**
 * A regular join: it keeps both sides, and a change to either is joined with all that the other holds.
 * Where a condition beyond the keys decides a match, the note of a tracked row counts its matches.
 */
export function streamJoin(node: StreamJoinNode, { output, state, evaluation, expires }: OperatorContext): Operator {
  const sides = joinSides(node, output, evaluation);
  const tables = [state.expiringTable<RowBag>('left', 0), state.expiringTable<RowBag>('right', 1)];
  /** Takes the rows of the batch in hand, if they will never be retracted or forgotten. */
  let pack: RowPack | undefined;

  const store = (side: number, key: Value, row: Row, retracts: boolean, matches: number): void => {
    const bag = tables[side].edit(key);
    if (pack) {
      if (bag) bag.push(pack, pack.add(row), matches);
      else tables[side].set(key, [pack, pack.add(row), matches]);
      return;
    }
    const at = bag && node.inputs[side].updating ? findEntry(bag, row) : -1;
    if (!bag) tables[side].set(key, newBag(row, matches));
    else if (at < 0) appendEntry(bag, row, matches);
    else if (!retracts) (bag[at + COPIES] as number)++;
    else {
      removeCopy(bag, at);
      if (bag.length === 0) tables[side].delete(key);
    }
  };

  /** Emits what the row changes for the other side's rows, and gives the number of its matches. */
  const probe = (side: number, key: Value, row: Row, kind: ChangeKind, isOnlyRow: boolean): number => {
    const own = sides[side];
    const other = sides[1 - side];
    const counts = other.tracked && own.matches !== undefined;
    const bag = (counts ? tables[1 - side].edit(key) : tables[1 - side].get(key)) ?? NONE;
    if (!own.pair && !own.matches && !(other.tracked && isOnlyRow)) return bag.length;
    const retracts = isRetraction(kind);
    let matches = 0;
    for (let at = 0; at < bag.length; at += ENTRY) {
      const partner = rowAt(bag, at);
      if (own.matches && !own.matches(row, partner)) continue;
      const copies = copiesAt(bag, at);
      matches += copies;
      if (counts) (bag[at + NOTE] as number) += retracts ? -1 : 1;
      const turns = counts ? bag[at + NOTE] === (retracts ? 0 : 1) : other.tracked && isOnlyRow;
      for (let copy = copies; copy > 0; copy--) {
        if (turns) other.emitVerdict(partner, retracts, '-D');
        if (own.pair) output.push(own.pair(row, partner), kind);
        if (turns) other.emitVerdict(partner, !retracts, '+I');
      }
    }
    return matches;
  };

  return {
    async process(batch, side) {
      const own = sides[side];
      const stays = !expires && !node.inputs[side].updating;
      pack = stays && batch.rows.length >= FEWEST_PACKED ? new RowPack() : undefined;
      for (let i = 0; i < batch.rows.length; i++) {
        const row = batch.rows[i];
        const retracts = isRetraction(kindAt(batch, i));
        const kind = node.type === 'inner' ? kindAt(batch, i) : retracts ? '-D' : '+I';
        const key = own.keyOf(row);
        let matches = 0;
        if (key !== undefined) {
          const bag = retracts || sides[1 - side].tracked ? (tables[side].get(key) ?? NONE) : NONE;
          // The row that this retracts has been forgotten.
          if (retracts && findEntry(bag, row) < 0) continue;
          matches = probe(
            side,
            key,
            row,
            kind,
            retracts ? bag.length === ENTRY && bag[COPIES] === 1 : bag.length === 0,
          );
          store(side, key, row, retracts, own.tracked && own.matches ? matches : 0);
        }
        own.emitVerdict(row, matches > 0, kind);
        if (output.full) await output.flush();
      }
      pack?.seal();
    },
  };
}

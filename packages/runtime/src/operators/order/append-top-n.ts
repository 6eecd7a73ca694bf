import type { Row, Value } from '@freshet/core';
import { arrayOf, detach, rowsEqual, ValueMap } from '@freshet/core/internal';
import type { RankNode } from '@freshet/planner';
import { compileComparator, compileKey, concatenator } from '../../codegen/rows.js';
import { LARGEST_CHUNK } from '../../state/sorted-list.js';
import { MiniBatch } from '../mini-batch.js';
import type { Operator, OperatorContext, Output } from '../operator.js';
import type { RankedRows } from './ranking.js';

const NO_ROWS: readonly Row[] = [];

/** Whether rows only arrive, and each partition's top is so short that it is one chunk of its list. */
export function isAppendTopN({ fn, inputs, first, last }: RankNode): boolean {
  return fn === 'ROW_NUMBER' && !inputs[0].updating && first >= 1 && first <= last && last < LARGEST_CHUNK;
}

/** Emits the change of one place in a top. */
export function replaceRanked(node: RankNode, output: Output, before: Row | undefined, after: Row | undefined): void {
  const isUpdate = before && after && (node.withRank || node.first === node.last);
  if (before) output.push(before, isUpdate ? '-U' : '-D');
  if (after) output.push(after, isUpdate ? '+U' : '+I');
}

/** Deduplication and the usual Top-N. Its state and its changes are those of the general operator. */
export function appendTopN(
  node: RankNode,
  { output, state, evaluation, settings, expires }: OperatorContext,
): Operator {
  const { first, last } = node;
  const keyOf = compileKey(node.partition, evaluation);
  const compare = compileComparator(node.order, evaluation);
  /** A row goes before the others that compare with it as this or more. */
  const yielding = node.newestFirst ? 0 : 1;
  const partitions = state.expiringTable<RankedRows>('partitions');
  // Where ranks show, one row changes every place below it. Elsewhere there is too little to save.
  // A key that expires within a mini-batch would break the order of its changes.
  const miniBatch = node.withRank && last > first && !expires ? MiniBatch.of(settings, evaluation.now) : undefined;
  let changed = new ValueMap<{ readonly shown: readonly Row[]; top: Row[] }>();
  // Rows are copied only after their batch, since many are pushed out again within it.
  let newcomers = arrayOf<Row>();
  let theirTops = arrayOf<Row[]>();

  const concat = concatenator();
  const withRank = (row: Row | undefined, rank: number): Row | undefined => row && concat(row, arrayOf(rank));

  const positionFor = (top: readonly Row[], row: Row): number => {
    let low = 0;
    let high = top.length - 1;
    if (compare(top[high], row) < yielding) return top.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (compare(top[middle], row) >= yielding) high = middle;
      else low = middle + 1;
    }
    return low;
  };

  /** `top` has the new row, and still the one that it pushes out. */
  const emitShift = (top: readonly Row[], position: number): void => {
    const start = Math.max(position, first - 1);
    if (!node.withRank) replaceRanked(node, output, top.length > last ? top[last] : undefined, top.at(start));
    else {
      for (let i = start; i < last && i < top.length; i++)
        replaceRanked(node, output, withRank(top.at(i + 1), i + 1), withRank(top[i], i + 1));
    }
  };

  const noteChange = (key: Value, top: Row[], shown: readonly Row[]): void => {
    const slot = changed.find(key);
    if (slot < 0) changed.append(key, { shown: shown.slice(), top });
    else changed.values[slot].top = top;
  };

  const add = (row: Row): void => {
    const key = keyOf(row);
    const known = partitions.get(key);
    const position = known ? positionFor(known[0], row) : 0;
    if (position >= last) return;
    const edited = known && partitions.edit(key);
    // A first row is copied at once: the storage that its list outgrows would keep it, and its input, from the collector.
    const top = edited ? edited[0] : [last === 1 ? row : detach(row)];
    if (miniBatch) noteChange(key, top, edited ? top : NO_ROWS);
    newcomers.push(row);
    theirTops.push(top);
    if (!edited) partitions.set(key, [top]);
    else if (last === 1) {
      const shown = top[0];
      top[0] = row;
      if (node.withRank) replaceRanked(node, output, withRank(shown, 1), withRank(row, 1));
      else replaceRanked(node, output, shown, row);
      return;
    } else {
      for (let i = top.push(row) - 1; i > position; i--) top[i] = top[i - 1];
      top[position] = row;
    }
    if (!miniBatch) emitShift(top, position);
    if (top.length > last) top.pop();
  };

  const detachNewcomers = (): void => {
    for (let i = 0; i < newcomers.length; i++) {
      const position = theirTops[i].indexOf(newcomers[i]);
      if (position >= 0) theirTops[i][position] = detach(newcomers[i]);
    }
    newcomers = arrayOf();
    theirTops = arrayOf();
  };

  const release = async (): Promise<void> => {
    const { values } = changed;
    changed = new ValueMap();
    miniBatch?.restart();
    for (const { shown, top } of values) {
      // Rows only move down, so in this order each leaves its old place before it takes its new one.
      for (let i = first - 1; i < top.length; i++) {
        if (i >= shown.length || (shown[i] !== top[i] && !rowsEqual(shown[i], top[i])))
          replaceRanked(node, output, withRank(shown.at(i), i + 1), withRank(top[i], i + 1));
      }
      if (output.full) await output.flush();
    }
  };

  return {
    async process({ rows }) {
      for (let i = 0; i < rows.length; i++) {
        add(rows[i]);
        if (miniBatch?.count()) {
          detachNewcomers();
          await release();
        } else if (output.full) await output.flush();
      }
      detachNewcomers();
    },
    // A watermark may not overtake the rows before it.
    ...(miniBatch && { release, watermark: release, tick: release, nextTick: () => miniBatch.deadline }),
  };
}

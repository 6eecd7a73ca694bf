import { isRetraction, type Row, type Value } from '@freshet/core';
import { compileExpr } from '@freshet/functions';
import type { RankNode } from '@freshet/planner';
import { compileKey } from '../../codegen/rows.js';
import { itemAt, removeRange, sliceOf } from '../../state/sorted-list.js';
import type { StateTable } from '../../state/state-table.js';
import { emitDifference } from '../changelog.js';
import { kindAt, type Operator, type OperatorContext } from '../operator.js';
import { WindowTime } from '../windows/window-time.js';
import { appendTopN, isAppendTopN, replaceRanked } from './append-top-n.js';
import { type RankedRows, Ranking } from './ranking.js';

export function topN(node: RankNode, context: OperatorContext): Operator {
  if (node.emits === 'changes' && isAppendTopN(node)) return appendTopN(node, context);
  const ranking = new Ranking(node, context.evaluation);
  return node.emits === 'changes' ? continuousTopN(node, ranking, context) : finalTopN(node, ranking, context);
}

/** Applies a change to a partition. `around` is told its position first, and returns what to do once it is made. */
function change(
  ranking: Ranking,
  partitions: StateTable<RankedRows>,
  key: Value,
  row: Row,
  retracts: boolean,
  around?: (rows: RankedRows, position: number) => () => void,
): void {
  const known = partitions.get(key);
  const position = ranking.positionFor(known ?? [], row);
  if (retracts ? !ranking.holds(known ?? [], position, row) : ranking.isOutOfReach(position)) return;
  const rows = (known && partitions.edit(key)) ?? [];
  const after = around?.(rows, position);
  if (retracts) removeRange(rows, position, position + 1);
  else ranking.insert(rows, position, row);
  after?.();
  ranking.prune(rows);
  if (rows.length === 0) partitions.delete(key);
  else if (!known) partitions.set(key, rows);
}

function continuousTopN(node: RankNode, ranking: Ranking, { output, state, evaluation }: OperatorContext): Operator {
  const keyOf = compileKey(node.partition, evaluation);
  const partitions = state.expiringTable<RankedRows>('partitions');

  const replace = (before?: Row, after?: Row): void => replaceRanked(node, output, before, after);

  const watch = (rows: RankedRows, position: number, retracts: boolean): (() => void) => {
    if (node.fn !== 'ROW_NUMBER') {
      const leaving = retracts ? ranking.effectOf(rows, position) : undefined;
      return () => {
        const { absent, present } = leaving ?? ranking.effectOf(rows, position);
        if (retracts) emitDifference(present, absent, output);
        else emitDifference(absent, present, output);
      };
    }
    const start = Math.max(position, node.first - 1);
    if (start >= node.last) return () => undefined;
    if (!node.withRank) {
      // Whatever lies between only moves by a place, which does not show.
      const leaving = itemAt(rows, retracts ? start : node.last - 1);
      return () => replace(leaving, itemAt(rows, retracts ? node.last - 1 : start));
    }
    const numbered = (): Row[] => sliceOf(rows, start, node.last).map((row, i) => ranking.shown(row, start + i + 1));
    const before = numbered();
    return () => {
      const after = numbered();
      // In this order a row leaves its old place before it takes its new one, so it is never there twice.
      const count = Math.max(before.length, after.length);
      for (let step = 0; step < count; step++) {
        const i = retracts ? count - 1 - step : step;
        replace(before[i], after[i]);
      }
    };
  };

  return {
    async process(batch) {
      for (let i = 0; i < batch.rows.length; i++) {
        const retracts = isRetraction(kindAt(batch, i));
        change(ranking, partitions, keyOf(batch.rows[i]), batch.rows[i], retracts, (rows, position) =>
          watch(rows, position, retracts),
        );
        if (output.full) await output.flush();
      }
    },
  };
}

/** Emits each partition's top once: when its window closes, or in batch when the input ends. */
function finalTopN(node: RankNode, ranking: Ranking, context: OperatorContext): Operator {
  const { output, state, evaluation } = context;
  const window = typeof node.emits === 'object' ? node.emits : undefined;
  const time = new WindowTime(window ?? { clock: 'rowtime', local: false }, context);
  const endOf = window ? compileExpr(window.end, evaluation) : () => Infinity;
  const keyOf = compileKey(node.partition, evaluation);
  const windows = state.series<RankedRows>('windows');
  const nextDue = (): number => time.closing(windows.numbers[0] ?? Infinity);
  return {
    process(batch) {
      for (let i = 0; i < batch.rows.length; i++) {
        const row = batch.rows[i];
        const end = endOf(row) as number;
        if (window?.dropsLateRows && time.isClosed(end)) context.dropLateRow();
        else change(ranking, windows.at(end), keyOf(row), row, isRetraction(kindAt(batch, i)));
      }
    },
    ...time.hooks(async (now) => {
      while (windows.numbers.length > 0 && nextDue() <= now) {
        for (const [, rows] of windows.at(windows.numbers[0]).entries()) {
          for (const row of ranking.top(rows)) output.push(row);
          if (output.full) await output.flush();
        }
        windows.drop(windows.numbers[0]);
      }
    }, nextDue),
  };
}

import { type ChangeKind, isRetraction, type Row } from '@freshet/core';
import { arrayOf } from '@freshet/core/internal';
import { compileExpr } from '@freshet/functions';
import type { Aggregation, SliceAggregateNode, WindowAggregateNode, WindowAssignNode } from '@freshet/planner';
import { type Accumulators, type Aggregator, compileAggregator } from '../../codegen/aggregator.js';
import { compileKey, concatenator } from '../../codegen/rows.js';
import { shareEventLoop } from '../../job/event-loop.js';
import { firstWhere } from '../../state/sorted-list.js';
import type { StateTable } from '../../state/state-table.js';
import { kindAt, type Operator, type OperatorContext } from '../operator.js';
import { WindowGrid, WindowTime } from './window-time.js';

export function windowAssign(node: WindowAssignNode, context: OperatorContext): Operator {
  const { output } = context;
  const [time, grid] = [new WindowTime(node, context), new WindowGrid(node.shape)];
  const timeOf = time.timeOf(node.time);
  const concat = concatenator();
  return {
    async process(batch) {
      for (let i = 0; i < batch.rows.length; i++) {
        const instant = timeOf(batch.rows[i]) as number | null;
        if (instant === null) continue;
        const slice = grid.sliceOf(time.toLocal(instant));
        for (let end = grid.firstEndFrom(slice), last = grid.lastEndOf(slice); end <= last; end += grid.step) {
          output.push(concat(batch.rows[i], arrayOf(grid.startOf(end), end, time.closing(end))), kindAt(batch, i));
        }
        if (output.full) await output.flush();
      }
    },
  };
}

type Groups = StateTable<Accumulators>;

function grouper(node: Aggregation, updating: boolean, { evaluation }: OperatorContext) {
  const aggregator: Aggregator = compileAggregator(node.keys.length, node.calls, updating, evaluation);
  const keyOf = compileKey(node.keys, evaluation);
  const apply = (groups: Groups, row: Row, kind: ChangeKind): void => {
    const key = keyOf(row);
    let group = groups.edit(key);
    if (isRetraction(kind)) {
      if (group) aggregator.retract(group, row);
      if (group?.[0] === 0) groups.delete(key);
      return;
    }
    if (group === undefined) {
      group = aggregator.create();
      groups.set(key, group);
    }
    aggregator.add(group, row);
  };
  return { aggregator, apply };
}

/** Aggregates rows that carry their window, and emits each window once, when it closes. */
export function windowAggregate(node: WindowAggregateNode, context: OperatorContext): Operator {
  const { output, state } = context;
  const time = new WindowTime(node, context);
  const { aggregator, apply } = grouper(node, node.inputs[0].updating, context);
  const endOf = compileExpr(node.end, context.evaluation);
  const windows = state.series<Accumulators>('windows');
  const nextDue = (): number => time.closing(windows.numbers[0] ?? Infinity);
  return {
    process(batch) {
      for (let i = 0; i < batch.rows.length; i++) {
        const end = endOf(batch.rows[i]) as number;
        if (node.dropsLateRows && time.isClosed(end)) context.dropLateRow(batch.rows[i]);
        else apply(windows.at(end), batch.rows[i], kindAt(batch, i));
      }
    },
    ...time.hooks(async (now) => {
      while (windows.numbers.length > 0 && nextDue() <= now) {
        for (const [key, group] of windows.at(windows.numbers[0]).entries()) {
          output.push(aggregator.output(key, group));
          if (output.full) await output.flush();
        }
        windows.drop(windows.numbers[0]);
      }
    }, nextDue),
  };
}

/** Aggregates each row into its slice, and merges a window's slices when it closes. */
export function sliceAggregate(node: SliceAggregateNode, context: OperatorContext): Operator {
  const { output, state } = context;
  const [time, grid] = [new WindowTime(node, context), new WindowGrid(node.shape)];
  const { aggregator, apply } = grouper(node, node.inputs[0].updating, context);
  const timeOf = time.timeOf(node.time);
  const concat = concatenator();
  const slices = state.series<Accumulators>('slices');
  const merged = state.table<Accumulators>('merged');
  const lastEnd = state.cell('last-end', -Infinity);
  const nextEnd = (): number =>
    slices.numbers.length === 0 ? Infinity : grid.firstEndFrom(Math.max(slices.numbers[0], lastEnd.get() + 1));

  const mergeSlices = async (numbers: readonly number[]): Promise<Groups> => {
    let sinceTrim = 0;
    for (const number of numbers) {
      for (const [key, part] of slices.at(number).entries()) {
        const known = merged.edit(key);
        const group = known ?? aggregator.create();
        aggregator.merge(group, part);
        if (!known) merged.set(key, group);
        if (++sinceTrim % 4096 !== 0) continue;
        state.trim();
        await shareEventLoop();
      }
    }
    return merged;
  };

  const emitWindow = async (end: number): Promise<void> => {
    const numbers = slices.numbers.slice(
      0,
      firstWhere(slices.numbers, (slice) => slice > end),
    );
    const bounds = arrayOf(grid.startOf(end), end, time.closing(end));
    const groups = numbers.length === 1 ? slices.at(numbers[0]) : await mergeSlices(numbers);
    for (const [key, group] of groups.entries()) {
      output.push(concat(aggregator.output(key, group), bounds));
      if (output.full) await output.flush();
    }
    merged.clear();
  };

  return {
    process(batch) {
      let [slice, late]: [number, boolean] = [Number.NaN, false];
      let groups: Groups | undefined;
      for (let i = 0; i < batch.rows.length; i++) {
        const instant = timeOf(batch.rows[i]) as number | null;
        if (instant === null) continue;
        const local = time.toLocal(instant);
        if (!(local < slice && local >= slice - grid.sliceWidth)) {
          slice = grid.sliceOf(local);
          const inWindow = grid.lastEndOf(slice) >= slice;
          late = inWindow && time.isClosed(grid.lastEndOf(slice));
          groups = inWindow && !late ? slices.at(slice) : undefined;
        }
        if (groups) apply(groups, batch.rows[i], kindAt(batch, i));
        else if (late) context.dropLateRow(batch.rows[i]);
      }
    },
    ...time.hooks(
      async (now) => {
        for (let end = nextEnd(); end < Infinity && time.closing(end) <= now; end = nextEnd()) {
          // A row that is late for some of its windows still counts in the others.
          if (!time.isClosed(end)) await emitWindow(end);
          lastEnd.set(end);
          while (slices.numbers.length > 0 && grid.lastEndOf(slices.numbers[0]) <= end) slices.drop(slices.numbers[0]);
        }
      },
      () => time.closing(nextEnd()),
    ),
  };
}

import { isRetraction, type Row, type Value } from '@freshet/core';
import { arrayOf, detach, rowsEqual } from '@freshet/core/internal';
import type { SessionNode } from '@freshet/planner';
import { type Accumulators, compileAggregator } from '../../codegen/aggregator.js';
import { compileKey, concatenator } from '../../codegen/rows.js';
import { firstWhere } from '../../state/sorted-list.js';
import { Timeline } from '../../state/timeline.js';
import { kindAt, type Operator, type OperatorContext } from '../operator.js';
import { WindowTime } from './window-time.js';

type Session<Content> = [start: number, end: number, content: Content];

/** A key's open sessions in order, after the time for which its timer is set. */
type KeyState<Content> = [timer: number, sessions: Session<Content>[]];

/** What a session keeps of its rows. */
interface Keeper<Content> {
  create(): Content;
  add(content: Content, row: Row): void;
  merge(content: Content, later: Content): void;
  rowsOf(key: Value, content: Content): readonly Row[];
}

const ROW_KEEPER: Keeper<Row[]> = {
  create: () => [],
  add: (rows, row) => rows.push(detach(row)),
  merge(rows, later) {
    for (const row of later) rows.push(row);
  },
  rowsOf: (_, rows) => rows,
};

export function sessionWindows(node: SessionNode, context: OperatorContext): Operator {
  if (!node.calls) return sessions(node, context, ROW_KEEPER);
  const aggregator = compileAggregator(node.keys.length, node.calls, false, context.evaluation);
  return sessions<Accumulators>(node, context, {
    ...aggregator,
    rowsOf: (key, group) => [aggregator.output(key, group)],
  });
}

function sessions<Content>(node: SessionNode, context: OperatorContext, keeper: Keeper<Content>): Operator {
  const { output, state } = context;
  const time = new WindowTime(node, context);
  const timeOf = time.timeOf(node.time);
  const keyOf = compileKey(node.keys, context.evaluation);
  const concat = concatenator();
  const keys = state.table<KeyState<Content>>('sessions');
  const timers = new Timeline<Value>(state, 'timers');

  const add = (open: Session<Content>[], row: Row, start: number): void => {
    const latest = open.at(-1);
    if (latest && start >= latest[0] && start <= latest[1]) {
      keeper.add(latest[2], row);
      latest[1] = Math.max(latest[1], start + node.gap);
    } else insert(open, row, start);
  };

  const insert = (open: Session<Content>[], row: Row, start: number): void => {
    const first = firstWhere(open, ([, end]) => end >= start);
    const touched = firstWhere(open, ([other]) => other > start + node.gap) - first;
    if (touched === 0) open.splice(first, 0, [start, start, keeper.create()]);
    const session = open[first];
    keeper.add(session[2], row);
    session[0] = Math.min(session[0], start);
    session[1] = Math.max(session[1], start + node.gap, touched > 1 ? open[first + touched - 1][1] : -Infinity);
    if (touched > 1) for (const later of open.splice(first + 1, touched - 1)) keeper.merge(session[2], later[2]);
  };

  // Only sessions that keep their rows get retractions. Without the row, its session may fall apart.
  const retract = (open: Session<Content>[], row: Row, start: number): void => {
    const at = firstWhere(open, ([, end]) => end >= start);
    const rows = (open[at]?.[2] ?? []) as Row[];
    const found = rows.findIndex((other) => rowsEqual(other, row));
    if (found < 0) return;
    open.splice(at, 1);
    for (const other of rows.toSpliced(found, 1)) add(open, other, timeOf(other) as number);
  };

  const settle = (key: Value, kept: KeyState<Content>): void => {
    const earliest = kept[1].at(0);
    if (!earliest) keys.delete(key);
    else if (earliest[1] < kept[0]) {
      kept[0] = earliest[1];
      timers.add(earliest[1], detach(key));
    }
  };

  const advance = async (now: number): Promise<void> => {
    for (const [due, waiting] of timers.due(now)) {
      for (const key of waiting) {
        const kept = keys.get(key)?.[0] === due ? keys.edit(key) : undefined;
        if (!kept) continue;
        for (const [start, end, content] of kept[1].splice(
          0,
          firstWhere(kept[1], (session) => session[1] > now),
        )) {
          const bounds = arrayOf(time.toLocal(start), time.toLocal(end), end - 1);
          for (const row of keeper.rowsOf(key, content)) output.push(concat(row, bounds));
        }
        kept[0] = Infinity;
        settle(key, kept);
        if (!output.full) continue;
        await output.flush();
        state.trim();
      }
    }
  };

  return {
    // A row exactly one gap later still joins a session, so it closes a millisecond after its own time.
    watermarkLag: 1,
    process(batch) {
      for (let i = 0; i < batch.rows.length; i++) {
        const row = batch.rows[i];
        const start = timeOf(row) as number | null;
        if (start === null) continue;
        const key = keyOf(row);
        const known = keys.edit(key);
        const kept = known ?? [Infinity, arrayOf()];
        const end = start + node.gap;
        if (end <= time.passed && (kept[1].length === 0 || kept[1][0][0] > end)) context.dropLateRow();
        else (isRetraction(kindAt(batch, i)) ? retract : add)(kept[1], row, start);
        if (!known) keys.set(key, kept);
        settle(key, kept);
      }
    },
    ...time.hooks(advance, () => timers.earliest),
  };
}

import type { Span } from '@freshet/core';
import { type Expr, lacksMethod } from '@freshet/functions';
import { formatExpr } from '../expressions/format-expr.js';
import { FROM_MILLIS } from '../expressions/planner-functions.js';
import { columnId, readsAny, ref, sameExpr } from '../expressions/references.js';
import { mapAggregateCall } from '../logical/over-function.js';
import type { AggregateNode, Plan, WindowNode } from '../logical/plan.js';
import { type TimeKind, timeKindOf, traitsOf, type WindowTrait, windowAmong } from '../logical/traits.js';
import { columnsOf, exprsOf, nodesOf } from '../logical/traverse.js';
import { type Builder, calcOver, over, refuse } from './builder.js';
import type { PhysicalNode, WindowClock } from './nodes.js';
import { requireMethod, requireRetractIf } from './required-methods.js';

/** The kind of time attribute that `time` is. In a stream it must be one. */
export function requireTimeAttribute(
  input: Plan,
  time: Expr,
  user: string,
  span: Span | undefined,
  builder: Builder,
): TimeKind {
  if (builder.mode === 'batch') return 'rowtime';
  const kind = timeKindOf(input, time);
  if (kind) return kind;
  if (time.kind === 'call' && time.fn === FROM_MILLIS)
    refuse(
      `${user} can go by a BIGINT only in batch. Declare a time attribute, such as ts AS TO_TIMESTAMP_LTZ(millis, 3).`,
      span,
    );
  const name = formatExpr(time, (id) => builder.nameOf(id));
  const loser = [...nodesOf(input)].find(
    (node) => node.kind === 'scan' && node.eventTime !== undefined && node.eventTime.column.name === name,
  );
  const advice = loser
    ? 'It has a watermark in its table, but stops being a time attribute when it is computed with, aggregated, ranked or ' +
      'passed through a regular join. Use it before that step, or join by lookup or interval, which keep event time.'
    : `Declare it in its table: WATERMARK FOR ${name} AS ${name} - INTERVAL '5' SECOND. Or use a PROCTIME() column.`;
  return refuse(`${user} needs a time attribute in streaming mode, and '${name}' is none. ${advice}`, span);
}

function clockOf(window: WindowNode, builder: Builder): WindowClock {
  const clock = requireTimeAttribute(window.input, window.time, window.shape.kind, window.span, builder);
  return { clock, local: window.time.type.kind === 'TIMESTAMP_LTZ' };
}

/** The end of the window that the expressions name, with what an operator needs to close it. */
export function attachedWindow(
  input: Plan,
  exprs: readonly Expr[],
  window: WindowTrait,
): WindowClock & { end: Expr; dropsLateRows: boolean } {
  const end = exprs.find((expr) => window.ends.includes(columnId(expr) ?? -1)) as Expr;
  return {
    clock: window.clock,
    local: window.local,
    end: over(input)(end),
    dropsLateRows: window.shape.kind !== 'SESSION',
  };
}

export function planWindow(plan: WindowNode, builder: Builder): PhysicalNode {
  const input = builder.build(plan.input);
  const position = over(plan.input);
  const shared = { inputs: [input], ...clockOf(plan, builder), time: position(plan.time) };
  const { shape } = plan;
  if (shape.kind !== 'SESSION') {
    return {
      kind: 'window-assign',
      ...shared,
      label: builder.label('WindowAssign', plan),
      updating: input.updating,
      shape,
    };
  }
  const stateId = builder.stateIds.of('session', plan, plan.added, columnsOf(plan.input));
  const label = builder.label('SessionWindow', plan);
  return {
    kind: 'session',
    ...shared,
    label,
    updating: false,
    stateId,
    gap: shape.gap,
    keys: plan.partition.map(position),
  };
}

export function planAggregate(plan: AggregateNode, builder: Builder): PhysicalNode {
  const keyExprs = plan.keys.map(({ expr }) => expr);
  const window = windowAmong(plan.input, keyExprs);
  const fused = window && plan.input.kind === 'window' ? fuseWithWindow(plan, plan.input, builder) : undefined;
  if (fused) return fused;

  const input = builder.build(plan.input);
  const position = over(plan.input);
  const shared = {
    inputs: [input],
    keys: keyExprs.map(position),
    calls: plan.calls.map(({ call }) => mapAggregateCall(call, position)),
    inputWidth: columnsOf(plan.input).length,
  };
  requireRetractIf(input.updating, shared.calls);
  const standing = { standingGroups: plan.standingGroups, eager: plan.eager ?? false };
  if (builder.mode === 'batch') {
    return {
      kind: 'hash-aggregate',
      ...shared,
      ...standing,
      label: builder.label('HashAggregate', plan),
      updating: false,
    };
  }
  const kind = window ? 'window-aggregate' : 'group-aggregate';
  const stateId = builder.stateIds.of(
    kind,
    plan,
    keyExprs,
    plan.calls.map(({ call }) => call),
    input.updating,
  );
  if (!window) {
    const label = builder.label('GroupAggregate', plan);
    return { kind: 'group-aggregate', ...shared, ...standing, label, updating: true, stateId, ttl: [plan.ttl] };
  }
  const label = builder.label('WindowAggregate', plan);
  return {
    kind: 'window-aggregate',
    ...shared,
    label,
    updating: false,
    stateId,
    ...attachedWindow(plan.input, keyExprs, window),
  };
}

/** Aggregates each row once, however many windows hold it. That needs the window's columns to be only keys. */
function fuseWithWindow(plan: AggregateNode, window: WindowNode, builder: Builder): PhysicalNode | undefined {
  const windowIds = new Set(window.added.map(({ id }) => id));
  const own = plan.keys.filter(({ expr }) => !windowIds.has(columnId(expr) ?? -1));
  const keys = own.map(({ expr }) => expr);
  if (exprsOf({ ...plan, keys: own }).some((expr) => readsAny(expr, windowIds))) return undefined;
  const { shape } = window;
  const calls = plan.calls.map(({ call }) => call);
  // In batch a plain aggregate does as well for these, and can spill.
  if (builder.mode === 'batch' && shape.kind === 'TUMBLE') return undefined;
  if (shape.kind === 'SESSION') {
    const covers = (a: readonly Expr[], b: readonly Expr[]): boolean => a.every((x) => b.some((y) => sameExpr(x, y)));
    if (traitsOf(window.input).updatedBy || !covers(keys, window.partition) || !covers(window.partition, keys))
      return undefined;
    requireMethod(calls, 'merge', 'a row can join two sessions into one', 'use another kind of window');
  } else if (calls.some((call) => lacksMethod(call, 'merge'))) return undefined;

  const input = builder.build(window.input);
  const position = over(window.input);
  requireRetractIf(input.updating, calls);
  const shared = {
    inputs: [input],
    label: `${builder.label('WindowAggregate', plan)} over ${builder.label('', window)}`,
    updating: false,
    stateId: builder.stateIds.of('slice-aggregate', plan, window.added, keys, calls, input.updating),
    ...clockOf(window, builder),
    time: position(window.time),
    keys: keys.map(position),
    calls: calls.map((call) => mapAggregateCall(call, position)),
    inputWidth: columnsOf(window.input).length,
  };
  const node: PhysicalNode =
    shape.kind === 'SESSION'
      ? { kind: 'session', ...shared, gap: shape.gap }
      : { kind: 'slice-aggregate', ...shared, shape };
  const columns = [...own.map(({ column }) => column), ...plan.calls.map(({ column }) => column), ...window.added];
  const exprs = [
    ...plan.keys.map((key) => (own.includes(key) ? ref(key.column) : key.expr)),
    ...plan.calls.map(({ column }) => ref(column)),
  ];
  return calcOver(
    node,
    columns,
    [],
    exprs,
    `Calc(${columnsOf(plan)
      .map(({ name }) => name)
      .join(', ')})`,
  );
}

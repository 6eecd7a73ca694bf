import { DataTypes } from '@freshet/core';
import { resultTypeOf } from '@freshet/functions';
import { ref } from '../expressions/references.js';
import { newColumn } from '../logical/build.js';
import { hasTableAggregate } from '../logical/one-row.js';
import { mapAggregateCall } from '../logical/over-function.js';
import type { AggregateNode, CountWindow } from '../logical/plan.js';
import { timeKindOf, traitsOf, windowAmong } from '../logical/traits.js';
import { columnsOf } from '../logical/traverse.js';
import { type Builder, calcOver, over, positioner, refuse } from './builder.js';
import type { Aggregation, PhysicalNode } from './nodes.js';
import { inTimeOrder, sorted } from './plan-order.js';
import { planAggregate, requireTimeAttribute } from './plan-windows.js';
import { requireRetractIf } from './required-methods.js';

export function planAggregation(plan: AggregateNode, builder: Builder): PhysicalNode {
  const planGroups = (node: AggregateNode): PhysicalNode =>
    node.countWindow ? planCountWindow(node, node.countWindow, builder) : planAggregate(node, builder);
  if (!hasTableAggregate(plan)) return planGroups(plan);
  const isWindowed = plan.countWindow ?? windowAmong(plan.input, keysOf(plan));
  if (builder.mode === 'streaming' && !isWindowed) return planTableAggregate(plan, builder);

  // Where a group's result comes once, it is an array of the rows, which is then unnested.
  const [{ column, call }] = plan.calls;
  const rows = newColumn(column.name, resultTypeOf(call));
  const grouped = { ...plan, calls: [{ column: rows, call }] };
  const unnest: PhysicalNode = {
    kind: 'unnest',
    inputs: [planGroups(grouped)],
    label: `Unnest(${column.name})`,
    updating: false,
    collection: positioner(columnsOf(grouped))(ref(rows)),
    conditions: [],
    outer: false,
  };
  const columns = [...columnsOf(grouped), column, newColumn('ORDINALITY', DataTypes.INT())];
  const shown = columnsOf(plan);
  return calcOver(unnest, columns, [], shown.map(ref), `Calc(${shown.map(({ name }) => name).join(', ')})`);
}

function keysOf({ keys }: AggregateNode): Aggregation['keys'] {
  return keys.map(({ expr }) => expr);
}

function callsOf({ calls }: AggregateNode): Aggregation['calls'] {
  return calls.map(({ call }) => call);
}

function aggregationOf(plan: AggregateNode): Aggregation {
  const position = over(plan.input);
  return {
    keys: keysOf(plan).map(position),
    calls: callsOf(plan).map((call) => mapAggregateCall(call, position)),
    inputWidth: columnsOf(plan.input).length,
  };
}

function planTableAggregate(plan: AggregateNode, builder: Builder): PhysicalNode {
  const input = builder.build(plan.input);
  requireRetractIf(input.updating, callsOf(plan));
  return {
    kind: 'table-aggregate',
    inputs: [input],
    label: builder.label('TableAggregate', plan),
    updating: true,
    stateId: builder.stateIds.of('table-aggregate', plan, keysOf(plan), callsOf(plan)),
    ttl: [plan.ttl],
    ...aggregationOf(plan),
  };
}

function planCountWindow(
  plan: AggregateNode,
  { size, slide, time, span }: CountWindow,
  builder: Builder,
): PhysicalNode {
  const streaming = builder.mode === 'streaming';
  if (streaming && traitsOf(plan.input).updatedBy)
    refuse('A window of a number of rows cannot take rows that are updated or deleted. Run the query in batch.', span);
  const clock =
    timeKindOf(plan.input, time) ?? requireTimeAttribute(plan.input, time, 'A window of rows', span, builder);
  const order = [{ expr: time, descending: false, nullsFirst: true }];
  const input = streaming
    ? inTimeOrder(plan, order, clock, builder)
    : sorted(plan, clock === 'proctime' ? [] : order, builder);
  return {
    kind: 'count-window',
    inputs: [input],
    label: builder.label('CountWindowAggregate', plan),
    updating: false,
    stateId: builder.stateIds.of('count-window', plan, keysOf(plan), callsOf(plan), size, slide),
    ttl: [plan.ttl],
    size,
    slide,
    ...aggregationOf(plan),
  };
}

import type { RuntimeMode } from '@freshet/core';
import type { Expr } from '@freshet/functions';
import { describeNode, namerOf } from '../explain/describe-node.js';
import { conjunctsOf } from '../expressions/logic.js';
import { isRowSource, ref } from '../expressions/references.js';
import type { OutputNode, Plan } from '../logical/plan.js';
import { columnsOf } from '../logical/traverse.js';
import { type Builder, calcOver, over } from './builder.js';
import type { PhysicalNode } from './nodes.js';
import { planAggregation } from './plan-aggregation.js';
import { planJoin, planTemporalJoin } from './plan-joins.js';
import { planMatch, planOver, planRank, planSort } from './plan-order.js';
import { nestedUses, planScan } from './plan-scan.js';
import { planWindow } from './plan-windows.js';
import type { StateIds } from './state-ids.js';

/** Chooses an operator for each node of an optimized plan. */
export function planPhysical(
  root: OutputNode,
  mode: RuntimeMode,
  stateIds: StateIds,
  scans: Pick<Builder, 'deadLettersOf' | 'threadsFor'>,
): PhysicalNode {
  const nameOf = namerOf(root);
  const uses = nestedUses(root);
  const builderFor = (ownMode: RuntimeMode): Builder => {
    const builder: Builder = {
      mode: ownMode,
      stateIds,
      nameOf,
      ...scans,
      nestedUse: (id) => uses.get(id) ?? [],
      label: (name, plan) => (name ? `${name}(${describeNode(plan, nameOf)})` : describeNode(plan, nameOf)),
      build: (plan, other = ownMode) => {
        if (other !== ownMode) return builderFor(other).build(plan);
        const node = planNode(plan, builder);
        if (ownMode === 'streaming' || !node.updating) return node;
        return {
          kind: 'fold',
          inputs: [node],
          label: 'FoldChanges',
          updating: false,
          stateId: stateIds.of('fold', plan),
        };
      },
    };
    return builder;
  };
  return builderFor(mode).build(root);
}

function planNode(plan: Plan, builder: Builder): PhysicalNode {
  switch (plan.kind) {
    case 'table':
    case 'versions':
      throw new Error(`A '${plan.kind}' node has no operator of its own.`);
    case 'scan':
      return planScan(plan, builder);
    case 'values':
      return {
        kind: 'values',
        inputs: [],
        label: builder.label('Values', plan),
        updating: false,
        rows: plan.rows,
        stateId: builder.stateIds.of('values', plan),
      };
    case 'project':
    case 'output':
      return planCalc(
        plan.input,
        plan.items.map(({ expr }) => expr),
        builder.label('', plan),
        builder,
      );
    case 'filter':
      return planCalc(plan, columnsOf(plan).map(ref), '*', builder);
    case 'normalize': {
      const stateId = builder.stateIds.of('normalize', plan, plan.keys, columnsOf(plan));
      const inputs = [builder.build(plan.input, 'streaming')];
      return {
        kind: 'normalize',
        inputs,
        label: builder.label('Normalize', plan),
        updating: true,
        stateId,
        keys: plan.keys.map(over(plan)),
      };
    }
    case 'expand': {
      const input = builder.build(plan.input);
      const variants = plan.variants.map((exprs) =>
        [...columnsOf(plan.input).map(ref), ...exprs].map(over(plan.input)),
      );
      return {
        kind: 'expand',
        inputs: [input],
        label: builder.label('Expand', plan),
        updating: input.updating,
        variants,
      };
    }
    case 'unnest': {
      const input = builder.build(plan.input);
      const collection = over(plan)(plan.collection);
      const conditions = conjunctsOf(plan.condition).map(over(plan));
      const shared = { inputs: [input], updating: input.updating, conditions, outer: plan.outer };
      return isRowSource(collection)
        ? { kind: 'correlate', ...shared, label: builder.label('Correlate', plan), call: collection }
        : { kind: 'unnest', ...shared, label: builder.label('Unnest', plan), collection };
    }
    case 'union': {
      const inputs = plan.inputs.map((input, i) => planCalc(input, plan.sources[i], builder.label('', plan), builder));
      return { kind: 'union', inputs, label: 'Union', updating: inputs.some((input) => input.updating) };
    }
    case 'aggregate':
      return planAggregation(plan, builder);
    case 'window':
      return planWindow(plan, builder);
    case 'join':
      return planJoin(plan, builder);
    case 'temporal-join':
      return planTemporalJoin(plan, builder);
    case 'sort':
      return planSort(plan, builder);
    case 'rank':
      return planRank(plan, builder);
    case 'over':
      return planOver(plan, builder);
    case 'match':
      return planMatch(plan, builder);
  }
}

/** A projection, and the filter under it if there is one, as one operator. */
function planCalc(input: Plan, exprs: readonly Expr[], selected: string, builder: Builder): PhysicalNode {
  if (input.kind !== 'filter') return calcOver(builder.build(input), columnsOf(input), [], exprs, `Calc(${selected})`);
  const label = `Calc(${selected} where ${builder.label('', input)})`;
  return calcOver(builder.build(input.input), columnsOf(input), conjunctsOf(input.condition), exprs, label);
}

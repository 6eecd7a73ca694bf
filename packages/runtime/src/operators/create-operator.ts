import type { PhysicalNode } from '@freshet/planner';
import { fold, normalize, upsert } from './changelog.js';
import { correlate } from './correlate.js';
import { groupAggregate } from './group-aggregate.js';
import { hashAggregate } from './hash-aggregate.js';
import { hashJoin } from './joins/hash-join.js';
import { intervalJoin } from './joins/interval-join.js';
import { latestJoin } from './joins/latest-join.js';
import { loadedJoin, lookupJoin } from './joins/lookup-join.js';
import { streamJoin } from './joins/stream-join.js';
import { temporalJoin } from './joins/temporal-join.js';
import { windowJoin } from './joins/window-join.js';
import { localAggregate } from './local-aggregate.js';
import { matchRecognize } from './match/match-recognize.js';
import type { Operator, OperatorContext } from './operator.js';
import { sort, timeSort } from './order/sort.js';
import { topN } from './order/top-n.js';
import { over } from './over/over.js';
import { calc, expand, limit, union, unnest } from './row-by-row.js';
import { tableAggregate } from './table-aggregate.js';
import { sliceAggregate, windowAggregate, windowAssign } from './windows/aligned-windows.js';
import { countWindows } from './windows/count-windows.js';
import { sessionWindows } from './windows/session-windows.js';

export type OperatorNode = Exclude<PhysicalNode, { kind: 'source' | 'values' }>;

type Factories = {
  readonly [Kind in OperatorNode['kind']]: (
    node: OperatorNode & { readonly kind: Kind },
    context: OperatorContext,
  ) => Operator;
};

const FACTORIES: Factories = {
  calc,
  expand,
  unnest,
  correlate,
  limit,
  normalize,
  upsert,
  sort,
  over,
  union: (_, context) => union(context),
  fold: (_, context) => fold(context),
  match: matchRecognize,
  rank: topN,
  session: sessionWindows,
  'time-sort': timeSort,
  'group-aggregate': groupAggregate,
  'hash-aggregate': hashAggregate,
  'local-aggregate': localAggregate,
  'table-aggregate': tableAggregate,
  'count-window': countWindows,
  'window-assign': windowAssign,
  'window-aggregate': windowAggregate,
  'slice-aggregate': sliceAggregate,
  'hash-join': hashJoin,
  'stream-join': streamJoin,
  'window-join': windowJoin,
  'interval-join': intervalJoin,
  'temporal-join': temporalJoin,
  'latest-join': latestJoin,
  'lookup-join': lookupJoin,
  'loaded-join': loadedJoin,
};

export function createOperator(node: OperatorNode, context: OperatorContext): Operator {
  return (FACTORIES[node.kind] as (node: OperatorNode, context: OperatorContext) => Operator)(node, context);
}

import { DataTypes } from '@freshet/core';
import { isInteger } from '@freshet/core/internal';
import {
  type AggregateCall,
  type AggregateFunction,
  call,
  type Expr,
  findAggregateFunction,
  literal,
  resolveCall,
} from '@freshet/functions';
import { and } from '../expressions/logic.js';
import { BUCKET } from '../expressions/planner-functions.js';
import { isVolatile, ref, sameExprs } from '../expressions/references.js';
import { named, newColumn } from '../logical/build.js';
import type { AggregateNode, Plan } from '../logical/plan.js';
import { windowAmong } from '../logical/traits.js';
import { transformUp } from '../logical/traverse.js';

const INT = DataTypes.INT().notNull();
/** A bucket's sum of wider terms could overflow to NULL, which the total would then pass over. */
const WIDEST_SUMMED = 28;

function builtIn(name: string): AggregateFunction {
  return findAggregateFunction(name) as AggregateFunction;
}

/** The functions for a bucket and for the total, where they give just what the call gives. */
function phasesOf({ fn, args, type }: AggregateCall): readonly [AggregateFunction, AggregateFunction] | undefined {
  if (fn === builtIn('MIN') || fn === builtIn('MAX')) return [fn, fn];
  if (fn === builtIn('COUNT')) return [fn, builtIn('SUM0')];
  if (fn !== builtIn('SUM') && fn !== builtIn('SUM0')) return undefined;
  const term = args[0].type;
  if (!isInteger(term) && !(term.kind === 'DECIMAL' && term.precision <= WIDEST_SUMMED)) return undefined;
  return type.nullable ? [fn, fn] : [builtIn('SUM0'), builtIn('SUM0')];
}

function whyNotSplit({ input, keys, calls, countWindow }: AggregateNode): string | undefined {
  const window = windowAmong(
    input,
    keys.map(({ expr }) => expr),
  );
  if (countWindow || window?.shape.kind === 'SESSION') return 'its window is a session or a number of rows';
  const exprs = calls.flatMap(({ call }) => call.args);
  if ([...exprs, ...keys.map(({ expr }) => expr)].some(isVolatile)) return 'the result of one of its functions varies';
  const other = calls.find(({ call }) => !phasesOf(call));
  return other && `${other.call.fn.name} of that type cannot be put together from buckets`;
}

function split(node: AggregateNode, buckets: number): AggregateNode {
  const distinct = node.calls.flatMap(({ call }) => (call.distinct ? [call.args] : []));
  const sets = distinct.filter((args, i) => distinct.findIndex((other) => sameExprs(other, args)) === i);
  const bucketOf = (args: readonly Expr[]): Expr => call(BUCKET, [literal(buckets, INT), ...args], INT);
  // Each set of values has buckets of its own, so with several sets a row is repeated for each.
  const added = [newColumn('$set', INT), newColumn('$bucket', INT)];
  const repeats = sets.length > 1;
  const input: Plan = repeats
    ? { kind: 'expand', input: node.input, added, variants: sets.map((args, i) => [literal(i, INT), bucketOf(args)]) }
    : node.input;
  const bucketKeys = repeats ? added.map((it) => named(it.name, ref(it))) : [named('$bucket', bucketOf(sets[0]))];

  const keys = node.keys.map(({ column, expr }) => named(column.name, expr));
  const calls = node.calls.map(({ column, call }) => {
    const [fn, total] = phasesOf(call) as [AggregateFunction, AggregateFunction];
    const set = call.distinct ? sets.findIndex((args) => sameExprs(args, call.args)) : 0;
    const isOwnRow = resolveCall('=', [ref(added[0]), literal(set, INT)]);
    const filter = repeats && !fn.ignoresDuplicates ? and([isOwnRow, call.filter ?? []].flat()) : call.filter;
    const part = newColumn(column.name, call.type);
    return {
      inBucket: { column: part, call: { ...call, fn, filter } },
      overall: { column, call: { fn: total, args: [ref(part)], type: call.type, distinct: false } },
    };
  });
  return {
    ...node,
    input: {
      kind: 'aggregate',
      input,
      keys: [...keys, ...bucketKeys],
      calls: calls.map(({ inBucket }) => inBucket),
      standingGroups: [],
      ttl: node.ttl,
    },
    keys: node.keys.map(({ column }, i) => ({ column, expr: ref(keys[i].column) })),
    calls: calls.map(({ overall }) => overall),
  };
}

/** Aggregates a group's DISTINCT values in buckets, each a group of its own, and then adds the buckets up. */
export function splitDistinct(plan: Plan, buckets: number, warn: (message: string) => void): Plan {
  return transformUp(plan, (node) => {
    if (node.kind !== 'aggregate' || !node.calls.some(({ call }) => call.distinct)) return node;
    const obstacle = whyNotSplit(node);
    if (obstacle) warn(`A DISTINCT aggregate is not split: ${obstacle}.`);
    return obstacle ? node : split(node, buckets);
  });
}

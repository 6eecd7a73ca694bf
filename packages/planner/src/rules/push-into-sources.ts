import type { Filter } from '@freshet/core';
import { INTEGER_RANGES, isInteger } from '@freshet/core/internal';
import { compileExpr, type EvaluationContext, type Expr, input, Operators, symbol } from '@freshet/functions';
import { formatExpr } from '../expressions/format-expr.js';
import { and, comparisonOf, conjunctsOf, isCallOf, partition } from '../expressions/logic.js';
import { canFail, columnId, isVolatile, mapRefs, readsAny, readsOnly } from '../expressions/references.js';
import { filter } from '../logical/build.js';
import type { Plan, ScanNode } from '../logical/plan.js';
import { columnsOf, transformUp } from '../logical/traverse.js';

function rewriteFilteredScans(plan: Plan, rewrite: (scan: ScanNode, conditions: Expr[]) => Plan | undefined): Plan {
  return transformUp(plan, (node) =>
    node.kind === 'filter' && node.input.kind === 'scan'
      ? (rewrite(node.input, conjunctsOf(node.condition)) ?? node)
      : node,
  );
}

/** The scan's identity once its source has seen these conditions, by which it may skip rows even if it takes none. */
function narrowed(scan: ScanNode, conditions: readonly Expr[]): string | undefined {
  const nameOf = (id: number): string => JSON.stringify(columnsOf(scan).find((column) => column.id === id)?.name);
  return scan.identity && JSON.stringify([scan.identity, conditions.map((it) => formatExpr(it, nameOf))]);
}

/** Hands a source the conditions on its partition columns, so that it skips whole partitions. */
export function prunePartitions(plan: Plan, context: EvaluationContext): Plan {
  return rewriteFilteredScans(plan, (scan, conditions) => {
    const ids = scan.table.entry.definition.partitionKeys.map(
      (key) => scan.fields.find(({ column }) => column.name === key)?.column.id ?? -1,
    );
    const idSet = new Set(ids);
    const [taken, rest] = partition(
      conditions,
      (it) => readsAny(it, idSet) && readsOnly(it, idSet) && !isVolatile(it) && !canFail(it),
    );
    if (!scan.source.applyPartitionFilter || scan.partitionFilter || taken.length === 0) return undefined;
    const test = compileExpr(
      mapRefs(and(taken), ({ index, type }) => input(ids.indexOf(index), type)),
      context,
    );
    const source = scan.source.applyPartitionFilter((values) => test(values) === true);
    // It names its columns, since they may be pruned from the scan.
    const { partitionKeys } = scan.table.entry.definition;
    const partitionFilter = mapRefs(and(taken), ({ index }) => symbol(partitionKeys[ids.indexOf(index)]));
    return filter({ ...scan, source, identity: narrowed(scan, taken), partitionFilter }, rest);
  });
}

/** Offers a source the conditions that compare its fields with constants, and keeps those that it leaves. */
export function pushFiltersIntoSources(plan: Plan): Plan {
  return rewriteFilteredScans(plan, (scan, conditions) => {
    if (!scan.source.applyFilters || scan.eventTime || scan.pushedFilters.length > 0) return undefined;
    const offers = conditions.map((condition) => toFilter(condition, scan));
    const offered = offers.filter((offer) => offer !== undefined);
    if (offered.length === 0) return undefined;
    const { source, remaining } = scan.source.applyFilters(offered);
    // A source that returns filters of its own making has said nothing that can be trusted about ours.
    const taken = remaining.every((it) => offered.includes(it)) ? offered.filter((it) => !remaining.includes(it)) : [];
    const rest = conditions.filter((_, i) => !taken.includes(offers[i] as Filter));
    const identity = narrowed(scan, conditions);
    return filter({ ...scan, source, identity, pushedFilters: taken, offeredFilters: offered }, rest);
  });
}

function toFilter(condition: Expr, scan: ScanNode): Filter | undefined {
  const fieldOf = (expr: Expr): { column: string; type: Expr['type'] } | undefined => {
    const field = scan.table.fields[scan.fields.find(({ column }) => column.id === columnId(expr))?.index ?? -1];
    return field && { column: field.name, type: field.type };
  };
  const own = fieldOf(condition);
  if (own) return { kind: '=', ...own, value: true };
  if (condition.kind !== 'call') return undefined;
  const { args } = condition;
  if (isCallOf(condition, Operators.AND, Operators.OR, Operators.NOT)) {
    const filters = args.flatMap((arg) => toFilter(arg, scan) ?? []);
    if (filters.length < args.length) return undefined;
    if (condition.fn === Operators.NOT) return { kind: 'not', filter: filters[0] };
    return { kind: condition.fn === Operators.AND ? 'and' : 'or', filters };
  }
  const comparison = comparisonOf(
    condition,
    (side) => fieldOf(side) !== undefined,
    (side) => side.kind === 'literal',
  );
  const field = args.length > 0 ? fieldOf(comparison?.left ?? args[0]) : undefined;
  if (!field) return undefined;
  if (isCallOf(condition, Operators.IS_NULL)) return { kind: 'is-null', ...field };
  if (isCallOf(condition, Operators.IS_NOT_NULL)) return { kind: 'is-not-null', ...field };
  const constants = comparison ? [comparison.right] : args.slice(1);
  const values = constants.flatMap((it) => (it.kind === 'literal' && fits(it.value, field.type) ? [it.value] : []));
  if (values.length < constants.length) return undefined;
  if (comparison) return { kind: comparison.kind, ...field, value: values[0] };
  return isCallOf(condition, Operators.IN) ? { kind: 'in', ...field, values } : undefined;
}

function fits(value: unknown, type: Expr['type']): boolean {
  if (value === null || !isInteger(type)) return value !== null;
  const [least, most] = INTEGER_RANGES[type.kind];
  return (value as number) >= least && (value as number) <= most;
}

/** Tells a source how many rows are enough, when nothing between it and a LIMIT drops or orders rows. */
export function pushLimitsIntoSources(plan: Plan): Plan {
  const limited = (node: Plan, limit: number): Plan => {
    if (node.kind === 'project') return { ...node, input: limited(node.input, limit) };
    const takesIt =
      node.kind === 'scan' && node.source.applyLimit && (node.source.changelogMode ?? 'append') === 'append';
    return takesIt ? { ...node, limit } : node;
  };
  return transformUp(plan, (node) =>
    node.kind === 'sort' && node.order.length === 0 && node.limit < Infinity
      ? { ...node, input: limited(node.input, node.offset + node.limit) }
      : node,
  );
}

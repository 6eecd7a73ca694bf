import { type RuntimeMode, type Span, SqlError, ValidationError } from '@freshet/core';
import { withNullable } from '@freshet/core/internal';
import { type Expr, input } from '@freshet/functions';
import { conjunctsOf } from '../expressions/logic.js';
import { columnId, inliner, mapRefs, ref } from '../expressions/references.js';
import type { Column, Plan, ScanNode, SortKey } from '../logical/plan.js';
import { columnsOf } from '../logical/traverse.js';
import type { Calc, PhysicalNode, SinkTarget, SourceNode } from './nodes.js';
import type { StateIds } from './state-ids.js';

/** What the planning of one node needs from that of the whole. A physical node's rows hold its logical columns. */
export interface Builder {
  readonly mode: RuntimeMode;
  readonly stateIds: StateIds;
  build(plan: Plan, mode?: RuntimeMode): PhysicalNode;
  /** The node's line in `EXPLAIN`, under another name. */
  label(name: string, plan: Plan): string;
  nameOf(id: number): string;
  /** The paths into each ROW column that the plan reads. */
  nestedUse(id: number): readonly (readonly number[])[];
  deadLettersOf(scan: ScanNode): SinkTarget | undefined;
  /** How many threads are to read the scan. */
  threadsFor(scan: ScanNode, node: SourceNode): number;
}

export function refuse(reason: string, span: Span | undefined): never {
  throw span ? new SqlError(reason, span) : new ValidationError(reason);
}

/** The function that turns ids into positions among these columns. */
export function positioner(columns: readonly Column[]): (expr: Expr) => Expr {
  const positions = new Map(columns.map(({ id }, position) => [id, position]));
  return (expr) =>
    mapRefs(expr, ({ index, type }) => {
      const position = positions.get(index);
      if (position === undefined) throw new Error(`The plan reads column ${index}, which its input lacks.`);
      return input(position, type.nullable ? type : withNullable(type, columns[position].type.nullable));
    });
}

export function over(plan: Plan): (expr: Expr) => Expr {
  return positioner(columnsOf(plan));
}

export function positionOrder(order: readonly SortKey[], plan: Plan): SortKey[] {
  const position = over(plan);
  return order.map((key) => ({ ...key, expr: position(key.expr) }));
}

export function isIdentity(exprs: readonly Expr[], width: number): boolean {
  return exprs.length === width && exprs.every((expr, i) => columnId(expr) === i);
}

/** Filters and projects the rows of `node`, which hold `columns`. */
export function calcOver(
  node: PhysicalNode,
  columns: readonly Column[],
  conditions: readonly Expr[],
  exprs: readonly Expr[],
  label: string,
): PhysicalNode {
  const calc = toCalc(columns, conditions, exprs);
  if (!calc.exprs && conditions.length === 0) return node;
  return { kind: 'calc', inputs: [node], label, updating: node.updating, ...calc };
}

export function toCalc(columns: readonly Column[], conditions: readonly Expr[], exprs: readonly Expr[]): Calc {
  const position = positioner(columns);
  const positioned = exprs.map(position);
  return {
    conditions: conditions.map(position),
    exprs: isIdentity(positioned, columns.length) ? undefined : positioned,
  };
}

export interface PeeledPlan {
  /** The first node down that is no filter or projection. */
  readonly base: Plan;
  /** These are over the base's columns. */
  readonly conditions: readonly Expr[];
  readonly exprs: readonly Expr[];
  inline(expr: Expr): Expr;
}

export function peel(plan: Plan): PeeledPlan {
  const exprs = columnsOf(plan).map(ref);
  if (plan.kind !== 'project' && plan.kind !== 'filter')
    return { base: plan, conditions: [], exprs, inline: (expr) => expr };
  const below = peel(plan.input);
  if (plan.kind === 'filter') {
    return { ...below, conditions: [...below.conditions, ...conjunctsOf(plan.condition).map(below.inline)] };
  }
  const inlineItems = inliner(plan.items);
  const inline = (expr: Expr): Expr => below.inline(inlineItems(expr));
  return { ...below, exprs: exprs.map(inline), inline };
}

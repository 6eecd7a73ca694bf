import type { Expr } from '@freshet/functions';
import { and, conjunctsOf, partition } from '../expressions/logic.js';
import { callsUserFunction, canFail, inliner, isVolatile, readsOnly } from '../expressions/references.js';
import { isOvergrown } from '../limits.js';
import { filter, kept } from '../logical/build.js';
import type { JoinNode, JoinType, NamedExpr, Plan, TemporalJoinNode } from '../logical/plan.js';
import { columnsOf, idsOf, mapInputs } from '../logical/traverse.js';
import { rejectsNulls } from './rejects-nulls.js';

/** Moves each condition as close to the tables as it can go. One that reads both sides of a join becomes part of it. */
export function pushFilters(plan: Plan): Plan {
  return push(plan, []);
}

function push(plan: Plan, conditions: readonly Expr[]): Plan {
  if (plan.kind === 'filter') return push(plan.input, [...conjunctsOf(plan.condition), ...conditions]);
  const [fixed, movable] = partition(conditions, isVolatile);
  if (plan.kind === 'join' || plan.kind === 'temporal-join') return filter(pushIntoJoin(plan, movable), fixed);
  if (plan.kind === 'union') {
    const pushed = mapInputs(plan, (input, i) => {
      const items = plan.columns.map((column, at) => ({ column, expr: plan.sources[i][at] }));
      return push(input, movable.map(inliner(items)));
    });
    return filter(pushed, fixed);
  }
  const passing = passingColumns(plan);
  const inline = inliner(passing ?? []);
  const ids = new Set(passing?.map(({ column }) => column.id));
  // Where a node drops rows, a condition that can fail must not meet them.
  const keepsRows =
    plan.kind === 'project' || plan.kind === 'aggregate' || plan.kind === 'sort' || plan.kind === 'over';
  const [below, above] = partition(
    movable,
    (it) => passing !== undefined && readsOnly(it, ids) && (keepsRows || !canFail(it)) && !isOvergrown(it, inline(it)),
  );
  return filter(
    mapInputs(plan, (input) => push(input, below.map(inline))),
    [...above, ...fixed],
  );
}

/** A user's function may be costly, or count its calls. */
function canRepeat({ expr }: NamedExpr): boolean {
  return !isVolatile(expr) && !callsUserFunction(expr);
}

/** The columns on which a condition means the same below the node, each with what it is there. */
function passingColumns(plan: Plan): readonly NamedExpr[] | undefined {
  const same = (exprs: readonly Expr[]): NamedExpr[] =>
    exprs.flatMap((expr) =>
      expr.kind === 'input' ? [{ column: { id: expr.index, name: '', type: expr.type }, expr }] : [],
    );
  const all = (input: Plan): NamedExpr[] => columnsOf(input).map(kept);
  switch (plan.kind) {
    case 'project':
      return plan.items.filter(canRepeat);
    case 'aggregate':
      return plan.standingGroups.length > 0 ? undefined : plan.keys.filter(canRepeat);
    case 'normalize':
      return same(plan.keys);
    case 'over':
    case 'rank':
      return same(plan.partition);
    case 'window':
      return plan.shape.kind === 'SESSION' ? same(plan.partition) : all(plan.input);
    case 'expand':
    case 'unnest':
      return all(plan.input);
    case 'sort':
      return plan.offset === 0 && plan.limit === Infinity ? all(plan.input) : undefined;
    default:
      return undefined;
  }
}

/** An outer join whose padded rows are all filtered out is an inner one on that side. */
function narrowedType(join: JoinNode | TemporalJoinNode, conditions: readonly Expr[]): JoinType {
  const dropsPadding = (side: Plan): boolean => conditions.some((condition) => rejectsNulls(condition, idsOf(side)));
  if (join.type !== 'left' && join.type !== 'right' && join.type !== 'full') return join.type;
  const keepsLeft = join.type !== 'right' && !dropsPadding(join.right);
  const keepsRight = join.type !== 'left' && !dropsPadding(join.left);
  if (keepsLeft) return keepsRight ? 'full' : 'left';
  return keepsRight ? 'right' : 'inner';
}

function pushIntoJoin(join: JoinNode | TemporalJoinNode, conditions: readonly Expr[]): Plan {
  const type = narrowedType(join, conditions);
  const sides = [idsOf(join.left), idsOf(join.right)];
  const pushed: Expr[][] = [[], []];
  const sink = (candidates: readonly Expr[], allowed: readonly boolean[]): Expr[] =>
    candidates.filter((condition) => {
      const side = sides.findIndex((ids, i) => allowed[i] && readsOnly(condition, ids));
      if (side < 0 || canFail(condition) || isVolatile(condition)) return true;
      pushed[side].push(condition);
      return false;
    });
  const keepsLeft = type === 'left' || type === 'full' || type === 'anti' || type === 'mark';
  const keepsRight = type === 'right' || type === 'full';
  const own = [...conjunctsOf(join.condition), ...(type === 'inner' ? conditions : [])];
  const on = sink(own, [!keepsLeft, !keepsRight]);
  const above = type === 'inner' ? [] : sink(conditions, [!keepsRight, type === 'right']);
  const rebuilt = { ...join, type, condition: and(on) } as typeof join;
  return filter(
    mapInputs(rebuilt, (input, side) => push(input, pushed[side])),
    above,
  );
}

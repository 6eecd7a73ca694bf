import type { Expr } from '@freshet/functions';
import { MAX_DEPTH } from '@freshet/sql';
import { forEachRef, inliner, isVolatile } from '../expressions/references.js';
import { sizeOf } from '../limits.js';
import type { Plan, ProjectNode } from '../logical/plan.js';
import { exprsOf, mapExprs, transformUp } from '../logical/traverse.js';

/** Writes a projection into the node that reads it, so that no row is built in between. */
export function mergeProjections(plan: Plan): Plan {
  return transformUp(plan, (node) => {
    const ownsItsColumns = node.kind === 'project' || node.kind === 'aggregate' || node.kind === 'output';
    if (!ownsItsColumns || node.input.kind !== 'project' || repeatsWork(node, node.input)) return node;
    const merged = { ...mapExprs(node, inliner(node.input.items)), input: node.input.input };
    return depthOf(merged) > Math.max(MAX_DEPTH, depthOf(node), depthOf(node.input)) ? node : merged;
  });
}

function depthOf(node: Plan): number {
  return exprsOf(node).reduce((deepest, expr) => Math.max(deepest, sizeOf(expr).depth), 0);
}

function isCheap(expr: Expr): boolean {
  return expr.kind === 'field' ? isCheap(expr.row) : expr.kind !== 'call';
}

function repeatsWork(reader: Plan, projection: ProjectNode): boolean {
  const reads = new Map<number, number>();
  for (const expr of exprsOf(reader)) forEachRef(expr, (id) => reads.set(id, (reads.get(id) ?? 0) + 1));
  return projection.items.some(({ column, expr }) => {
    const count = reads.get(column.id) ?? 0;
    // An aggregate evaluates its arguments again to retract them.
    return (count > 1 && !isCheap(expr)) || (count > 0 && reader.kind === 'aggregate' && isVolatile(expr));
  });
}

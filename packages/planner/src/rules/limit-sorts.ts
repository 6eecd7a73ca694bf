import type { Plan } from '../logical/plan.js';
import { transformUp } from '../logical/traverse.js';

/** Gives this limit to an `ORDER BY` that has neither a limit nor an offset. One that is not positive means none. */
export function limitSorts(plan: Plan, limit: number): Plan {
  if (limit <= 0) return plan;
  return transformUp(plan, (node) =>
    node.kind === 'sort' && node.order.length > 0 && node.limit === Infinity && node.offset === 0
      ? { ...node, limit }
      : node,
  );
}

import { type Expr, Operators } from '@freshet/functions';
import { and, conjunctsOf, disjunctsOf, isCallOf, or } from '../expressions/logic.js';
import { callsUserFunction, canFail, isVolatile, readsAny, readsOnly } from '../expressions/references.js';
import { filter } from '../logical/build.js';
import type { Plan } from '../logical/plan.js';
import { idsOf, mapInputs } from '../logical/traverse.js';
import { pushFilters } from './push-filters.js';

/**
 * Where each branch of an OR in an inner join asks something of one side, that side gets the OR of those demands as a
 * filter. The join keeps its own condition.
 */
export function deriveFilters(plan: Plan): Plan {
  const isInner = plan.kind === 'join' && (plan.type === 'inner' || plan.type === 'semi');
  const choices = isInner ? conjunctsOf(plan.condition).filter((it) => isCallOf(it, Operators.OR)) : [];
  return mapInputs(plan, (input) => {
    const implied = choices.flatMap((choice) => impliedFor(choice, idsOf(input)));
    return deriveFilters(implied.length > 0 ? pushFilters(filter(input, implied)) : input);
  });
}

function impliedFor(choice: Expr, ids: ReadonlySet<number>): Expr[] {
  const canCopy = (term: Expr): boolean =>
    readsAny(term, ids) && readsOnly(term, ids) && !canFail(term) && !isVolatile(term) && !callsUserFunction(term);
  const demands = disjunctsOf(choice).map((branch) => conjunctsOf(branch).filter(canCopy));
  return demands.every((terms) => terms.length > 0) ? [or(demands.map(and))] : [];
}

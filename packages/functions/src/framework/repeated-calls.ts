import { formatType } from '@freshet/core';
import type { Expr } from './expr.js';

function operandsOf(expr: Expr): readonly Expr[] {
  if (expr.kind === 'call') return expr.args;
  return expr.kind === 'field' ? [expr.row] : [];
}

/** Numbers expressions so that those which are written alike, and give the same each time, get the same number. */
function numberer(): (expr: Expr) => number {
  const numbers = new Map<unknown, number>();
  const numberOf = (key: unknown): number => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
  const known = new Map<Expr, number>();
  const describe = (expr: Expr): unknown => {
    const operands = operandsOf(expr).map(visit).join();
    switch (expr.kind) {
      case 'input':
      case 'field':
        return `${expr.kind} ${expr.index} ${operands}`;
      case 'symbol':
        return `symbol ${expr.name}`;
      case 'literal': {
        const { value } = expr;
        const text = typeof value === 'object' ? numberOf(value) : Object.is(value, -0) ? '-0' : value;
        return `literal ${formatType(expr.type)} ${typeof value} ${text}`;
      }
      case 'call':
        return `call ${numberOf(expr.fn)} ${formatType(expr.type)} ${operands}`;
    }
  };
  const varying = new Set<Expr>();
  const visit = (expr: Expr): number => {
    const number = known.get(expr) ?? numberOf(describe(expr));
    known.set(expr, number);
    const varies = expr.kind === 'call' && (expr.fn.volatile || expr.fn.user !== undefined);
    if (varies || operandsOf(expr).some((operand) => varying.has(operand))) varying.add(expr);
    return varying.has(expr) ? -1 : number;
  };
  return visit;
}

/**
 * The calls that stand more than once among some expressions, with a number for each that its equals share.
 * Tests are left out, being mostly cheaper to repeat than to remember, and so is all that involves a user's function.
 */
export function repeatedCalls(exprs: readonly Expr[]): Map<Expr, number> {
  const numberOf = numberer();
  const uses = new Map<number, Expr[]>();
  const visit = (expr: Expr): void => {
    const number = expr.kind === 'call' && expr.type.kind !== 'BOOLEAN' ? numberOf(expr) : -1;
    if (number >= 0) (uses.get(number) ?? uses.set(number, []).get(number))?.push(expr);
    operandsOf(expr).forEach(visit);
  };
  exprs.forEach(visit);
  return new Map([...uses].flatMap(([number, alike]) => (alike.length > 1 ? alike.map((it) => [it, number]) : [])));
}

import { DataTypes } from '@freshet/core';
import { typeName } from '@freshet/core/internal';
import {
  bytesLiteral,
  castExpr,
  coerce,
  type Expr,
  findScalarFunction,
  functionNames,
  intervalLiteral,
  literal,
  numberLiteral,
  Operators,
  resolveCall,
  stringLiteral,
  symbol,
  timeLiteral,
} from '@freshet/functions';
import type { Call, Case, Expression } from '@freshet/sql';
import { or } from '../expressions/logic.js';
import { CURRENT_WATERMARK, PROCTIME } from '../expressions/planner-functions.js';
import { MOST_ARGUMENTS, MOST_EXPRESSION_PARTS, MOST_TYPE_PARTS, partsOfType, sizeOf } from '../limits.js';
import { bindAggregate, bindGroupingCall, isGroupingCall } from './bind-aggregate.js';
import { bindOver, OVER_ONLY_FUNCTIONS } from './bind-over.js';
import { bindSubquery } from './bind-subquery.js';
import {
  bindUserScalar,
  findAggregate,
  findUserFunction,
  functionNotFound,
  refuseAggregateParts,
} from './bind-user-call.js';
import { at, fail } from './context.js';
import { fieldOf, resolvePath, type Scope, unknownColumn } from './scope.js';

const TIME_FUNCTIONS = [PROCTIME, CURRENT_WATERMARK];
/** These take a list of any length. Other calls become calls of JavaScript, whose arguments lie on the stack. */
const LISTS = /^((NOT )?IN|AND|OR|ARRAY|MAP|MULTISET|ROW)$/;
const CURRENT_DATABASE = 'CURRENT_DATABASE';

/** Those in the registry, and those that need the binder. */
export function allFunctionNames(): string[] {
  return [...functionNames(), ...OVER_ONLY_FUNCTIONS, ...TIME_FUNCTIONS.map(({ name }) => name), CURRENT_DATABASE];
}

const NULL: Expr = literal(null, DataTypes.NULL());

export function bindExpression(node: Expression, scope: Scope): Expr {
  const bind = (): Expr => scope.intercept?.(node, scope) ?? at(node, () => bindNode(node, scope));
  const expr = scope.grouping ? scope.grouping.asKeyIfOne(bind) : bind();
  if (partsOfType(expr.type) > MOST_TYPE_PARTS)
    fail('The type of this expression has more than 1,000,000 fields in all. Nest fewer rows.', node);
  if (sizeOf(expr).parts <= MOST_EXPRESSION_PARTS) return expr;
  return fail(
    'This expression has more than 2,000,000 parts, as NULLIF and CASE repeat their operand. Name the operand in a subquery.',
    node,
  );
}

export function bindCondition(node: Expression, scope: Scope): Expr {
  const condition = bindExpression(node, scope);
  if (condition.type.kind === 'BOOLEAN' || condition.type.kind === 'NULL')
    return coerce(condition, DataTypes.BOOLEAN());
  return fail(
    `${scope.clause} needs a condition, and this is of type ${typeName(condition.type)}. Compare it with something.`,
    node,
  );
}

function bindNode(node: Expression, scope: Scope): Expr {
  switch (node.kind) {
    case 'identifier':
      return (
        resolvePath(scope, node.parts) ??
        bindBareFunction(node.parts[0].value, node.parts.length) ??
        unknownColumn(scope, node.parts)
      );
    case 'field':
      return fieldOf(bindExpression(node.operand, scope), node.field);
    case 'null':
      return NULL;
    case 'boolean':
      return literal(node.value, DataTypes.BOOLEAN());
    case 'number':
      return numberLiteral(node.text);
    case 'string':
      return stringLiteral(node.value);
    case 'bytes':
      return bytesLiteral(node.value);
    case 'temporal':
      return timeLiteral(node.type, node.text);
    case 'interval':
      return intervalLiteral(node.negative, node.text, node.startUnit, node.endUnit);
    case 'symbol':
      return symbol(node.value);
    case 'parameter':
      return (
        scope.context.parameters[node.index] ??
        fail(`Parameter ${node.index + 1} has no value. Pass one for each ?.`, node)
      );
    case 'cast':
      return castExpr(bindExpression(node.operand, scope), node.type, node.safe ? 'try' : 'cast');
    case 'case':
      return bindCase(node, scope);
    case 'call':
      return bindCall(node, scope);
    case 'subquery':
    case 'exists':
    case 'inSubquery':
    case 'quantified':
      return bindSubquery(node, scope);
    case 'star':
      return fail('* can stand only in a select list or in COUNT(*). Name a column.', node);
    case 'tableArgument':
    case 'descriptor':
    case 'default':
      return fail('This can only be the argument of a window function in FROM.', node);
  }
}

function bindBareFunction(name: string, parts: number): Expr | undefined {
  return parts === 1 && name.toUpperCase() === 'PI' ? resolveCall('PI', []) : undefined;
}

function bindCase({ operand, branches, otherwise }: Case, scope: Scope): Expr {
  const subject = operand && bindExpression(operand, scope);
  const test = (when: Expression): Expr =>
    subject
      ? at(when, () => resolveCall(Operators.EQUALS, [subject, bindExpression(when, scope)]))
      : bindCondition(when, scope);
  const args = branches.flatMap(({ when, result }) => [or(when.map(test)), bindExpression(result, scope)]);
  return resolveCall(Operators.CASE, [...args, otherwise ? bindExpression(otherwise, scope) : NULL]);
}

function bindCall(node: Call, scope: Scope): Expr {
  const name = node.name.toUpperCase();
  const own = findUserFunction(node, scope.context, 'expression');
  if (node.qualifier && !own) functionNotFound(node, scope.context, []);
  if (node.argNames) fail(`${name} takes its arguments by position. Remove the names.`, node);
  if (node.semantics) fail(`${node.semantics} has a meaning only in MATCH_RECOGNIZE. Remove it.`, node);
  if (node.over) return bindOver(node, node.over, scope);
  const aggregate = findAggregate(node, scope.context);
  if (aggregate) return bindAggregate(node, aggregate, scope);
  if (own) return bindUserScalar(node, own, scope);
  if (OVER_ONLY_FUNCTIONS.includes(name)) fail(`${name} needs a window. Add OVER (PARTITION BY … ORDER BY …).`, node);
  if (isGroupingCall(name)) return bindGroupingCall(node, scope);
  if (name === CURRENT_DATABASE && node.args.length === 0)
    return literal(scope.context.namespace.database, DataTypes.STRING());
  const fn =
    TIME_FUNCTIONS.find((it) => it.name === name) ??
    findScalarFunction(name) ??
    functionNotFound(node, scope.context, allFunctionNames());
  refuseAggregateParts(node, name);
  if (node.args.length > MOST_ARGUMENTS && !LISTS.test(name))
    fail(`${name} has more than 30,000 arguments. Split them among several calls.`, node);
  const args = node.args.map((arg) => bindExpression(arg, scope));
  // The type after RETURNING goes to the function as a NULL of that type.
  return resolveCall(fn, node.returning ? [...args, literal(null, node.returning)] : args);
}

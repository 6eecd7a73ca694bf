import { type DataType, ValidationError } from '@freshet/core';
import { typeName, withNullable } from '@freshet/core/internal';
import { coerce } from '../casts/cast.js';
import { type Expr, literal } from '../framework/expr.js';
import { applyFunction } from '../framework/resolve.js';
import type { ScalarFunction } from '../framework/scalar-function.js';
import { matchArguments, Param, repeated } from '../framework/signature.js';
import { sortsCode } from '../operators/comparable.js';
import { EQUALS } from '../operators/comparison.js';
import { commonType, isOrderable } from '../types/common-type.js';

/** Casts alternatives to their common type. */
function unify(what: string, alternatives: readonly Expr[]): { type: DataType; args: Expr[] } {
  const type = commonType(alternatives.map((arg) => arg.type));
  if (!type) {
    const names = new Set(alternatives.filter((arg) => arg.type.kind !== 'NULL').map((arg) => typeName(arg.type)));
    throw new ValidationError(`The ${what} have no common type: ${[...names].join(', ')}. CAST them to one type.`);
  }
  const args = alternatives.map((arg) => coerce(arg, type));
  return {
    type: withNullable(
      type,
      args.some((arg) => arg.type.nullable),
    ),
    args,
  };
}

/** Its arguments are (when, then, when, then, …, else). */
export const CASE: ScalarFunction = {
  name: 'CASE',
  signatures: [
    'CASE WHEN condition THEN result … [ELSE result] END',
    'CASE value WHEN value, … THEN result … [ELSE result] END',
  ],
  doc: 'The result of the first branch that holds, or else NULL. No other result is evaluated.',
  examples: [{ sql: "CASE WHEN 1 > 2 THEN 'a' WHEN 2 > 1 THEN 'b' END", result: 'b' }],
  handlesNulls: true,
  resolve(given) {
    if (given.length % 2 === 0) return undefined;
    const isCondition = (i: number): boolean => i % 2 === 0 && i < given.length - 1;
    const results = unify(
      'results',
      given.filter((_, i) => !isCondition(i)),
    );
    const args = given.map((arg, i) => (isCondition(i) ? asCondition(arg) : results.args[Math.floor(i / 2)]));
    return { type: results.type, args };
  },
  code(args, _call, compiler) {
    if (args.length <= LONGEST_CHAIN + 1) return chainCode(args);
    // No value is undefined, so that can say that no branch of a part holds.
    const [result, parts] = [compiler.temporary(), [] as string[]];
    for (let at = 0; at < args.length - 1; at += LONGEST_CHAIN) {
      const branches = args.slice(at, Math.min(at + LONGEST_CHAIN, args.length - 1));
      parts.push(`(${result} = ${chainCode([...branches, 'undefined'])}) !== undefined`, result);
    }
    return chainCode([...parts, args[args.length - 1]]);
  },
};

/** In conditions and results. V8 compiles a chain of them by recursion. */
const LONGEST_CHAIN = 1000;

function chainCode(args: readonly string[]): string {
  return args.map((arg, i) => (i === args.length - 1 ? arg : `${arg} ${i % 2 === 0 ? '?' : ':'} `)).join('');
}

function asCondition(arg: Expr): Expr {
  const condition = Param.boolean.accept(arg);
  if (condition) return condition;
  throw new ValidationError(`A condition must be BOOLEAN, not ${typeName(arg.type)}. Compare the value, as in x <> 0.`);
}

export const IF: ScalarFunction = {
  name: 'IF',
  signatures: ['IF(condition, value, otherwise)'],
  doc: 'The value if the condition is TRUE, and otherwise the last argument.',
  examples: [{ sql: "IF(5 > 3, 'yes', 'no')", result: 'yes' }],
  resolve: (args) => (args.length === 3 ? applyFunction(CASE, args) : undefined),
};

export const COALESCE: ScalarFunction = {
  name: 'COALESCE',
  signatures: ['COALESCE(value, …)'],
  doc: 'The first value that is not NULL. Later ones are not evaluated.',
  examples: [{ sql: 'COALESCE(NULL, 2, 3)', result: '2' }],
  handlesNulls: true,
  resolve(given) {
    if (!matchArguments(given, [repeated(Param.any)])) return undefined;
    const { type, args } = unify('values', given);
    return {
      type: withNullable(
        type,
        args.every((arg) => arg.type.nullable),
      ),
      args,
    };
  },
  code: (args) => args.join(' ?? '),
};

export const IFNULL: ScalarFunction = {
  name: 'IFNULL',
  signatures: ['IFNULL(value, replacement)'],
  doc: 'The value, or the replacement if the value is NULL.',
  examples: [{ sql: "IFNULL(CAST(NULL AS STRING), 'none')", result: 'none' }],
  resolve: (args) => (args.length === 2 ? applyFunction(COALESCE, args) : undefined),
};

export const NULLIF: ScalarFunction = {
  name: 'NULLIF',
  signatures: ['NULLIF(value, unwanted)'],
  doc: 'NULL if the two are equal, and otherwise the first.',
  examples: [
    { sql: 'NULLIF(5, 5)', result: null },
    { sql: 'NULLIF(5, 0)', result: '5' },
  ],
  resolve(args) {
    if (args.length !== 2 || !EQUALS.resolve(args)) return undefined;
    return applyFunction(CASE, [applyFunction(EQUALS, args), literal(null, args[0].type), args[0]]);
  },
};

function extreme(name: string, operator: '<' | '>', result: string): ScalarFunction {
  return {
    name,
    signatures: [`${name}(value, …)`],
    doc: `The ${name.toLowerCase()} of the values. NULL if any is NULL.`,
    examples: [{ sql: `${name}(2, 7, -1)`, result }],
    resolve: (args) =>
      args.length > 0 && args.every((arg) => isOrderable(arg.type)) ? unify('values', args) : undefined,
    code([first, ...rest], call, compiler) {
      const best = compiler.temporary();
      const steps = rest.map(
        (arg) => `${best} = ${sortsCode(arg, operator, best, call.type, compiler)} ? ${arg} : ${best}`,
      );
      return [`${best} = ${first}`, ...steps].join(', ');
    },
  };
}

export const GREATEST = extreme('GREATEST', '>', '7');
export const LEAST = extreme('LEAST', '<', '-1');

import { type DataType, DataTypes, type Exact } from '@freshet/core';
import {
  addExact,
  divideHalfUp,
  isFloating,
  isInteger,
  MAX_DECIMAL_PRECISION,
  rescale,
  subtractExact,
} from '@freshet/core/internal';
import { fitDecimal } from '../casts/to-number.js';
import type { Accumulator, AggregateCall, AggregateFunction } from '../framework/aggregate-function.js';
import type { Expr } from '../framework/expr.js';
import type { ExprCompiler } from '../framework/expr-compiler.js';
import { optional, Param, repeated, signature } from '../framework/signature.js';
import { divideTruncating, wrapInteger } from '../numbers/integers.js';
import { asDecimal, LEAST_KEPT_SCALE } from '../types/decimal-types.js';
import { cannotRetract, type Reducer, reducing, skippingNulls } from './accumulators.js';
import { addWide } from './wide-sum.js';

export const COUNTER: Accumulator = {
  initial: ['0'],
  add: ([count]) => `${count}++;`,
  retract: ([count]) => `${count}--;`,
  merge: ([count], [other]) => `${count} += ${other};`,
  result: ([count]) => count,
};

export const COUNT: AggregateFunction = {
  name: 'COUNT',
  signatures: ['COUNT(*)', 'COUNT([DISTINCT] value, …)'],
  doc: 'The number of rows, or of those in which no argument is NULL.',
  examples: [{ sql: 'SELECT COUNT(DISTINCT x) FROM (VALUES (1), (1), (2), (NULL)) AS t (x)', result: '2' }],
  hasEmptyValue: true,
  resolve: signature([optional(repeated(Param.any))], DataTypes.BIGINT().notNull()),
  accumulator: (call) => skippingNulls(call, COUNTER),
};

/** The high and low parts of the finite values' sum, then counts of each infinity. NaN counts as both. */
const RETRACTABLE_DOUBLES: Reducer<number[]> = {
  create: () => [0, 0, 0, 0],
  change(sums, sign, value: number) {
    if (Number.isFinite(value)) addWide(sums, 0, sign * value);
    else {
      if (!(value < 0)) sums[2] += sign;
      if (!(value > 0)) sums[3] += sign;
    }
  },
  merge(sums, other) {
    addWide(sums, 0, other[0], other[1]);
    sums[2] += other[2];
    sums[3] += other[3];
  },
  result: (sums) => sums[0] + (sums[2] > 0 ? Infinity : 0) + (sums[3] > 0 ? -Infinity : 0),
};

/** A sum in one slot. Exact sums never overflow, so that the order of rows and retractions cannot matter. */
function total(type: DataType, retracts: boolean, compiler: ExprCompiler): Accumulator {
  if (isFloating(type) && retracts) return reducing(RETRACTABLE_DOUBLES, compiler);
  const add: Accumulator['add'] = ([sum], [value]) => {
    if (type.kind === 'DOUBLE') return `${sum} += ${value};`;
    if (type.kind === 'FLOAT') return `${sum} = Math.fround(${sum} + ${value});`;
    return `${sum} = ${compiler.bind(addExact)}(${sum}, ${value});`;
  };
  const subtract: Accumulator['retract'] = ([sum], [value]) =>
    `${sum} = ${compiler.bind(subtractExact)}(${sum}, ${value});`;
  return { initial: ['0'], add, retract: retracts ? subtract : cannotRetract, merge: add, result: ([sum]) => sum };
}

/** A count of the values and their sum, from which `result` makes the answer. */
function counted(call: AggregateCall, sum: Accumulator, result: (sum: string, count: string) => string): Accumulator {
  return skippingNulls(call, {
    initial: [...COUNTER.initial, ...sum.initial],
    add: (slots, args) => `${COUNTER.add(slots, args)} ${sum.add(slots.slice(1), args)}`,
    retract: (slots, args) => `${COUNTER.retract(slots, args)} ${sum.retract(slots.slice(1), args)}`,
    merge: (slots, other) => `${COUNTER.merge(slots, other)} ${sum.merge(slots.slice(1), other.slice(1))}`,
    result: ([count, ...slots]) =>
      `${count} > 0 ? ${result(sum.result(slots), count)} : ${call.fn.hasEmptyValue ? 0 : null}`,
  });
}

/** A DECIMAL result has 38 digits, and is NULL if it needs more; other types stay. */
export function widenedType([{ type }]: readonly Expr[], leastScale: number): DataType {
  return type.kind === 'DECIMAL' ? DataTypes.DECIMAL(MAX_DECIMAL_PRECISION, Math.max(type.scale, leastScale)) : type;
}

function sumsFloats({ type }: AggregateCall): boolean {
  return isFloating(type);
}

function sumAccumulator(call: AggregateCall, retracts: boolean, compiler: ExprCompiler): Accumulator {
  const { type } = call;
  return counted(call, total(type, retracts, compiler), (sum) => {
    if (isInteger(type)) return `${compiler.bind(wrapInteger)}(${sum}, '${type.kind}')`;
    if (type.kind === 'DECIMAL') return `${compiler.bind(fitDecimal)}(${sum}, 0, ${type.precision}, 0)`;
    return type.kind === 'FLOAT' ? `Math.fround(${sum})` : sum;
  });
}

export const SUM: AggregateFunction = {
  name: 'SUM',
  signatures: ['SUM([DISTINCT] number)'],
  doc: 'The sum of the values that are not NULL. Integers wrap around in their own type: CAST them to BIGINT for room.',
  examples: [{ sql: 'SELECT SUM(x) FROM (VALUES (1.5), (2.0), (NULL)) AS t (x)', result: '3.5' }],
  resolve: signature([Param.numeric], (args) => widenedType(args, 0)),
  rounds: sumsFloats,
  accumulator: sumAccumulator,
};

export const SUM0: AggregateFunction = {
  name: 'SUM0',
  aliases: ['$SUM0'],
  signatures: ['SUM0([DISTINCT] number)'],
  doc: 'As SUM, but 0 where there are no values.',
  examples: [{ sql: 'SELECT SUM0(x) FROM (VALUES (CAST(NULL AS INT))) AS t (x)', result: '0' }],
  hasEmptyValue: true,
  resolve: signature([Param.numeric], (args) => ({
    ...widenedType(args, 0),
    nullable: args[0].type.kind === 'DECIMAL',
  })),
  rounds: sumsFloats,
  accumulator: sumAccumulator,
};

export const AVG: AggregateFunction = {
  name: 'AVG',
  signatures: ['AVG([DISTINCT] number)'],
  doc: 'The mean of the values that are not NULL. That of integers is an integer, without its fraction.',
  examples: [{ sql: 'SELECT AVG(x) FROM (VALUES (1.0), (2.0)) AS t (x)', result: '1.500000' }],
  resolve: signature([Param.numeric], (args) => widenedType(args, LEAST_KEPT_SCALE)),
  rounds: sumsFloats,
  accumulator(call, retracts, compiler) {
    const { type } = call;
    return counted(call, total(isFloating(type) ? DataTypes.DOUBLE() : type, retracts, compiler), (sum, count) => {
      if (isInteger(type)) return `${compiler.bind(divideTruncating)}(${sum}, ${count})`;
      if (type.kind !== 'DECIMAL') return `${type.kind === 'FLOAT' ? 'Math.fround' : ''}(${sum} / ${count})`;
      const { scale } = asDecimal(call.args[0].type);
      const mean = (unscaled: Exact, rows: number): Exact | null =>
        fitDecimal(divideHalfUp(rescale(unscaled, scale, type.scale), rows), 0, type.precision, 0);
      return `${compiler.bind(mean)}(${sum}, ${count})`;
    });
  },
};

import { DataError, type DataType, DataTypes, type Exact } from '@freshet/core';
import {
  addExact,
  floorMod,
  isInterval,
  isNumeric,
  MILLIS_PER_DAY,
  multiplyExact,
  timeToMillis,
  unitsPerMilli,
} from '@freshet/core/internal';
import { typeOfFirst } from '../collections/element-types.js';
import type { CallExpr, Expr } from '../framework/expr.js';
import type { ExprCompiler } from '../framework/expr-compiler.js';
import { applyFunction } from '../framework/resolve.js';
import type { ScalarFunction } from '../framework/scalar-function.js';
import { family, Param, signature, type TypeRule } from '../framework/signature.js';
import { addMonths, dayOf, isTimePoint, precisionOf, timePoint } from './units.js';

type Sign = '+' | '-';

function shiftByMillis(value: Exact, millis: number, units: number): Exact {
  return addExact(value, multiplyExact(millis, units));
}

function shiftTimeOfDay(value: number, millis: number, units: number): number {
  return floorMod(value + (millis % MILLIS_PER_DAY) * units, MILLIS_PER_DAY * units);
}

/** As in Flink, the months of a TIMESTAMP_LTZ are those of UTC. */
function shiftByMonths(value: Exact, months: number, precision: number): Exact {
  const days = dayOf(timeToMillis(value, precision));
  return shiftByMillis(value, (addMonths(days, months) - days) * MILLIS_PER_DAY, unitsPerMilli(precision));
}

function dayTimeCode(sign: Sign, [time, interval]: readonly string[], call: CallExpr, compiler: ExprCompiler): string {
  const amount = call.args[1];
  const millis = amount.kind === 'literal' && typeof amount.value === 'number' ? interval : `Number(${interval})`;
  const units = unitsPerMilli(precisionOf(call.type));
  if (call.type.kind === 'DATE') return `${time} ${sign} Math.trunc(${millis} / ${MILLIS_PER_DAY})`;
  if (call.type.kind !== 'TIME' && units === 1) return `${time} ${sign} ${millis}`;
  const shift = call.type.kind === 'TIME' ? shiftTimeOfDay : shiftByMillis;
  return `${compiler.bind(shift)}(${time}, 0 ${sign} ${millis}, ${units})`;
}

function monthsCode(sign: Sign, [time, months]: readonly string[], call: CallExpr, compiler: ExprCompiler): string {
  if (call.type.kind === 'TIME') return time;
  if (call.type.kind === 'DATE') return `${compiler.bind(addMonths)}(${time}, 0 ${sign} ${months})`;
  return `${compiler.bind(shiftByMonths)}(${time}, 0 ${sign} ${months}, ${precisionOf(call.type)})`;
}

function shifting(sign: Sign, interval: DataType, code: typeof dayTimeCode): ScalarFunction {
  return {
    name: sign,
    signatures: [`time ${sign} interval`],
    doc: 'Moves a date, time or timestamp by an interval.',
    examples: [],
    resolve: signature([timePoint, family((type) => type.kind === interval.kind, interval)], typeOfFirst),
    code: (args, call, compiler) => code(sign, args, call, compiler),
  };
}

/** A date, time or timestamp, then a day-time interval. */
export const TimeArithmetic: { readonly PLUS: ScalarFunction; readonly MINUS: ScalarFunction } = {
  PLUS: shifting('+', DataTypes.INTERVAL_DAY_TIME(), dayTimeCode),
  MINUS: shifting('-', DataTypes.INTERVAL_DAY_TIME(), dayTimeCode),
};

export const MonthArithmetic = {
  PLUS: shifting('+', DataTypes.INTERVAL_YEAR_MONTH(), monthsCode),
  MINUS: shifting('-', DataTypes.INTERVAL_YEAR_MONTH(), monthsCode),
};

/** The longest intervals, in months and in milliseconds, keep every time that they are added to exact. */
const LONGEST_MONTHS = 12 * 100_000;
const LONGEST_MILLIS = 100_000 * 366 * MILLIS_PER_DAY;

function intervalResult(size: number, longest: number, left: unknown, operator: string, right: unknown): number {
  if (Math.abs(size) <= longest) return Math.trunc(size) + 0;
  const unit = longest === LONGEST_MONTHS ? 'months' : 'milliseconds';
  const problem = operator === '/' && right === 0 ? 'divides by zero' : 'is no interval of up to 100,000 years';
  throw new DataError(`The interval of ${left} ${unit} ${operator} ${right} ${problem}. Filter out such rows first.`);
}

function onInterval(operator: Sign | '*' | '/', resolve: TypeRule): ScalarFunction {
  return {
    name: operator,
    signatures: [`interval ${operator} ${operator === '+' || operator === '-' ? 'interval' : 'number'}`],
    doc: 'Computes an interval, in whole months or milliseconds.',
    examples: [],
    resolve,
    code: ([a, b], call, compiler) => {
      const longest = call.type.kind === 'INTERVAL_YEAR_MONTH' ? LONGEST_MONTHS : LONGEST_MILLIS;
      const size = `Number(${a}) ${operator} Number(${b})`;
      return `${compiler.bind(intervalResult)}(${size}, ${longest}, ${a}, '${operator}', ${b})`;
    },
    canFail: () => true,
  };
}

const twoIntervals: TypeRule = (args) => {
  const type = args.find((arg) => isInterval(arg.type))?.type ?? DataTypes.INTERVAL_DAY_TIME();
  const sameKind = family((other) => other.kind === type.kind, type);
  return signature([sameKind, sameKind], typeOfFirst)(args);
};

const intervalAndNumber = signature([Param.interval, Param.double], typeOfFirst);

export const INTERVAL_ARITHMETIC = {
  '+': onInterval('+', twoIntervals),
  '-': onInterval('-', twoIntervals),
  '*': onInterval('*', intervalAndNumber),
  '/': onInterval('/', intervalAndNumber),
};

function candidateFor(operator: Sign | '*' | '/', left: DataType, right: DataType): ScalarFunction | undefined {
  if (isInterval(left) || (left.kind === 'NULL' && isInterval(right))) return INTERVAL_ARITHMETIC[operator];
  if (!isTimePoint(left) || operator === '*' || operator === '/') return undefined;
  const functions = right.kind === 'INTERVAL_YEAR_MONTH' ? MonthArithmetic : TimeArithmetic;
  return operator === '+' ? functions.PLUS : functions.MINUS;
}

/** Arithmetic on times and intervals. Undefined if the operands are neither, or do not go together. */
export function resolveTemporalArithmetic(operator: Sign | '*' | '/', args: readonly Expr[]): Expr | undefined {
  if (args.length !== 2) return undefined;
  const [a, b] = args;
  const swapped =
    (operator === '+' && isInterval(a.type) && isTimePoint(b.type)) ||
    (operator === '*' && isInterval(b.type) && (isNumeric(a.type) || a.type.kind === 'NULL'));
  const operands = swapped ? [b, a] : args;
  const fn = candidateFor(operator, operands[0].type, operands[1].type);
  return fn?.resolve(operands) && applyFunction(fn, operands);
}

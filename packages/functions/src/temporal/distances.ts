import { type DataType, DataTypes, type Exact } from '@freshet/core';
import {
  addExact,
  changeTimePrecision,
  floorMod,
  isInterval,
  MILLIS_PER_DAY,
  subtractExact,
  toExact,
  unitsPerMilli,
} from '@freshet/core/internal';
import { coerce } from '../casts/cast.js';
import { typeOfFirst } from '../collections/element-types.js';
import { type Expr, literal } from '../framework/expr.js';
import { applyFunction } from '../framework/resolve.js';
import type { ScalarFunction } from '../framework/scalar-function.js';
import { calling, either, matchArguments, Param, signature } from '../framework/signature.js';
import { resolveTemporalArithmetic } from './arithmetic.js';
import {
  addMonths,
  DIGITS_OF_UNIT,
  dayOf,
  MILLIS_PER_UNIT,
  MONTHS_PER_UNIT,
  millisCode,
  millisOfDay,
  monthIndexOf,
  precisionOf,
  symbolName,
  timePoint,
  unitError,
} from './units.js';

const UNITS = [...MONTHS_PER_UNIT.keys(), ...MILLIS_PER_UNIT.keys(), ...DIGITS_OF_UNIT.keys()];

function checkedUnit(name: string, unit: Expr, type: DataType): string {
  if (!UNITS.includes(symbolName(unit))) throw unitError(name, symbolName(unit), type, UNITS);
  return symbolName(unit);
}

/** The time with at least this many digits of fraction. A date becomes a timestamp. */
function withDigits(time: Expr, digits: number): Expr {
  const { type } = time;
  if (type.kind === 'DATE') return coerce(time, DataTypes.TIMESTAMP(Math.max(digits, 6)));
  return 'precision' in type && type.precision < digits ? coerce(time, { ...type, precision: digits }) : time;
}

/** The times in one type that loses nothing. Undefined if a time of day meets a date. */
function comparableTimes(times: readonly Expr[]): Expr[] | undefined {
  const kinds = new Set(times.map((time) => time.type.kind));
  kinds.delete('NULL');
  if (kinds.has('TIME') && kinds.size > 1) return undefined;
  const kind = (['TIME', 'TIMESTAMP_LTZ', 'TIMESTAMP'] as const).find((candidate) => kinds.has(candidate));
  const type = kind ? DataTypes[kind](Math.max(...times.map((time) => precisionOf(time.type)))) : DataTypes.DATE();
  return times.map((time) => coerce(time, type));
}

/** Adds units that are finer than any interval. */
export const ADD_FRACTION: ScalarFunction = {
  name: 'TIMESTAMPADD',
  signatures: ['TIMESTAMPADD(unit, count, time)'],
  doc: 'Adds microseconds or nanoseconds.',
  examples: [],
  resolve: signature([Param.symbol, Param.integer, timePoint], (args) => typeOfFirst([args[2]])),
  code([, count, time], call, compiler) {
    const precision = precisionOf(call.type);
    const step = unitsPerMilli(precision) / unitsPerMilli(DIGITS_OF_UNIT.get(symbolName(call.args[0])) ?? 9);
    const add = (units: Exact, value: Exact): Exact => {
      const sum = addExact(value, toExact(BigInt(units) * BigInt(step)));
      return call.type.kind === 'TIME' ? floorMod(sum, MILLIS_PER_DAY * unitsPerMilli(precision)) : sum;
    };
    return `${compiler.bind(add)}(${count}, ${time})`;
  },
};

function intervalOf(count: Expr, size: number, type: DataType): Expr | undefined {
  // A constant interval lets the planner see the bound of an interval join.
  if (count.kind === 'literal' && typeof count.value === 'number' && Math.abs(count.value) <= 100) {
    return literal(count.value * size, type);
  }
  return resolveTemporalArithmetic('*', [literal(size, type), count]);
}

const TIMESTAMPADD: ScalarFunction = {
  name: 'TIMESTAMPADD',
  signatures: ['TIMESTAMPADD(unit, count, time)'],
  doc: 'Adds a number of units to a date, time or timestamp. Less than a day makes a date a timestamp.',
  examples: [{ sql: "TIMESTAMPADD(MONTH, 1, DATE '2024-01-31')", result: '2024-02-29' }],
  resolve(given) {
    const args = matchArguments(given, [Param.symbol, Param.integer, timePoint]);
    if (!args) return undefined;
    const [, count, time] = args;
    const unit = checkedUnit('TIMESTAMPADD', args[0], time.type);
    const [months, millis] = [MONTHS_PER_UNIT.get(unit), MILLIS_PER_UNIT.get(unit)];
    const wholeDays = months !== undefined || (millis ?? 0) >= MILLIS_PER_DAY;
    const start = wholeDays ? time : withDigits(time, DIGITS_OF_UNIT.get(unit) ?? 0);
    const size = months ?? millis;
    if (size === undefined) return applyFunction(ADD_FRACTION, [args[0], count, start]);
    const interval = intervalOf(count, size, months ? DataTypes.INTERVAL_YEAR_MONTH() : DataTypes.INTERVAL_DAY_TIME());
    return interval && resolveTemporalArithmetic('+', [start, interval]);
  },
};

function monthsBetween(from: number, to: number): number {
  if (to < from) return 0 - monthsBetween(to, from);
  const months = monthIndexOf(dayOf(to)) - monthIndexOf(dayOf(from));
  return addMonths(dayOf(from), months) * MILLIS_PER_DAY + millisOfDay(from) > to ? months - 1 : months;
}

function fractionsBetween(from: Exact, to: Exact, precision: number, digits: number): Exact {
  const nanos = subtractExact(changeTimePrecision(to, precision, 9), changeTimePrecision(from, precision, 9));
  return toExact(BigInt.asIntN(digits === 9 ? 64 : 32, BigInt(nanos) / 10n ** BigInt(9 - digits)));
}

const TIMESTAMPDIFF: ScalarFunction = {
  name: 'TIMESTAMPDIFF',
  signatures: ['TIMESTAMPDIFF(unit, from, to)'],
  doc: 'The number of whole units from one date, time or timestamp to another, as an INT (nanoseconds as a BIGINT).',
  examples: [{ sql: "TIMESTAMPDIFF(DAY, DATE '2024-02-01', TIMESTAMP '2024-03-01 10:00:00')", result: '29' }],
  resolve(args) {
    const times = matchArguments(args, [Param.symbol, timePoint, timePoint]) && comparableTimes(args.slice(1));
    if (!times) return undefined;
    const unit = checkedUnit('TIMESTAMPDIFF', args[0], times[0].type);
    return {
      type: unit === 'NANOSECOND' ? DataTypes.BIGINT().notNull() : DataTypes.INT().notNull(),
      args: [args[0], ...(DIGITS_OF_UNIT.has(unit) ? times.map((time) => withDigits(time, 0)) : times)],
    };
  },
  code([, from, to], call, compiler) {
    const [unit, { type }] = [symbolName(call.args[0]), call.args[1]];
    const digits = DIGITS_OF_UNIT.get(unit);
    if (digits) return `${compiler.bind(fractionsBetween)}(${from}, ${to}, ${precisionOf(type)}, ${digits})`;
    const [start, end] = [millisCode(from, type, compiler), millisCode(to, type, compiler)];
    const months = MONTHS_PER_UNIT.get(unit);
    if (months) return `${compiler.bind(monthsBetween)}(${start}, ${end}) / ${months} | 0`;
    return `(${end} - ${start}) / ${MILLIS_PER_UNIT.get(unit)} | 0`;
  },
};

function overlaps(a: Exact, b: Exact, c: Exact, d: Exact): boolean {
  return (a >= c || a >= d || b >= c || b >= d) && (a <= c || a <= d || b <= c || b <= d);
}

const periodEnd = either(timePoint, Param.interval);

const OVERLAPS: ScalarFunction = {
  name: 'OVERLAPS',
  signatures: ['(start, end) OVERLAPS (start, end)', '(start, interval) OVERLAPS (start, interval)'],
  doc: 'Whether two periods share a moment. Periods that touch overlap.',
  examples: [
    { sql: "(TIME '09:00:00', INTERVAL '1' HOUR) OVERLAPS (TIME '10:00:00', TIME '11:00:00')", result: 'TRUE' },
  ],
  resolve(given) {
    if (!matchArguments(given, [timePoint, periodEnd, timePoint, periodEnd])) return undefined;
    const points = given.map((arg, i) =>
      isInterval(arg.type) ? resolveTemporalArithmetic('+', [given[i - 1], arg]) : arg,
    );
    const args = points.every((point) => point && timePoint.accept(point)) && comparableTimes(points as Expr[]);
    return args ? { type: DataTypes.BOOLEAN().notNull(), args } : undefined;
  },
  code: calling(overlaps),
};

export const distanceFunctions: readonly ScalarFunction[] = [TIMESTAMPADD, TIMESTAMPDIFF, OVERLAPS];

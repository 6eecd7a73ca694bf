import type { DataType, Exact } from '@freshet/core';
import {
  addExact,
  floorMod,
  MILLIS_PER_DAY,
  multiplyExact,
  type TimeZone,
  timeToMillis,
  unitsPerMilli,
} from '@freshet/core/internal';
import { typeOfFirst } from '../collections/element-types.js';
import type { Expr } from '../framework/expr.js';
import { applyFunction } from '../framework/resolve.js';
import type { ScalarFunction } from '../framework/scalar-function.js';
import { Param, signature } from '../framework/signature.js';
import {
  DIGITS_OF_UNIT,
  dayInMonth,
  dayOf,
  MILLIS_PER_UNIT,
  MONTHS_PER_UNIT,
  monthIndexOf,
  precisionOf,
  symbolName,
  timePoint,
  unitError,
} from './units.js';

/** The start of the period that holds a clock time, or with `later` set to 1 that of the next. */
type PeriodStart = (millis: number, later: number) => number;

const FIRST_SUNDAY = 3 * MILLIS_PER_DAY;
const CLOCK_UNITS = ['HOUR', 'MINUTE', 'SECOND', ...DIGITS_OF_UNIT.keys()];
const ALL_UNITS = [...MONTHS_PER_UNIT.keys(), 'WEEK', 'DAY', ...CLOCK_UNITS];

function clockPeriods(unit: string): PeriodStart {
  const size = MILLIS_PER_UNIT.get(unit);
  if (size !== undefined) {
    const origin = unit === 'WEEK' ? FIRST_SUNDAY : 0;
    return (millis, later) => (Math.floor((millis - origin) / size) + later) * size + origin;
  }
  const months = MONTHS_PER_UNIT.get(unit) ?? 1;
  // Centuries and millennia count from the year 1.
  const origin = months >= 1200 ? 12 : 0;
  return (millis, later) => {
    const period = Math.floor((monthIndexOf(dayOf(millis)) - origin) / months) + later;
    return dayInMonth(period * months + origin, 1) * MILLIS_PER_DAY;
  };
}

function zonedPeriods(unit: string, zone: TimeZone): PeriodStart {
  const start = clockPeriods(unit);
  if (!CLOCK_UNITS.includes(unit)) return (instant, later) => zone.toInstant(start(zone.toLocal(instant), later));
  // Keeping the offset tells the two runs of a repeated hour apart.
  return (instant, later) => start(zone.toLocal(instant), later) - zone.offsetAt(instant);
}

function rounder(up: boolean, unit: string, type: DataType, zone: TimeZone): (value: Exact) => Exact {
  const precision = precisionOf(type);
  const units = unitsPerMilli(precision);
  const digits = DIGITS_OF_UNIT.get(unit);
  if (digits !== undefined) {
    const step = Math.max(1, units / unitsPerMilli(digits));
    return (value) => {
      const excess = floorMod(value, step);
      return excess === 0 ? value : addExact(value, (up ? step : 0) - excess);
    };
  }
  const start = type.kind === 'TIMESTAMP_LTZ' ? zonedPeriods(unit, zone) : clockPeriods(unit);
  const isDate = type.kind === 'DATE';
  return (value) => {
    const millis = isDate ? Number(value) * MILLIS_PER_DAY : timeToMillis(value, precision);
    const floor = start(millis, 0);
    const rounded = up && (floor !== millis || floorMod(value, units) !== 0) ? start(millis, 1) : floor;
    return isDate ? dayOf(rounded) : multiplyExact(type.kind === 'TIME' ? rounded % MILLIS_PER_DAY : rounded, units);
  };
}

const timeAndUnit = signature([timePoint, Param.symbol], typeOfFirst);

function rounding(name: 'FLOOR' | 'CEIL'): ScalarFunction {
  return {
    name,
    signatures: [`${name}(time TO unit)`],
    doc: 'Rounds a date, time or timestamp to a unit. Weeks start on Sunday.',
    examples: [],
    resolve(args) {
      const resolution = timeAndUnit(args);
      if (!resolution) return undefined;
      const [unit, units] = [symbolName(args[1]), resolution.type.kind === 'TIME' ? CLOCK_UNITS : ALL_UNITS];
      if (!units.includes(unit)) throw unitError(name, unit, resolution.type, units);
      return resolution;
    },
    code: ([time], call, compiler) => {
      const round = rounder(name === 'CEIL', symbolName(call.args[1]), call.type, compiler.context.timeZone);
      return `${compiler.bind(round)}(${time})`;
    },
  };
}

export const ROUNDINGS = { FLOOR: rounding('FLOOR'), CEIL: rounding('CEIL') };

/** `FLOOR(time TO unit)` and `CEIL`. Undefined for any other arguments. */
export function resolveTemporalRounding(direction: 'FLOOR' | 'CEIL', args: readonly Expr[]): Expr | undefined {
  return timeAndUnit(args) && applyFunction(ROUNDINGS[direction], args);
}

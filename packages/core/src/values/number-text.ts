import type { IntegerKind } from '../types/data-type.js';
import { fitsPrecision, INTEGER_RANGES, rescale, toExact } from './exact.js';
import type { Exact } from './value.js';

function digitsToExact(digits: string): Exact {
  return digits.length < 16 ? Number(digits) + 0 : toExact(BigInt(digits));
}

/** Reads `[+-]digits`. Undefined if the text is anything else, or out of the type's range. */
export function parseInteger(text: string, kind: IntegerKind): Exact | undefined {
  if (!/^[+-]?\d{1,400}$/.test(text)) return undefined;
  const value = digitsToExact(text);
  const [least, most] = INTEGER_RANGES[kind];
  return value >= least && value <= most ? value : undefined;
}

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,9}))?$/;

/**
 * Reads a number, with or without an exponent, as an unscaled decimal rounded half up.
 * Undefined if the text is no number; null if the number does not fit the precision.
 */
export function parseDecimal(text: string, precision: number, scale: number): Exact | null | undefined {
  const match = DECIMAL.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  const digits = (whole + fraction).replace(/^0+/, '');
  const wholeDigits = digits.length - fraction.length + Number(exponent);
  if (digits === '' || wholeDigits + scale < 0) return 0;
  if (wholeDigits > precision - scale) return null;
  // Rounding half up looks at one more digit only.
  const kept = digits.slice(0, wholeDigits + scale + 1);
  const unscaled = rescale(digitsToExact(sign + kept), kept.length - wholeDigits, scale);
  return fitsPrecision(unscaled, precision) ? unscaled : null;
}

export function formatDecimal(unscaled: Exact, scale: number): string {
  if (scale === 0) return String(unscaled);
  const digits = String(unscaled < 0 ? -unscaled : unscaled).padStart(scale + 1, '0');
  return `${unscaled < 0 ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

const DOUBLE = /^[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?[dDfF]?|Infinity|NaN)$/;

/** Reads a floating-point number as Java does, apart from its hexadecimal form. Undefined if the text is none. */
export function parseDouble(text: string): number | undefined {
  return DOUBLE.test(text) ? Number.parseFloat(text) : undefined;
}

/** Java's notation: plain from 0.001 up to ten million, else `1.0E7`; always with a fraction. */
export function formatDouble(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const size = Math.abs(value);
  if (size >= 1e-3 && size < 1e7) return Number.isInteger(value) ? `${value}.0` : String(value);
  const shortest = value.toExponential();
  // Java prints at least two digits, and picks the closest of those: 4.9E-324, where one digit would be 5.
  const [mantissa, exponent] = (shortest.includes('.') ? shortest : value.toExponential(1)).split('e');
  return `${mantissa}E${Number(exponent)}`;
}

/** The double with the fewest digits that rounds to this FLOAT: 0.1, where the FLOAT is 0.10000000149…. */
export function shortestFloat(value: number): number {
  if (!Number.isFinite(value) || value === 0) return value;
  // Java prints at least two digits, and picks the closest of those.
  for (let digits = 2; digits < 9; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return candidate;
  }
  return Number(value.toPrecision(9));
}

export function formatFloat(value: number): string {
  return formatDouble(shortestFloat(value));
}

import { compareStrings } from '@freshet/core/internal';
import { type Json, JsonNumber } from './json-value.js';

/** Undefined where a path leads nowhere. */
export type Operand = Json | undefined;
type Comparison = (left: Operand, right: Operand) => boolean;

const NUMBER = /^([+-]?)(\d+)(?:\.(\d*))?(?:[eE]([+-]?\d{1,9}))?$/;

/** As sign × 0.digits × 10^power. Undefined if the text is no number. */
function decompose(text: string): { sign: number; digits: string; power: number } | undefined {
  const [, minus, whole, fraction = '', exponent = '0'] = NUMBER.exec(text) ?? [];
  if (whole === undefined) return undefined;
  const digits = (whole + fraction).replace(/^0+/, '');
  const sign = digits === '' ? 0 : minus === '-' ? -1 : 1;
  return { sign, digits, power: digits.length - fraction.length + Number(exponent) };
}

/** By every digit. NaN if either is no number. */
function compareNumbers(left: string, right: string): number {
  const [a, b] = [decompose(left), decompose(right)];
  if (!a || !b) return Number.NaN;
  if (a.sign !== b.sign || a.sign === 0) return a.sign - b.sign;
  const width = Math.max(a.digits.length, b.digits.length);
  return a.sign * (a.power - b.power || compareStrings(a.digits.padEnd(width, '0'), b.digits.padEnd(width, '0')));
}

/** NaN, which fails every comparison, unless both are numbers or both are strings. */
function order(left: Operand, right: Operand): number {
  if (left instanceof JsonNumber && right instanceof JsonNumber) return compareNumbers(left.text, right.text);
  return typeof left === 'string' && typeof right === 'string' ? compareStrings(left, right) : Number.NaN;
}

function isSame(left: Operand, right: Operand): boolean {
  if (Array.isArray(left) && Array.isArray(right))
    return left.length === right.length && left.every((item, i) => isSame(item, right[i]));
  if (left instanceof Map && right instanceof Map)
    return left.size === right.size && [...left].every(([key, item]) => isSame(item, right.get(key)));
  return left !== undefined && (left === right || order(left, right) === 0);
}

/** A number also equals a string that spells it. */
function isEqual(left: Operand, right: Operand): boolean {
  if (left instanceof JsonNumber && typeof right === 'string') return compareNumbers(left.text, right) === 0;
  return isSame(left, typeof left === 'string' && right instanceof JsonNumber ? right.text : right);
}

function isIn(item: Operand, list: Operand): boolean {
  return Array.isArray(list) && list.some((other) => isEqual(item, other));
}

function ofArrays(test: (left: Json[], right: Json[]) => boolean): Comparison {
  return (left, right) => Array.isArray(left) && Array.isArray(right) && test(left, right);
}

function lengthOf(value: Operand): number | undefined {
  return typeof value === 'string' || Array.isArray(value) ? value.length : undefined;
}

/** The operators of a path's filter. */
export const COMPARISONS: ReadonlyMap<string, Comparison> = new Map<string, Comparison>([
  ['==', isEqual],
  ['!=', (left, right) => !isEqual(left, right)],
  ['===', isSame],
  ['!==', (left, right) => !isSame(left, right)],
  ['<', (left, right) => order(left, right) < 0],
  ['<=', (left, right) => order(left, right) <= 0],
  ['>', (left, right) => order(left, right) > 0],
  ['>=', (left, right) => order(left, right) >= 0],
  ['in', isIn],
  ['nin', (left, right) => !isIn(left, right)],
  ['subsetof', ofArrays((left, right) => left.every((item) => isIn(item, right)))],
  ['all', ofArrays((left, right) => right.every((item) => isIn(item, left)))],
  ['anyof', ofArrays((left, right) => left.some((item) => isIn(item, right)))],
  ['noneof', ofArrays((left, right) => !left.some((item) => isIn(item, right)))],
  [
    'contains',
    (left, right) => (typeof left === 'string' ? typeof right === 'string' && left.includes(right) : isIn(right, left)),
  ],
  ['size', (left, right) => right instanceof JsonNumber && lengthOf(left) === Number(right.text)],
  ['empty', (left, right) => lengthOf(left) !== undefined && (lengthOf(left) === 0) === right],
]);

import { DataError, type DataType, DataTypes } from '@freshet/core';
import { isString, MAX_LENGTH } from '@freshet/core/internal';
import type { Expr } from '../framework/expr.js';
import { either, Param } from '../framework/signature.js';

export const TEXT: DataType = DataTypes.STRING().notNull();
export const TEXT_OR_NULL: DataType = DataTypes.STRING();
export const COUNT: DataType = DataTypes.INT().notNull();
export const TRUTH: DataType = DataTypes.BOOLEAN().notNull();

export const textOrBytes = either(Param.string, Param.binary);

// The longest string that V8 can hold.
const LONGEST_TEXT = 2 ** 29 - 24;

/** A VARCHAR with room for all these arguments. */
export function roomFor(...args: readonly Expr[]): DataType {
  const length = args.reduce((sum, { type }) => sum + (isString(type) ? type.length : 0), 0);
  return DataTypes.VARCHAR(Math.max(1, Math.min(length, MAX_LENGTH))).notNull();
}

export function checkLength(name: string, length: number): void {
  if (length > LONGEST_TEXT) {
    throw new DataError(`${name} cannot make a string of ${length} characters. The limit is ${LONGEST_TEXT}.`);
  }
}

export const MOST_PARTS = 10_000_000;

/** More than this would exhaust the heap, or the longest array. */
export function checkPartCount(maker: string, count: number): void {
  if (count <= MOST_PARTS) return;
  throw new DataError(`${maker} finds more than 10,000,000 parts in one value. Split the value up first.`);
}

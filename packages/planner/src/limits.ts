// Views, WITH queries and some functions are written out wherever they are used, so a short text can be a huge query.
import { type DataType, ValidationError } from '@freshet/core';
import { childTypes } from '@freshet/core/internal';
import type { Expr } from '@freshet/functions';
import { MAX_DEPTH } from '@freshet/sql';
import { operandsOf } from './expressions/references.js';

export const MOST_COMMON_QUERIES = 2000;
export const MOST_EXPRESSION_PARTS = 2_000_000;
export const MOST_TYPE_PARTS = 1_000_000;
export const MOST_ARGUMENTS = 30_000;
const MOST_EXPANSIONS = 10_000;
/** An expression of up to this many parts is cheap to plan, however it came about. */
const FEW_PARTS = 10_000;

const SPLIT_UP = 'Write the result of a part to a table, and query that.';

interface Size {
  /** An operand that is used twice counts twice. */
  readonly parts: number;
  readonly depth: number;
}

const LEAF: Size = { parts: 1, depth: 1 };
const sizes = new WeakMap<Expr, Size>();

export function sizeOf(expr: Expr): Size {
  if (expr.kind !== 'call' && expr.kind !== 'field') return LEAF;
  const known = sizes.get(expr);
  if (known) return known;
  const size = { parts: 1, depth: 1 };
  for (const { parts, depth } of operandsOf(expr).map(sizeOf)) {
    size.parts += parts;
    size.depth = Math.max(size.depth, depth + 1);
  }
  sizes.set(expr, size);
  return size;
}

const typeParts = new WeakMap<DataType, number>();

/** `ROW(a, a)` doubles a type with each query that it stands in. */
export function partsOfType(type: DataType): number {
  const children = childTypes(type);
  if (children.length === 0) return 1;
  const parts = typeParts.get(type) ?? children.reduce((sum, child) => sum + partsOfType(child), 1);
  typeParts.set(type, parts);
  return parts;
}

/** Whether writing definitions into an expression has made it too large for a rule to go on doing so. */
export function isOvergrown(before: Expr, after: Expr): boolean {
  const [was, is] = [sizeOf(before), sizeOf(after)];
  return is.depth > Math.max(MAX_DEPTH, was.depth) || is.parts > Math.max(FEW_PARTS, was.parts + FEW_PARTS / 10);
}

/** Counts what one statement's views and WITH queries come to. */
export class Expansions {
  private count = 0;
  private depth = 0;

  bind<T>(work: () => T): T {
    if (++this.count > MOST_EXPANSIONS) {
      throw new ValidationError(`This query uses views and WITH queries more than 10,000 times in all. ${SPLIT_UP}`);
    }
    if (this.depth >= MAX_DEPTH) {
      throw new ValidationError(`Views and WITH queries nest more than ${MAX_DEPTH} levels deep here. ${SPLIT_UP}`);
    }
    this.depth++;
    try {
      return work();
    } finally {
      this.depth--;
    }
  }
}

/** Each part of a query is within its limit, but deep parts can stand on one another. */
export function explainOverflow(error: unknown): never {
  if (!(error instanceof RangeError && error.message.includes('call stack'))) throw error;
  throw new ValidationError(`With its views, this query is too deep or too wide to plan. ${SPLIT_UP}`, {
    cause: error,
  });
}

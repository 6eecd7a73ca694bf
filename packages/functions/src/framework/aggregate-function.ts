import type { DataType, Span } from '@freshet/core';
import type { Expr } from './expr.js';
import type { ExprCompiler } from './expr-compiler.js';
import type { FunctionDescription, Resolution } from './scalar-function.js';

export interface AggregateCall {
  readonly fn: AggregateFunction;
  /** Expressions over the input row. `COUNT(*)` has none. */
  readonly args: readonly Expr[];
  readonly type: DataType;
  readonly distinct: boolean;
  readonly filter?: Expr;
  /** DISTINCT calls with the same number have the same arguments, and keep one set of their values. */
  readonly valueSet?: number;
  /**
   * Set on all calls of an aggregate that runs in two phases. The global one merges the local one's slots
   * where a row has them, in the column after its own.
   */
  readonly phase?: 'local' | { readonly partialColumn: number };
  /** Set by `IGNORE NULLS` and `RESPECT NULLS`. */
  readonly ignoreNulls?: boolean;
  /** Of a call of a user's function, which the planner may yet refuse. */
  readonly span?: Span;
}

/**
 * Code for an aggregate's running state, which lives in slots: assignable expressions such as `acc[2]`.
 * Checkpoints store the slots, so their number and meaning are a stored format, and each holds only
 * SQL values, `ValueMap`s, `SortedCounts` and arrays of those. Each of `args` is a variable or constant.
 */
export interface Accumulator {
  /** An expression for each slot's first value. */
  readonly initial: readonly string[];
  /** Statements. A value that is kept goes through `detach`. */
  add(slots: readonly string[], args: readonly string[]): string;
  /** Statements that undo an earlier `add`. Asked for only if the accumulator was made with `retracts`. */
  retract(slots: readonly string[], args: readonly string[]): string;
  /** Statements that add all of `other`, which holds later rows. They neither change it nor share its parts. */
  merge(slots: readonly string[], other: readonly string[]): string;
  /** An expression. It changes no slot, and later changes to the slots do not change its value. */
  result(slots: readonly string[]): string;
}

export interface AggregateFunction extends FunctionDescription {
  /** The type rule, for a group that has rows. It gives undefined for arguments that fit no signature. */
  resolve(args: readonly Expr[]): Resolution | undefined;
  accumulator(call: AggregateCall, retracts: boolean, compiler: ExprCompiler): Accumulator;
  /** Whether its result over no rows is something other than NULL, as for `COUNT`. */
  readonly hasEmptyValue?: boolean;
  /** Whether DISTINCT makes no difference to it, as for `MIN`. */
  readonly ignoresDuplicates?: boolean;
  /** Whether merging would round otherwise than adding row by row. Such a call has one argument. */
  rounds?(call: AggregateCall): boolean;
  /** Whether it honours `IGNORE NULLS` and `RESPECT NULLS`. */
  readonly takesNullTreatment?: boolean;
}

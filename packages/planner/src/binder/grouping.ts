import { DataTypes } from '@freshet/core';
import { withNullable } from '@freshet/core/internal';
import { type AggregateCall, call, type Expr, isTableAggregate, literal } from '@freshet/functions';
import type { Call, Name } from '@freshet/sql';
import { internalFunction } from '../expressions/planner-functions.js';
import { inliner, ref, sameExpr, sameExprs } from '../expressions/references.js';
import { aggregate, kept, newColumn } from '../logical/build.js';
import { givesRowPerGroup } from '../logical/one-row.js';
import type { AggregateNode, Column, CountWindow, NamedExpr, Plan, WindowNode } from '../logical/plan.js';
import { fail } from './context.js';
import type { Scope } from './scope.js';

export type GroupWindow = Omit<WindowNode, 'input' | 'partition'>;

export const BY_SET = internalFunction('BY_GROUPING_SET', { code: ([values, set]) => `${values}[${set}]` });
const SET_TYPE = DataTypes.INT().notNull();
const BIGINT = DataTypes.BIGINT().notNull();

/** A query's GROUP BY, and the aggregates that are found as its later clauses are bound. */
export class Grouping {
  readonly keys: readonly NamedExpr[];
  private readonly calls: { column: Column; call: AggregateCall }[] = [];
  /** Columns that have been read outside any key or aggregate. */
  private readonly plainReads: Name[] = [];
  private readonly setColumn = newColumn('$set', SET_TYPE);
  private readonly inlineKeys: (expr: Expr) => Expr;

  constructor(
    /** Where the aggregates' arguments are bound. */
    readonly inputScope: Scope,
    keys: readonly NamedExpr[],
    /** Positions in `keys`. */
    private readonly sets: readonly (readonly number[])[],
    readonly window: GroupWindow | undefined,
    /** Whether the query groups even if it has no aggregate. */
    private readonly explicit: boolean,
    readonly countWindow?: CountWindow,
  ) {
    this.keys = keys.map(({ column, expr }, i) => ({
      column: this.inEverySet(i) ? column : { ...column, type: withNullable(column.type, true) },
      expr,
    }));
    this.inlineKeys = inliner(this.keys);
  }

  get mayHaveEmptyGroup(): boolean {
    return !this.window && !this.countWindow && this.sets.some((set) => set.length === 0);
  }

  notePlain(expr: Expr, name: Name): Expr {
    this.plainReads.push(name);
    return expr;
  }

  /** Binds an expression, and gives the key's column in its place if it is a key. */
  asKeyIfOne(bind: () => Expr): Expr {
    const readsBefore = this.plainReads.length;
    const expr = bind();
    const key = expr.kind === 'literal' || this.keys.length === 0 ? undefined : this.keys[this.positionOf(expr)];
    if (!key) return expr;
    this.plainReads.length = readsBefore;
    return ref(key.column);
  }

  positionOf(expr: Expr): number {
    const inlined = this.inlineKeys(expr);
    return this.keys.findIndex((key) => sameExpr(key.expr, inlined));
  }

  add(added: AggregateCall, node: Call): Expr {
    const same = ({ call: other }: { call: AggregateCall }): boolean =>
      other.fn === added.fn &&
      other.distinct === added.distinct &&
      other.ignoreNulls === added.ignoreNulls &&
      sameExprs(other.args, added.args) &&
      sameExprs(other.filter ? [other.filter] : [], added.filter ? [added.filter] : []);
    const entry = this.calls.find(same) ?? {
      column: newColumn(`$${added.fn.name.toLowerCase()}${this.calls.length}`, added.type),
      call: added,
    };
    if (!this.calls.includes(entry)) this.calls.push(entry);
    const spreading = this.calls.find(({ call }) => isTableAggregate(call));
    if (spreading && (this.calls.length > 1 || this.sets.length > 1)) {
      fail(
        `${spreading.call.fn.name} gives several rows for a group, so it takes no other aggregate or grouping set beside it. Use two queries.`,
        node,
      );
    }
    return ref(entry.column);
  }

  /** A number that depends on which grouping set a row is of. */
  bySet(numberOf: (set: readonly number[], earlier: readonly (readonly number[])[]) => number): Expr {
    const numbers = this.sets.map((set, i) => numberOf(set, this.sets.slice(0, i)));
    if (numbers.length === 1) return literal(numbers[0], BIGINT);
    return call(BY_SET, [literal(numbers, DataTypes.ARRAY(BIGINT)), ref(this.setColumn)], BIGINT);
  }

  /** The grouped plan, or the input itself if the query turned out not to group. */
  finish(input: Plan): Plan {
    if (!this.explicit && this.calls.length === 0) return input;
    const [plain] = this.plainReads;
    if (plain) {
      fail(
        `Column '${plain.value}' is neither grouped nor aggregated. Add it to GROUP BY, or write MAX(${plain.value}) or the like.`,
        plain,
      );
    }
    const { window } = this;
    const partition = window?.shape.kind === 'SESSION' ? this.keys.map(({ expr }) => expr) : [];
    const windowed: Plan = window ? { ...window, input, partition } : input;
    const windowKeys = window?.added.map(kept) ?? [];
    const grouped =
      this.sets.length === 1
        ? aggregate(windowed, [...this.keys, ...windowKeys], this.calls)
        : this.finishSets(windowed, windowKeys);
    const counted = { ...grouped, countWindow: this.countWindow };
    return givesRowPerGroup(counted) ? grouped : { ...counted, standingGroups: [] };
  }

  /** Repeats each row for each set, with the keys that the set lacks made NULL. */
  private finishSets(input: Plan, windowKeys: readonly NamedExpr[]): AggregateNode {
    const valuesIn = (set: readonly number[], number: number): Expr[] => [
      ...this.keys.map(({ expr }, i) => (set.includes(i) ? expr : literal(null, expr.type))),
      literal(number, SET_TYPE),
    ];
    const varies = (_: unknown, i: number): boolean => !this.inEverySet(i);
    const columns = [...this.keys.map(({ column }) => column), this.setColumn];
    const expanded: Plan = {
      kind: 'expand',
      input,
      added: columns.filter(varies),
      variants: this.sets.map((set, number) => valuesIn(set, number).filter(varies)),
    };
    const keys = columns.map((column, i) => (this.inEverySet(i) ? this.keys[i] : kept(column)));
    const standingGroups = this.window
      ? []
      : this.sets.flatMap((set, number) => (set.length === 0 ? [valuesIn(set, number)] : []));
    return { ...aggregate(expanded, [...keys, ...windowKeys], this.calls), standingGroups };
  }

  private inEverySet(key: number): boolean {
    return this.sets.every((set) => set.includes(key));
  }
}

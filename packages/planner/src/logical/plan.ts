import type { DataType, Filter, Properties, Span, TableSource } from '@freshet/core';
import type { AggregateCall, Expr } from '@freshet/functions';
import type { TableScope } from '../tables/name-snapshot.js';
import type { OpenedTable, TableEntry, WatermarkRule } from '../tables/table-entry.js';
import type { MatchSpec } from './match-spec.js';
import type { OverFunction } from './over-function.js';

/**
 * A column of a logical plan. Expressions there name it by `id`, which it keeps as it passes through nodes, so rules
 * move nodes about without renumbering anything. Ids become positions in the physical plan.
 */
export interface Column {
  readonly id: number;
  readonly name: string;
  readonly type: DataType;
}

export interface NamedExpr {
  readonly column: Column;
  readonly expr: Expr;
}

export interface SortKey {
  readonly expr: Expr;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

interface Node<Kind extends string> {
  readonly kind: Kind;
  /** The SQL behind it, for errors that are found after binding. */
  readonly span?: Span;
}

interface UnaryNode<Kind extends string> extends Node<Kind> {
  readonly input: Plan;
}

interface BinaryNode<Kind extends string> extends Node<Kind> {
  readonly left: Plan;
  readonly right: Plan;
}

/** A table as the binder leaves it. `openTables` turns it into a scan and what its declaration adds. */
export interface TableNode extends Node<'table'> {
  readonly entry: TableEntry;
  readonly scope: TableScope;
  readonly columns: readonly Column[];
  /** From an `OPTIONS` hint. */
  readonly options: Properties;
}

export interface ScanNode extends Node<'scan'> {
  readonly table: OpenedTable;
  /** The table's source, with the filters that it has taken. */
  readonly source: TableSource;
  /** Scans with the same one read the same rows. Absent where each scan must read for itself. */
  readonly identity?: string;
  /** `paths` are those into a ROW that must be read, where others read it too. */
  readonly fields: readonly {
    readonly column: Column;
    readonly index: number;
    readonly paths?: readonly (readonly number[])[];
  }[];
  readonly metadata: readonly { readonly column: Column; readonly key: string }[];
  /** Computed in the scan, because each split has its own watermark. */
  readonly eventTime?: NamedExpr & { readonly watermark: WatermarkRule };
  readonly pushedFilters: readonly Filter[];
  /** All that the source was offered, if it was. */
  readonly offeredFilters?: readonly Filter[];
  /** Only for `EXPLAIN`. */
  readonly partitionFilter?: Expr;
  readonly limit?: number;
}

export interface ValuesNode extends Node<'values'> {
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly Expr[])[];
}

export interface ProjectNode extends UnaryNode<'project'> {
  readonly items: readonly NamedExpr[];
}

export interface FilterNode extends UnaryNode<'filter'> {
  readonly condition: Expr;
}

/** Turns upserts into retractions, by remembering the last row of each key. */
export interface NormalizeNode extends UnaryNode<'normalize'> {
  readonly keys: readonly Expr[];
}

/** Windows of `size` rows of one key in order of `time`, one starting at every `slide` rows. Only full ones count. */
export interface CountWindow {
  readonly size: number;
  readonly slide: number;
  readonly time: Expr;
  readonly span?: Span;
}

/** It gives one row for each group, unless it has a count window or its one call is of a table aggregate. */
export interface AggregateNode extends UnaryNode<'aggregate'> {
  readonly keys: readonly NamedExpr[];
  readonly calls: readonly { readonly column: Column; readonly call: AggregateCall }[];
  /** The constant keys of the groups that have a row even without input: one empty list when there are no keys. */
  readonly standingGroups: readonly (readonly Expr[])[];
  /** Whether a stream shows those groups from its start, and not from their first row or the end of input. */
  readonly eager?: boolean;
  readonly countWindow?: CountWindow;
  /** From a `STATE_TTL` hint, in milliseconds. */
  readonly ttl?: number;
}

/** Repeats each row once for each variant, which gives the values of the added columns. */
export interface ExpandNode extends UnaryNode<'expand'> {
  readonly added: readonly Column[];
  readonly variants: readonly (readonly Expr[])[];
}

/** Joins each row with the elements of a collection, or with what a user's table or asynchronous function gives. */
export interface UnnestNode extends UnaryNode<'unnest'> {
  readonly collection: Expr;
  /** The element, or a map's key and value; then the position, counted from 1. */
  readonly added: readonly Column[];
  readonly condition: Expr;
  readonly outer: boolean;
}

/** Sizes are in milliseconds. A tumbling window slides by its size; a cumulating one grows by `slide`. */
export type WindowShape =
  | {
      readonly kind: 'TUMBLE' | 'HOP' | 'CUMULATE';
      readonly size: number;
      readonly slide: number;
      readonly offset: number;
    }
  | { readonly kind: 'SESSION'; readonly gap: number };

/** Adds `window_start`, `window_end` and `window_time`, repeating a row for each window that holds it. */
export interface WindowNode extends UnaryNode<'window'> {
  readonly shape: WindowShape;
  readonly time: Expr;
  /** Of a session window. */
  readonly partition: readonly Expr[];
  readonly added: readonly [start: Column, end: Column, time: Column];
}

/** `semi` and `anti` give the left rows with and without a match; `mark` gives all, and says which have one. */
export type JoinType = 'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti' | 'mark';

/** Until the plan is decorrelated, the right side may refer to the left side's columns. */
export interface JoinNode extends BinaryNode<'join'> {
  readonly type: JoinType;
  readonly condition: Expr;
  readonly mark?: Column;
  readonly ttl?: readonly (number | undefined)[];
}

/** `FOR SYSTEM_TIME AS OF`, or a temporal table function. */
export interface TemporalJoinNode extends BinaryNode<'temporal-join'> {
  readonly type: 'inner' | 'left';
  readonly condition: Expr;
  /** Absent once it is known to be the processing time. */
  readonly asOf?: Expr;
}

/** Marks the changes that a temporal join takes as versions. What lies between the two applies to the version found. */
export interface VersionsNode extends UnaryNode<'versions'> {
  readonly keys: readonly Expr[];
  readonly time: Expr;
}

export interface UnionNode extends Node<'union'> {
  readonly inputs: readonly Plan[];
  readonly columns: readonly Column[];
  /** For each input, what it gives for each column. */
  readonly sources: readonly (readonly Expr[])[];
}

export interface SortNode extends UnaryNode<'sort'> {
  readonly order: readonly SortKey[];
  readonly offset: number;
  /** Infinity for none. */
  readonly limit: number;
}

export interface OverNode extends UnaryNode<'over'> {
  readonly partition: readonly Expr[];
  readonly order: readonly SortKey[];
  readonly calls: readonly { readonly column: Column; readonly fn: OverFunction }[];
}

export type RankFunction = 'ROW_NUMBER' | 'RANK' | 'DENSE_RANK';

/** Top-N: the rows of each partition whose rank is from `first` to `last`. */
export interface RankNode extends UnaryNode<'rank'> {
  readonly partition: readonly Expr[];
  readonly order: readonly SortKey[];
  readonly fn: RankFunction;
  readonly first: number;
  readonly last: number;
  /** Absent when nothing reads the rank. */
  readonly column?: Column;
}

export interface MatchNode extends UnaryNode<'match'> {
  readonly spec: MatchSpec;
  readonly columns: readonly Column[];
}

/** The root: the result's columns, in order. */
export interface OutputNode extends UnaryNode<'output'> {
  readonly items: readonly NamedExpr[];
}

export type Plan =
  | TableNode
  | ScanNode
  | ValuesNode
  | ProjectNode
  | FilterNode
  | NormalizeNode
  | AggregateNode
  | ExpandNode
  | UnnestNode
  | WindowNode
  | JoinNode
  | TemporalJoinNode
  | VersionsNode
  | UnionNode
  | SortNode
  | OverNode
  | RankNode
  | MatchNode
  | OutputNode;

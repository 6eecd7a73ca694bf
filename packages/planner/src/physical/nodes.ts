import type { ChangelogMode, Field, RuntimeMode, TableSink, TableSource, Value } from '@freshet/core';
import type { AggregateCall, CallExpr, DeclaredFunction, Expr } from '@freshet/functions';
import type { MatchSpec } from '../logical/match-spec.js';
import type { OverFunction } from '../logical/over-function.js';
import type { JoinType, RankFunction, SortKey, WindowShape } from '../logical/plan.js';
import type { TimeKind } from '../logical/traits.js';
import type { SourceRecipe } from '../parallel/source-recipe.js';
import type { WatermarkRule } from '../tables/table-entry.js';

/** Expressions here name columns by their position in the input's rows. */
interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly inputs: readonly PhysicalNode[];
  /** For `EXPLAIN` and for messages. */
  readonly label: string;
  /** Whether its output has retractions. An updating stream always has its `-U` rows. */
  readonly updating: boolean;
  /** Names its state in checkpoints. Present on the nodes that keep any. */
  readonly stateId?: string;
  /** From a `STATE_TTL` hint, by input. */
  readonly ttl?: readonly (number | undefined)[];
}

/** A filter and then a projection. Without `exprs`, rows pass as they are. */
export interface Calc {
  readonly conditions: readonly Expr[];
  readonly exprs?: readonly Expr[];
}

/** A source with its abilities applied, and how its rows become the scan's. */
export interface SourceAccess {
  readonly tableName: string;
  /** Whether a query named a file, and no table was declared. */
  readonly isInferred?: boolean;
  readonly source: TableSource;
  readonly producedFields: readonly Field[];
  /** Absent when the rows are right as they come. */
  readonly exprs?: readonly Expr[];
}

export interface SourceNode extends Node<'source'>, SourceAccess {
  /** Sources with the same one give the same rows. */
  readonly identity?: string;
  /** Over the scan's rows. */
  readonly eventTime?: { readonly name: string; readonly time: Expr; readonly watermark: WatermarkRule };
  readonly idleTimeout?: number;
  readonly deadLetters?: SinkTarget;
  /** Present if several threads may read it. */
  readonly threads?: { readonly count: number; readonly recipe: SourceRecipe };
}

export interface ValuesNode extends Node<'values'> {
  readonly rows: readonly (readonly Expr[])[];
}

export interface CalcNode extends Node<'calc'>, Calc {}

export interface ExpandNode extends Node<'expand'> {
  readonly variants: readonly (readonly Expr[])[];
}

export interface UnnestNode extends Node<'unnest'> {
  readonly collection: Expr;
  /** Over the joined row. */
  readonly conditions: readonly Expr[];
  readonly outer: boolean;
}

/** Joins each row with what a user's table function or asynchronous function gives for it, and its position. */
export interface CorrelateNode extends Node<'correlate'> {
  readonly call: CallExpr;
  /** Over the joined row. */
  readonly conditions: readonly Expr[];
  readonly outer: boolean;
}

export interface NormalizeNode extends Node<'normalize'> {
  readonly keys: readonly Expr[];
}

/** Its rows hold the keys, then the calls' results. */
export interface Aggregation {
  readonly keys: readonly Expr[];
  readonly calls: readonly AggregateCall[];
  readonly inputWidth: number;
}

/**
 * Folds a run of rows for the aggregate that follows it. It gives the first row of each group with the group's
 * accumulators as one more column, or, while groups are too many to gain by that, the rows as they are.
 */
export interface LocalAggregateNode extends Node<'local-aggregate'>, Aggregation {
  /** Before a slice aggregate, whose slices must be kept apart. */
  readonly slices?: Pick<SliceAggregateNode, 'shape' | 'time' | 'local'>;
}

export interface AggregateNode extends Node<'group-aggregate' | 'hash-aggregate'>, Aggregation {
  readonly standingGroups: readonly (readonly Expr[])[];
  readonly eager: boolean;
}

/** A table aggregate on a stream. Its rows hold the keys, then one of the rows that the one call gives. */
export interface TableAggregateNode extends Node<'table-aggregate'>, Aggregation {}

/** Aggregates each key's rows in runs of `size`, one starting at every `slide` rows. */
export interface CountWindowNode extends Node<'count-window'>, Aggregation {
  readonly size: number;
  readonly slide: number;
}

/** How a window's bounds relate to the time that closes it. */
export interface WindowClock {
  readonly clock: TimeKind;
  /** Whether bounds are local times, while rows and watermarks carry instants. */
  readonly local: boolean;
}

export type AlignedShape = Exclude<WindowShape, { kind: 'SESSION' }>;

export interface WindowAssignNode extends Node<'window-assign'>, WindowClock {
  readonly shape: AlignedShape;
  readonly time: Expr;
}

/** Assigns and aggregates in one step. Its rows hold the keys, the results, and the window's three columns. */
export interface SliceAggregateNode extends Node<'slice-aggregate'>, WindowClock, Aggregation {
  readonly shape: AlignedShape;
  readonly time: Expr;
}

/** Aggregates rows that already carry their window. */
export interface WindowAggregateNode extends Node<'window-aggregate'>, WindowClock, Aggregation {
  readonly end: Expr;
  /** False behind a session window, which has decided what is late. */
  readonly dropsLateRows: boolean;
}

/** Gives each session's rows, or else its keys and results, and then the window's three columns. */
export interface SessionNode extends Node<'session'>, WindowClock {
  readonly gap: number;
  readonly time: Expr;
  readonly keys: readonly Expr[];
  readonly calls?: readonly AggregateCall[];
}

export interface JoinSpec {
  readonly type: JoinType;
  /** For the left side and the right. */
  readonly keys: readonly [readonly Expr[], readonly Expr[]];
  readonly widths: readonly [number, number];
  /** For each key, whether NULL matches NULL. */
  readonly nullSafe: readonly boolean[];
  /** Over the left row's columns followed by the right's. */
  readonly conditions: readonly Expr[];
}

/** Only pairs with `lower <= right time - left time <= upper` can match. */
export interface TimeBand {
  readonly times: readonly [Expr, Expr];
  readonly lower: number;
  readonly upper: number;
}

export interface HashJoinNode extends Node<'hash-join'>, JoinSpec {
  /** The side that is read first, and held. */
  readonly build: 0 | 1;
  readonly band?: TimeBand;
}

export interface StreamJoinNode extends Node<'stream-join'>, JoinSpec {}

export interface WindowJoinNode extends Node<'window-join'>, JoinSpec, WindowClock {
  readonly ends: readonly [Expr, Expr];
}

export interface IntervalJoinNode extends Node<'interval-join'>, JoinSpec, TimeBand {
  readonly clock: TimeKind;
}

/** The right keys and time are over the second input's rows, which `found` turns into the right side's. */
export interface TemporalJoinNode extends Node<'temporal-join'>, JoinSpec {
  readonly times: readonly [Expr, Expr];
  readonly found: Calc;
}

/** Joins each row with the version of its key that has come last. Its parts are those of a temporal join. */
export interface LatestJoinNode extends Node<'latest-join'>, JoinSpec {
  readonly found: Calc;
}

/** Asks a source for the rows of each key. `found` turns its scan's rows into the right side's. */
export interface LookupJoinNode extends Node<'lookup-join'>, JoinSpec {
  readonly access: SourceAccess;
  readonly keyColumns: readonly number[];
  readonly found: Calc;
}

/** Looks rows up in the result of a batch plan, which it runs when the job starts. */
export interface LoadedJoinNode extends Node<'loaded-join'>, JoinSpec {
  readonly loaded: PhysicalNode;
}

export interface SortNode extends Node<'sort'> {
  readonly order: readonly SortKey[];
}

/** Holds rows until the watermark passes them. Those of one time come out in one batch, ordered by the rest. */
export interface TimeSortNode extends Node<'time-sort'> {
  readonly time: Expr;
  readonly order: readonly SortKey[];
}

export interface LimitNode extends Node<'limit'> {
  readonly offset: number;
  readonly limit: number;
}

export interface RankNode extends Node<'rank'> {
  readonly partition: readonly Expr[];
  readonly order: readonly SortKey[];
  readonly fn: RankFunction;
  readonly first: number;
  readonly last: number;
  readonly withRank: boolean;
  /** Whether a row goes before those that it ties with. */
  readonly newestFirst: boolean;
  /** When it emits: at every change, in order at the end of input, or at the end of each window. */
  readonly emits: 'changes' | 'end' | (WindowClock & { readonly end: Expr; readonly dropsLateRows: boolean });
}

export interface OverNode extends Node<'over'> {
  readonly partition: readonly Expr[];
  readonly order: readonly SortKey[];
  readonly functions: readonly OverFunction[];
  /** How rows come: partition by partition in order, in order of time with partitions mixed, or in any order. */
  readonly arrival: 'sorted' | TimeKind | 'unordered';
}

/** Its rows come in order, with partitions mixed. */
export interface MatchNode extends Node<'match'> {
  readonly spec: MatchSpec;
  readonly clock: TimeKind;
}

export type PhysicalNode =
  | SourceNode
  | ValuesNode
  | CalcNode
  | ExpandNode
  | UnnestNode
  | CorrelateNode
  | Node<'union'>
  | NormalizeNode
  /** Gives the rows that a changelog ends with. */
  | Node<'fold'>
  | AggregateNode
  | LocalAggregateNode
  | TableAggregateNode
  | CountWindowNode
  | WindowAssignNode
  | SliceAggregateNode
  | WindowAggregateNode
  | SessionNode
  | HashJoinNode
  | StreamJoinNode
  | WindowJoinNode
  | IntervalJoinNode
  | TemporalJoinNode
  | LatestJoinNode
  | LookupJoinNode
  | LoadedJoinNode
  | SortNode
  | TimeSortNode
  | LimitNode
  | RankNode
  | OverNode
  | MatchNode
  | UpsertNode;

/** Turns a stream into upserts by a sink's key. */
export interface UpsertNode extends Node<'upsert'> {
  readonly keys: readonly Expr[];
  /** Whether several rows may share a key, so that it must remember them and show the latest. */
  readonly materializes: boolean;
  readonly onConflict: 'DEDUPLICATE' | 'ERROR' | 'NOTHING';
  readonly tableName: string;
}

export interface SinkTarget {
  /** Names it in checkpoints. */
  readonly id: string;
  readonly tableName: string;
  readonly label: string;
  readonly sink: TableSink;
  readonly fields: readonly Field[];
  readonly changelogMode: ChangelogMode;
  readonly keyColumns: readonly number[] | undefined;
  readonly overwrite: boolean;
  readonly staticPartition: ReadonlyMap<string, Value>;
}

/** One query and where its rows go. */
export interface Pipeline {
  readonly root: PhysicalNode;
  readonly target: SinkTarget;
}

/** A number for each node that may be shared. Nodes with the same number give the same rows. */
export type Twins = ReadonlyMap<PhysicalNode, number>;

export interface JobPlan {
  readonly mode: RuntimeMode;
  readonly bounded: boolean;
  /** Whether an expression reads the watermark, so that every row can tell which one it meets. */
  readonly showsWatermarks: boolean;
  readonly pipelines: readonly Pipeline[];
  /** The users' functions that it calls. */
  readonly functions: readonly DeclaredFunction[];
  readonly twins: Twins;
}

/** The node and all below it, with the plans that lookups load. */
export function physicalNodesOf(node: PhysicalNode): PhysicalNode[] {
  return [node, ...childrenOf(node).flatMap(physicalNodesOf)];
}

export function childrenOf(node: PhysicalNode): readonly PhysicalNode[] {
  return node.kind === 'loaded-join' ? [...node.inputs, node.loaded] : node.inputs;
}

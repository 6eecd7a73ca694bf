import type { DataType } from '../types/data-type.js';
import type { Batch, ChangelogMode, Row } from '../values/value.js';
import type { JobContext, MaybePromise, Storable } from './job-context.js';
import type { Filter, Projection } from './pushdown.js';

/** A part of a source that is read in order: a file, a partition, a range of keys. */
export interface SourceSplit {
  /** Unique in the source and the same in every run, because checkpoints keep positions under it. Shown to users. */
  readonly id: string;
  /** Whether reading it ends. The default is the source's `bounded`. Endless splits are read side by side. */
  readonly bounded?: boolean;
  /** Its length, for showing progress. */
  readonly bytes?: number;
}

/** A record that could not be read as declared. */
export interface BadRecord {
  /** Where the user finds it: `orders.csv, line 7`. */
  readonly position: string;
  /** What is wrong, and where possible what to do, as whole sentences. */
  readonly reason: string;
  /** A copy of the record's bytes. */
  readonly raw: Uint8Array;
  /** The field at fault and its text, when one field is. */
  readonly column?: string;
  readonly value?: string;
  /** How many of the batch's rows came before it. */
  readonly rowsBefore: number;
  /**
   * Set when the user asked to read on: the record was `skipped`, or its row is there with bad fields `nulled`.
   * Otherwise the record stops the job.
   */
  readonly tolerated?: 'skipped' | 'nulled';
}

export interface SourceBatch<Position extends Storable = Storable> extends Batch {
  /** Where to go on after this batch. A source that gives none cannot be resumed from a checkpoint. */
  readonly position?: Position;
  /** From a source that `emitsWatermarks`: the split's watermark after these rows, in milliseconds since 1970. */
  readonly watermark?: number;
  /** More records exist, or may: the split does not count as idle until it has given a batch without this. */
  readonly backlog?: boolean;
  readonly badRecords?: readonly BadRecord[];
  /** How much of the split's `bytes` this batch used up. */
  readonly bytes?: number;
}

export interface ReadContext<Split extends SourceSplit = SourceSplit, Position extends Storable = Storable>
  extends JobContext {
  readonly split: Split;
  /** The position of the last batch that was processed, when the job resumes. */
  readonly position: Position | undefined;
  /** Whether the job resumes with a position in any split of this source. */
  readonly resumes?: boolean;
}

/** Finds rows by key. A key holds the values of the key columns, and none is NULL. */
export interface Lookup {
  /** The rows of each key, in the order of `keys`. It may answer at once or later. */
  find(keys: readonly Row[]): MaybePromise<readonly (readonly Row[])[]>;
  close?(): MaybePromise<void>;
}

export interface TableStatistics {
  readonly rows?: number;
  readonly bytes?: number;
}

/**
 * Reads a table. Only `bounded` and `read` are required.
 *
 * The `apply…` methods are abilities. Each returns a changed copy and leaves this source as it was. The planner calls
 * those that exist at most once each, in the order in which they stand here, and does the rest of the work itself.
 */
export interface TableSource<Split extends SourceSplit = SourceSplit, Position extends Storable = Storable> {
  readonly bounded: boolean;
  /** The default is `append`. An `upsert` source needs a table with a primary key. */
  readonly changelogMode?: ChangelogMode;
  readonly emitsWatermarks?: boolean;
  /**
   * False if rows that have been read cannot be read again. Its jobs then refuse checkpoints and never restart, and one
   * that is stopped still takes the batches that `read` gives once its signal has aborted.
   */
  readonly replayable?: boolean;
  /**
   * True if worker threads may read its splits. Each asks the factory for a source of its own, applies the same
   * abilities but for the partition filter, and calls only `read`, with a structured clone of the split.
   */
  readonly parallel?: boolean;
  /** What metadata columns can read. The key `timestamp` is also what a rowtime "from the source" reads. */
  readonly readableMetadata?: Readonly<Record<string, DataType>>;

  /** The splits that exist when the job starts. Without this method there is one. */
  splits?(context: JobContext): MaybePromise<readonly Split[]>;
  /** Splits that appear later. One whose id has been seen before is ignored. */
  discoverSplits?(context: JobContext): AsyncIterable<readonly Split[]>;
  /** Gives batches of up to a few thousand rows. The engine asks for the next one when it has room. */
  read(context: ReadContext<Split, Position>): AsyncIterable<SourceBatch<Position>> | Iterable<SourceBatch<Position>>;

  /** Told after each checkpoint is stored, with the positions that moved since the last one, by split id: the time to commit offsets. */
  checkpointCompleted?(positions: ReadonlyMap<string, Position>, context: JobContext): MaybePromise<void>;

  /** Only the partitions for whose values, in the order of `PARTITIONED BY`, `keep` is true may be read. */
  applyPartitionFilter?(keep: (partition: Row) => boolean): TableSource<Split, Position>;
  /** All of `filters` must hold. `remaining` are those that the engine must still check, out of the same objects. */
  applyFilters?(filters: readonly Filter[]): {
    readonly source: TableSource<Split, Position>;
    readonly remaining: readonly Filter[];
  };
  applyProjection?(projection: Projection): TableSource<Split, Position>;
  /** These keys of `readableMetadata` are to follow the physical fields in each row. */
  applyMetadata?(keys: readonly string[]): TableSource<Split, Position>;
  /** No more rows than this are needed. The source may give more. */
  applyLimit?(limit: number): TableSource<Split, Position>;

  /**
   * Serves lookup joins. `keyColumns` are positions in the rows that this source produces.
   * A bounded source without this method is read once, when the job starts, and looked up in memory.
   */
  openLookup?(keyColumns: readonly number[], context: JobContext): MaybePromise<Lookup>;
  /** Estimates, for choosing a plan. */
  statistics?(): MaybePromise<TableStatistics>;
  /** One line for `EXPLAIN`, without secrets. */
  explainSource?(): string;
}

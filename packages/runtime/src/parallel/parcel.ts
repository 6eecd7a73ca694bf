import type { Batch, SourceBatch, SourceSplit, Storable } from '@freshet/core';

/** Rows, and the watermark that the split had reached before them, if they could tell. */
export interface Part {
  readonly watermark: number;
  readonly batch: Batch;
}

/** What some batches of a split came to in a fragment. The job takes it whole, between two checkpoints. */
export interface Parcel extends Pick<SourceBatch, 'position' | 'bytes' | 'backlog' | 'badRecords'> {
  readonly parts: readonly Part[];
  /** The watermark after its rows, from this task's rows alone. */
  readonly watermark: number;
  readonly rowsRead: number;
  /** How many rows went into each step. */
  readonly stepRows: readonly number[];
  /** Why reading stopped after its parts. */
  readonly failure?: { readonly error: unknown };
}

/** A split or one of its ranges, which one thread reads. It is plain data. */
export interface Task {
  readonly split: SourceSplit;
  readonly position: Storable | undefined;
  readonly resumes: boolean;
  /** Read from the position to the end of this. */
  readonly range?: unknown;
  /** Whether to read from where the range is guessed to begin. The first parcel then holds only that position. */
  readonly guesses?: boolean;
}

export const EMPTY_PARCEL: Parcel = { parts: [], watermark: -Infinity, rowsRead: 0, stepRows: [] };

export function isEndless({ bounded }: SourceSplit, source: { readonly bounded: boolean }): boolean {
  return !(bounded ?? source.bounded);
}

import type { Storable } from './job-context.js';
import type { ReadContext, SourceBatch, SourceSplit } from './source.js';

/**
 * Lets several threads read one split. Where a range begins is a guess, which the range before it proves by ending
 * there. What a wrong guess gave is dropped, and the range is read again from where the last one ended.
 */
export interface SplitRanges<
  Split extends SourceSplit = SourceSplit,
  Position extends Storable = Storable,
  Range = unknown,
> {
  /** The rest of the split in ranges of about `bytes`, as plain data. None if it cannot be cut. */
  cut(context: ReadContext<Split, Position>, bytes: number): Promise<readonly Range[]>;
  /** Reads from the context's position, or the split's start, to the end of the range. */
  readUpTo(context: ReadContext<Split, Position>, range: Range): AsyncIterable<SourceBatch<Position>>;
  /** Where the range is guessed to begin. Positions that are read on from it mean something only once joined. */
  guessStart(split: Split, range: Range): Promise<Position>;
  /** Whether the guess was right, given where the range before it ended. */
  meets(end: Position, guess: Position): boolean;
  /** The split's position, for one that was read on from the guess that `end` meets. */
  join(end: Position, position: Position): Position;
}

export function rangesOf(source: object): SplitRanges | undefined {
  return (source as { readonly ranges?: SplitRanges }).ranges;
}

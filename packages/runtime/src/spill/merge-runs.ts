import type { Row } from '@freshet/core';

const MERGED_ROWS = 1024;

/** Reads one run, a row at a time. */
class Cursor {
  /** Undefined at the end. */
  row: Row | undefined;
  private batch: readonly Row[] = [];
  private next = 0;

  constructor(
    readonly batches: Iterator<readonly Row[]>,
    readonly rank: number,
  ) {}

  advance(): void {
    while (this.next === this.batch.length) {
      const { done, value } = this.batches.next();
      if (done) break;
      this.batch = value;
      this.next = 0;
    }
    this.row = this.next < this.batch.length ? this.batch[this.next++] : undefined;
  }
}

/** A tournament among the runs' next rows. Only those are compared, and so they stay in the processor's cache. */
class Tournament {
  /** The loser of each match, where the winners of matches 2n and 2n + 1 meet in match n. */
  private readonly losers: Cursor[];
  private winner: Cursor;

  constructor(
    cursors: readonly Cursor[],
    private readonly compare: (a: Row, b: Row) => number,
  ) {
    this.losers = [...cursors];
    const play = (match: number): Cursor => {
      if (match >= cursors.length) return cursors[match - cursors.length];
      const [a, b] = [play(2 * match), play(2 * match + 1)];
      const [won, lost] = this.beats(a, b) ? [a, b] : [b, a];
      this.losers[match] = lost;
      return won;
    };
    this.winner = play(1);
  }

  /** The next rows, of which there are none at the end. */
  take(): Row[] {
    const { losers } = this;
    const rows: Row[] = [];
    let { winner } = this;
    while (winner.row !== undefined && rows.length < MERGED_ROWS) {
      rows.push(winner.row);
      winner.advance();
      for (let match = (winner.rank + losers.length) >> 1; match > 0; match >>= 1) {
        const challenger = losers[match];
        if (!this.beats(challenger, winner)) continue;
        losers[match] = winner;
        winner = challenger;
      }
    }
    this.winner = winner;
    return rows;
  }

  private beats(a: Cursor, b: Cursor): boolean {
    if (a.row === undefined || b.row === undefined) return b.row === undefined;
    return (this.compare(a.row, b.row) || a.rank - b.rank) < 0;
  }
}

/** Merges one or more sorted runs, each given in batches. Of equal rows, those of an earlier run come first. */
export function* mergeRuns(
  runs: readonly Iterable<readonly Row[]>[],
  compare: (a: Row, b: Row) => number,
): Generator<readonly Row[], void> {
  const cursors = runs.map((run, rank) => new Cursor(run[Symbol.iterator](), rank));
  try {
    for (const cursor of cursors) cursor.advance();
    const tournament = new Tournament(cursors, compare);
    for (let rows = tournament.take(); rows.length > 0; rows = tournament.take()) yield rows;
  } finally {
    for (const { batches } of cursors) batches.return?.();
  }
}

import type { Row, Value } from '@freshet/core';
import type { Output } from '../operator.js';
import type { JoinSide } from './join-kernel.js';
import { RowsByKey } from './rows-by-key.js';

/** Limits a probing row's partners to the held rows whose time is from `lower` to `upper` after its own. */
export interface Band {
  heldTime(row: Row): Value;
  probeTime(row: Row): Value;
  readonly lower: number;
  readonly upper: number;
}

/** One side of a join in memory, by key, against which the other side's rows are probed. */
export class HeldRows {
  readonly index: RowsByKey;
  private readonly matched: Uint8Array;
  private readonly times: readonly number[];

  constructor(
    private readonly rows: readonly Row[],
    private readonly held: JoinSide,
    private readonly probing: JoinSide,
    private readonly output: Output,
    private readonly band?: Band,
  ) {
    this.matched = new Uint8Array(rows.length);
    this.index = new RowsByKey(rows, held.keyOf);
    const times = band ? rows.map((row) => (band.heldTime(row) as number | null) ?? -Infinity) : [];
    if (band) this.index.sortEach((a, b) => times[a] - times[b] || 0);
    this.times = times;
  }

  /** Emits the row's pairs. Where the probing side is tracked, it gives whether the row has any match. */
  probe(row: Row): boolean {
    const key = this.probing.keyOf(row);
    const number = key === undefined ? -1 : this.index.keys.find(key);
    return number >= 0 && this.meet(row, number);
  }

  private meet(row: Row, number: number): boolean {
    const { probing, band, matched } = this;
    const { starts, order } = this.index;
    let start = starts[number];
    let end = starts[number + 1];
    // Without a condition, all of a key's rows are matched at once.
    if (!probing.pair && !probing.matches && (!this.held.tracked || matched[order[start]] === 1)) return true;
    if (band) {
      const time = band.probeTime(row) as number;
      start = this.firstAfter(time + band.lower, true, start, end);
      end = this.firstAfter(time + band.upper, false, start, end);
    }
    // A semi join that holds its left side has no more to learn of a row that has a match.
    const marksOnly = !probing.pair && !probing.tracked;
    let found = false;
    for (let at = start; at < end; at++) {
      const position = order[at];
      if (marksOnly && matched[position] === 1) continue;
      const partner = this.rows[position];
      if (probing.matches && !probing.matches(row, partner)) continue;
      found = true;
      matched[position] = 1;
      if (probing.pair) this.output.push(probing.pair(row, partner));
      else if (!this.held.tracked) break;
    }
    return found;
  }

  /** The first place from `low` up to `high` in the index whose row is later than `time`. */
  private firstAfter(time: number, orAt: boolean, low: number, high: number): number {
    while (low < high) {
      const middle = (low + high) >>> 1;
      const own = this.times[this.index.order[middle]];
      if (own > time || (orAt && own === time)) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** Probes rows that will meet no other held rows than these. */
  async probeAll(rows: readonly Row[]): Promise<void> {
    for (let at = this.probeUntilFull(rows, 0); at < rows.length; at = this.probeUntilFull(rows, at)) {
      await this.output.flush();
    }
    if (this.output.full) await this.output.flush();
  }

  /** Gives the first row that it has left. */
  private probeUntilFull(rows: readonly Row[], from: number): number {
    const { probing, output } = this;
    for (let i = from; i < rows.length; i++) {
      const found = this.probe(rows[i]);
      if (probing.tracked) probing.emitVerdict(rows[i], found);
      if (output.full) return i + 1;
    }
    return rows.length;
  }

  /** Emits what is due for the held rows, once all rows have been probed. */
  async finish(): Promise<void> {
    for (let i = 0; this.held.tracked && i < this.rows.length; i++) {
      this.held.emitVerdict(this.rows[i], this.matched[i] === 1);
      if (this.output.full) await this.output.flush();
    }
  }
}

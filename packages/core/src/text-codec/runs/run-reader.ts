import type { Row } from '../../values/value.js';
import type { Compiled } from '../../wasm/memory.js';
import { scanWindow } from '../scan-window.js';
import type { StringTable } from './string-table.js';

// Credit is counted in bytes: each that a run takes earns one.
const MOST_CREDIT = 256 * 1024;
const CREDIT_AFTER_PAUSE = 4 * 1024;
const DEFERRAL_COST = 64;
const REFUSAL_COST = 512;
const RECORDS_IN_PAUSE = 32 * 1024;

interface RunCode {
  /** Fills the tape, and gives the number of records on it. */
  readonly scan: Compiled;
  /** Gives the number of rows that it could make. */
  makeRows(rows: Row[], count: number): number;
  endOf(index: number): number;
  readonly table: StringTable;
  /** Counts the values that JavaScript had to read again. */
  readonly deferrals: { count: number };
}

/** Reads a run of plain records from the scan window in one go. Where too few are plain for that to pay, it pauses. */
export class RunReader {
  private credit = MOST_CREDIT;
  private pause = 0;

  constructor(private readonly code: RunCode) {}

  /** Gives the end of the last record that it read, or `start`. */
  read(start: number, rows: Row[], mode: number): number {
    if (this.pause === 0) return this.readRun(start, rows, mode);
    this.pause--;
    return start;
  }

  private readRun(start: number, rows: Row[], mode: number): number {
    const { code } = this;
    code.deferrals.count = 0;
    code.table.makeRoom();
    const scanned = code.scan(start, scanWindow().length, mode);
    code.table.catchUp();
    const made = code.makeRows(rows, scanned);
    const end = made > 0 ? code.endOf(made - 1) : start;
    const scannedInVain = made < scanned ? code.endOf(scanned - 1) - end : 0;
    const cost = scannedInVain + code.deferrals.count * DEFERRAL_COST + (made === 0 ? REFUSAL_COST : 0);
    this.credit = Math.min(MOST_CREDIT, this.credit + end - start - cost);
    if (this.credit < 0) [this.pause, this.credit] = [RECORDS_IN_PAUSE, CREDIT_AFTER_PAUSE];
    return end;
  }
}

import type { Row } from '../../values/value.js';
import type { Compiled } from '../../wasm/memory.js';
import { scanWindow } from '../scan-window.js';
import type { StringTable } from './string-table.js';

const LONGEST_PAUSE = 256;

interface RunCode {
  /** Fills the tape, and gives the number of records on it. */
  readonly scan: Compiled;
  /** Gives the number of rows that it could make. */
  makeRows(rows: Row[], count: number): number;
  endOf(index: number): number;
  readonly table: StringTable;
  /** How many records the tape holds. */
  readonly capacity: number;
}

/** Reads a run of plain records from the scan window in one go. It holds back where the input has few of them. */
export class RunReader {
  /** Records that are scanned after a bad value are scanned again, so runs are kept as short as they have lately been. */
  private longest: number;
  private pause = 0;
  private nextPause = 0;

  constructor(private readonly code: RunCode) {
    this.longest = code.capacity;
  }

  /** Gives the end of the last record that it read, or `start`. */
  read(start: number, rows: Row[], mode: number): number {
    if (this.pause > 0) {
      this.pause--;
      return start;
    }
    const { code } = this;
    code.table.makeRoom();
    const scanned = code.scan(start, scanWindow().length, this.longest, mode);
    code.table.catchUp();
    const made = code.makeRows(rows, scanned);
    this.longest = made < scanned ? made + 1 : Math.min(code.capacity, this.longest + made);
    this.pause = made > 0 ? 0 : this.nextPause;
    this.nextPause = made > 0 ? 0 : Math.min(LONGEST_PAUSE, 2 * this.nextPause + 1);
    return made > 0 ? code.endOf(made - 1) : start;
  }
}

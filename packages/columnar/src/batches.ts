import type { FileBatch, Row, Value } from '@freshet/core';
import { mapKey } from '@freshet/core/internal';

const FIRST_BATCH = 16;
const MOST_ROWS = 2048;
const BATCH_BYTES = 4 * 1024 * 1024;
const SAMPLES = 4;

/** Gives the next values of a column. */
export type ColumnReader = (count: number) => Value[];

export const NULL_COLUMN: ColumnReader = (count) => Array<Value>(count).fill(null);

type Zip = (columns: readonly (readonly Value[])[], count: number) => Row[];

const zips = new Map<number, Zip>();

/** Turns columns into rows. Making each row in one call is several times faster than filling it in a loop. */
export const zipColumns: Zip = (columns, count) => {
  let zip = zips.get(columns.length);
  if (!zip) {
    const names = columns.map((_, i) => `c${i}`);
    const body = `const [${names}] = columns, rows = new Array(count), rowOf = (...values) => values;
      for (let i = 0; i < count; i++) rows[i] = rowOf(${names.map((name) => `${name}[i]`)});
      return rows;`;
    zip = new Function('columns', 'count', body) as Zip;
    zips.set(columns.length, zip);
  }
  return zip(columns, count);
};

/** Of two entries with equal keys, the later stays. */
export function setEntry(map: Map<Value, Value>, key: Value, value: Value): void {
  map.set(mapKey(map, key), value);
}

/** About how many bytes a value takes. */
function weigh(value: Value): number {
  if (typeof value === 'string' || value instanceof Uint8Array) return 8 + value.length;
  if (typeof value !== 'object' || value === null) return 8;
  let sum = 8;
  for (const part of value as Iterable<Value>) sum += weigh(part);
  return sum;
}

/** How many rows like these make a batch, so that wide rows come a few at a time. */
export function rowsPerBatch(rows: readonly Row[]): number {
  let heaviest = 1;
  for (let i = 0; i < rows.length; i += Math.ceil(rows.length / SAMPLES)) heaviest = Math.max(heaviest, weigh(rows[i]));
  return Math.min(MOST_ROWS, Math.ceil(BATCH_BYTES / heaviest));
}

/** Cuts the parts of one file into batches. */
export class Batcher {
  private size = FIRST_BATCH;

  constructor(
    private readonly firstRow: number,
    private readonly totalRows: number,
  ) {}

  /** Reads the rows from `start`, where the columns stand, to `end`, and drops those before the first that is wanted. */
  *read(columns: readonly ColumnReader[], start: number, end: number): Generator<FileBatch> {
    for (let row = start; row < end; ) {
      const isWanted = row >= this.firstRow;
      const count = Math.min(this.size, (isWanted ? end : Math.min(end, this.firstRow)) - row);
      const rows = zipColumns(
        columns.map((read) => read(count)),
        count,
      );
      this.size = rowsPerBatch(rows);
      row += count;
      if (isWanted) yield { rows, nextRow: row, totalRows: this.totalRows };
    }
  }

  skipTo(nextRow: number): FileBatch {
    return { rows: [], nextRow, totalRows: this.totalRows };
  }
}

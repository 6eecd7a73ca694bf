import type { Row, Value } from '@freshet/core';
import { arrayOf, detach } from '@freshet/core/internal';

/** A string's cell is its start times this, plus its length. Longer strings are kept by themselves. */
const LENGTHS = 4096;
const LONGEST_TEXT = 1 << 26;
/** After each row has been rebuilt this often on average, keeping it costs less than rebuilding it. */
const READS_UNTIL_HOT = 4;

/**
 * The rows of one batch as one string and one array of doubles. The garbage collector pays for each object that
 * survives, and a row is about ten of them. A pack lives as long as any of its rows, so it suits rows that stay.
 */
export class RowPack {
  size = 0;
  /** The rows as they came, until `seal`. */
  private loose: Row[] | undefined = arrayOf();
  private text = '';
  /** Row by row. NaN stands for what `others` has for that cell, or else NULL. */
  private cells: number[] = [];
  private others: Map<number, Value> | undefined;
  private isText: boolean[] = [];
  private readonly blank = arrayOf<Value>();
  private reads = 0;

  /** Whether its rows are read so often that the reader should keep them. */
  get isHot(): boolean {
    return this.reads > this.size * READS_UNTIL_HOT;
  }

  /** Gives the row's index. */
  add(row: Row): number {
    (this.loose as Row[]).push(row);
    return this.size++;
  }

  /** Copies the rows, and so lets go of the input that they may be views of. No more can be added. */
  seal(): void {
    const rows = this.loose as Row[];
    this.loose = undefined;
    if (rows.length === 0) return;
    const isText = rows[0].map((_, column) => typeof rows.find((row) => row[column] !== null)?.[column] === 'string');
    const width = isText.length;
    const cells = new Array<number>(rows.length * width).fill(Number.NaN);
    // With a first part of its own, the text is never just one of the strings, uncopied.
    const parts = arrayOf(' ');
    let textLength = 1;
    for (let i = 0, cell = 0; i < rows.length; i++) {
      const row = rows[i];
      for (let column = 0; column < width; column++, cell++) {
        const value = row[column];
        if (typeof value === 'number' && !isText[column] && !Number.isNaN(value)) cells[cell] = value;
        else if (typeof value === 'string' && isText[column] && value.length < LENGTHS && textLength < LONGEST_TEXT) {
          cells[cell] = textLength * LENGTHS + value.length;
          textLength += value.length;
          parts.push(value);
        } else if (value !== null) {
          this.others ??= new Map();
          this.others.set(cell, detach(value));
        }
      }
    }
    this.text = parts.join('');
    this.cells = cells;
    this.isText = isText;
    for (let column = 0; column < width; column++) this.blank.push(null);
  }

  /** As `row`, for a reader that heeds `isHot`. */
  read(index: number): Row {
    this.reads++;
    return this.row(index);
  }

  /** A new copy of the row. Its strings are views of the pack. */
  row(index: number): Row {
    if (this.loose) return detach(this.loose[index]);
    const { cells, isText } = this;
    const row = this.blank.slice();
    for (let column = 0, at = index * row.length; column < row.length; column++, at++) {
      const cell = cells[at];
      if (Number.isNaN(cell)) row[column] = this.others?.get(at) ?? null;
      else if (isText[column]) {
        const start = Math.floor(cell / LENGTHS);
        row[column] = this.text.slice(start, start + (cell - start * LENGTHS));
      } else row[column] = cell;
    }
    return row;
  }
}

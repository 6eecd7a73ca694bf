import type { DataType, Projection, Row } from '@freshet/core';
import {
  convertPart,
  counted,
  lazyRuns,
  type RecordField,
  type RecordProblem,
  type Runs,
  type ScanRecord,
  type ValueConverter,
} from '@freshet/core/internal';
import { type Dialect, keyOf } from '../dialect.js';
import { cellConverter } from './convert-cell.js';
import { generateRunReader } from './generate-runs.js';
import { generateScanner } from './generate-scanner.js';
import { type Cell, Tokenizer } from './tokenizer.js';

/** Where a file keeps the fields. */
export interface Positions {
  /** How many fields a record has. */
  readonly width: number;
  /** The position of each field of the layout. */
  readonly ofFields: readonly number[];
}

/** A column that the query reads. */
export interface Column {
  readonly name: string;
  readonly type: DataType;
  readonly nullable: boolean;
  readonly position: number;
  readonly convert: ValueConverter<Cell>;
}

const USUAL_DELIMITERS = [',', ';', '\t', '|'];

/** Advice for a line that seems to use another delimiter, or nothing. */
export function delimiterHint(cells: readonly string[], dialect: Dialect): string {
  const text = cells.join('');
  const pieces = (delimiter: string): number => text.split(delimiter).length;
  const [likely] = USUAL_DELIMITERS.filter((other) => other !== dialect.fieldDelimiter).sort(
    (a, b) => pieces(b) - pieces(a),
  );
  if (pieces(likely) <= cells.length) return '';
  const shown = likely === '\t' ? '\\t' : likely;
  return ` If fields are separated by '${shown}', set ${keyOf(dialect, 'field-delimiter')} = '${shown}'.`;
}

function extraFieldsAdvice(cells: readonly string[], dialect: Dialect): string {
  const { quote } = dialect;
  if (quote && cells.some((text) => text.startsWith(` ${quote}`))) {
    return `If spaces stand before opening quotes, set ${keyOf(dialect, 'trim-spaces')} = 'true'.`;
  }
  const quoting = quote
    ? 'Quote values that hold the delimiter'
    : `If values are quoted, set ${keyOf(dialect, 'quote-character')}`;
  return `${quoting}, or set ${keyOf(dialect, 'ignore-trailing-unmappable')} = 'true' to drop the extra fields.`;
}

/** How to make rows of records that have their fields in certain positions. */
export class ReadPlan {
  readonly tokenizer: Tokenizer;
  /** Undefined for a dialect that only the tokenizer reads. */
  readonly scan: ScanRecord | undefined;
  readonly runs: Runs;

  constructor(
    private readonly dialect: Dialect,
    private readonly columns: readonly Column[],
    private readonly width: number,
  ) {
    // With one column and no quotes, a blank line is the only way to write an empty value.
    this.tokenizer = new Tokenizer(dialect, width === 1 && dialect.quote === undefined && !dialect.header);
    this.scan = generateScanner(dialect, columns, width);
    this.runs = lazyRuns(() => generateRunReader(dialect, columns, width));
  }

  toRow(cells: readonly Cell[], problems: RecordProblem[]): Row | undefined {
    const problem = this.widthProblem(cells);
    if (problem) problems.push(problem);
    if (problem?.isFatal) return undefined;
    return this.columns.map((column) => {
      const cell = cells[column.position];
      if (cell === undefined && problem && !column.nullable) problem.isFatal = true;
      return cell === undefined ? null : convertPart(column.convert, cell, column, problems);
    });
  }

  private widthProblem(cells: readonly Cell[]): RecordProblem | undefined {
    const { dialect, width } = this;
    const extra = cells.length - width;
    if (extra === 0 || (extra > 0 && dialect.ignoreExtraFields)) return undefined;
    if (extra === 1 && dialect.allowTrailingDelimiter && cells[width].text === '') return undefined;
    const expected = `${dialect.header ? 'the header' : 'the table'} has ${counted(width, 'column')}`;
    const texts = cells.map((cell) => cell.text);
    const advice =
      delimiterHint(texts, dialect) ||
      ` ${extra > 0 ? extraFieldsAdvice(texts, dialect) : `Add the missing fields${cells.length === 1 && dialect.framing === 'stream' ? `, or skip a title with ${keyOf(dialect, 'skip-lines')}` : ''}.`}`;
    return {
      reason: `The record has ${counted(cells.length, 'field')}, but ${expected}.${advice}`,
      isFatal: extra > 0 || dialect.failOnMissingColumns,
    };
  }
}

/** The plans of one query: one for each order of columns among its files. */
export class ReadPlans {
  private readonly plans = new Map<string, ReadPlan>();

  constructor(
    readonly dialect: Dialect,
    readonly layout: readonly RecordField[],
    private readonly projection: Projection,
  ) {}

  inOrder(): ReadPlan {
    return this.at({ width: this.layout.length, ofFields: this.layout.map((_, position) => position) });
  }

  at({ width, ofFields }: Positions): ReadPlan {
    const key = `${width} ${ofFields}`;
    const column = ({ index }: Projection[number]): Column => {
      const place = this.layout.findIndex((field) => field.index === index);
      const { name, type } = this.layout[place];
      const convert = cellConverter(type, this.dialect);
      return { name, type, nullable: type.nullable, position: ofFields[place], convert };
    };
    const plan = this.plans.get(key) ?? new ReadPlan(this.dialect, this.projection.map(column), width);
    this.plans.set(key, plan);
    return plan;
  }
}

import { type InferredSchema, type SchemaInferenceContext, ValidationError } from '@freshet/core';
import { counted, isString, quoteData, spellingOptions } from '@freshet/core/internal';
import { type Dialect, resolveDialect } from '../dialect.js';
import type { CsvOptions } from '../options.js';
import { columnNames, folded } from '../read/header.js';
import { type Cell, isBlank } from '../read/tokenizer.js';
import { unescapeFormula } from '../spelling/formulas.js';
import { type ColumnTypes, inferColumnTypes } from './column-types.js';
import { hasWidth, headerEvidence, inferLayout, recordsOf, type SampledRecord } from './layout.js';

/** What databases write for NULL, and what people do. The latter may also be real text. */
const SURE_NULLS = ['\\N', 'NULL'];
const LIKELY_NULLS = ['NA', 'N/A', 'n/a', '#N/A', '-'];
const TOTAL = /^\s*((grand )?totals?|sum|summe|gesamt|totale?|totaal):?\s*$/i;

type Warn = (message: string) => void;

interface Column {
  readonly name: string;
  readonly cells: Cell[];
}

/** Works out a dialect and fields from the start of a table's files. */
export async function inferCsvSchema(options: CsvOptions, context: SchemaInferenceContext): Promise<InferredSchema> {
  const { properties, warn } = context;
  const isSettled = (name: string): boolean => `csv.${name}` in properties || `format.${name}` in properties;
  const samples = await context.samples.texts();
  const dialect = inferLayout(samples[0], resolveDialect(options, false, 'stream'), isSettled);
  const all = samples.map((sample) => recordsOf(sample, dialect));
  const isEmptyRow = ({ cells }: SampledRecord): boolean => cells.length > 1 && cells.every(isBlank);
  const files = all.map((records) => records.filter((it) => !isEmptyRow(it))).filter((records) => records.length > 0);
  if (files.length === 0) {
    throw new ValidationError(
      'Its start holds no whole record to infer columns from. Declare the table with CREATE TABLE.',
    );
  }
  if (dialect.skipLines !== options.skipLines) {
    const title = samples[0].bytes
      .toString('utf8', 0, 1024)
      .trim()
      .split(/[\r\n]/)[0];
    warn(
      `Skipping ${counted(dialect.skipLines, 'line')} above the header, from ${quoteData(title)}. To skip another number, set 'csv.skip-lines'.`,
    );
  }
  const skipsEmptyRows = !isSettled('skip-empty-rows') && all.some((records) => records.some(isEmptyRow));
  if (skipsEmptyRows)
    warn("Skipping rows that hold only delimiters. To keep them, set 'csv.skip-empty-rows' = 'false'.");
  const hasHeader = options.header ?? (!options.ignoreFirstLine && startsWithHeader(files, warn));
  if (hasHeader) warnOfOddRows(files[0], samples[0].isWhole, dialect, warn);
  const columns = columnsOf(files, hasHeader, dialect);
  const { types, spelling, warnings, nullLiteral } = typesWithNulls(columns, dialect);
  for (const warning of warnings) warn(warning);
  if (spelling.decimalSeparator === ',' && dialect.fieldDelimiter === ',' && !isSettled('decimal-separator')) {
    warn("Values such as \"1,5\" are read as numbers. If they are lists, set 'csv.decimal-separator' = '.'.");
  }
  const found = Object.entries({
    'field-delimiter': dialect.fieldDelimiter !== ',' && dialect.fieldDelimiter.replace('\t', '\\t'),
    'skip-lines': dialect.skipLines > 0 && dialect.skipLines,
    header: !options.ignoreFirstLine && String(hasHeader),
    'trim-spaces': dialect.trimSpaces,
    'skip-empty-rows': skipsEmptyRows,
    'null-literal': nullLiteral,
    ...Object.fromEntries(spellingOptions(spelling)),
    strict: true,
  }).filter(([name, value]) => value && !isSettled(name));
  return {
    fields: columns.map(({ name }, i) => ({ name, type: types[i] })),
    options: Object.fromEntries(found.map(([name, value]) => [`csv.${name}`, String(value)])),
  };
}

function startsWithHeader(files: readonly (readonly SampledRecord[])[], warn: Warn): boolean {
  const [first, ...rest] = files[0];
  const { words, values } = headerEvidence([...files[0], ...files.slice(1).flatMap((records) => records.slice(1))]);
  if (words > 0 && values === 0) return true;
  const names = first.cells.map(({ text }) => text);
  const recurs = names.some((name, i) => name !== '' && rest.some(({ cells }) => cells[i]?.text === name));
  const isHeader = words > 0 || (values === 0 && !recurs && !names.some((name) => /^\s*-?\d/.test(name)));
  const [taken, other] = isHeader ? ['the header', 'data'] : ['data', 'a header'];
  warn(
    `The line ${quoteData(names.join(', '))} is taken as ${taken}. If it is ${other}, set 'csv.header' = '${!isHeader}'.`,
  );
  return isHeader;
}

/** People put units or more names under a header, and sums at the end. Only they can say that these are no data. */
function warnOfOddRows([, ...rows]: readonly SampledRecord[], isWhole: boolean, dialect: Dialect, warn: Warn): void {
  if (rows.length < 2) return;
  const shown = ({ cells }: SampledRecord): string => quoteData(cells.map(({ text }) => text).join(', '));
  const { words, values } = headerEvidence(rows);
  if (words > 0 && values === 0) {
    warn(
      `The line ${shown(rows[0])} is read as data, but has words above values. If it is the header, set 'csv.skip-lines' = '${dialect.skipLines + 1}'. If it holds units, remove it.`,
    );
  }
  const last = rows[rows.length - 1];
  if (isWhole && TOTAL.test(last.cells.find((cell) => !isBlank(cell))?.text ?? '')) {
    warn(`The last line, ${shown(last)}, is read as data. If it holds totals, leave it out with WHERE.`);
  }
}

/** The first file's columns, with the cells that all files have for them. */
function columnsOf(files: readonly (readonly SampledRecord[])[], hasHeader: boolean, dialect: Dialect): Column[] {
  const namesOf = ([{ cells }]: readonly SampledRecord[]): string[] =>
    columnNames(cells.map(({ text }) => (!hasHeader ? '' : dialect.escapeFormulas ? unescapeFormula(text) : text)));
  const columns = namesOf(files[0]).map((name): Column => ({ name, cells: [] }));
  for (const records of files) {
    const names = namesOf(records);
    const foldedNames = names.map(folded);
    const places = columns.map(({ name }) =>
      names.includes(name) ? names.indexOf(name) : foldedNames.indexOf(folded(name)),
    );
    for (const { cells } of records.slice(hasHeader || dialect.ignoreFirstLine ? 1 : 0)) {
      if (!hasWidth(cells, names.length) && !hasWidth(records[0].cells, cells.length)) continue;
      for (const [i, place] of places.entries()) if (cells[place]) columns[i].cells.push(cells[place]);
    }
  }
  // A delimiter at the end of every line makes no column.
  const isTrailing = hasHeader && dialect.allowTrailingDelimiter && files[0][0].cells.at(-1)?.text === '';
  const isUnused = columns.length > 1 && columns.at(-1)?.cells.every(({ text }) => text === '');
  return isTrailing && isUnused ? columns.slice(0, -1) : columns;
}

/** A word counts as NULL if a column then gets a type. */
function typesWithNulls(columns: readonly Column[], dialect: Dialect): ColumnTypes & { nullLiteral?: string } {
  const typesWith = (nullLiteral: string | undefined): ColumnTypes => {
    const textsOf = (cells: readonly Cell[]): string[] =>
      cells
        .filter(({ text }) => text !== nullLiteral)
        .map(({ text }) => text.trim())
        .filter((text) => text !== '' && text !== 'null' && text !== 'NULL');
    return inferColumnTypes(
      columns.map(({ name, cells }) => ({ name, texts: textsOf(cells) })),
      dialect,
    );
  };
  if (dialect.nullLiteral !== undefined) return typesWith(dialect.nullLiteral);
  const holds = ({ cells }: Column, word: string): boolean => cells.some((it) => it.text === word && !it.isProtected);
  for (const word of [...SURE_NULLS, ...LIKELY_NULLS]) {
    const holders = columns.flatMap((column, i) => (holds(column, word) ? [i] : []));
    if (holders.length === 0) continue;
    const found = typesWith(word);
    const typed = holders.filter((i) => !isString(found.types[i])).length;
    if (SURE_NULLS.includes(word) && (typed > 0 || word === '\\N')) return { ...found, nullLiteral: word };
    if (typed < holders.length) continue;
    const warning = `The text '${word}' is read as NULL. To keep it, set 'csv.null-literal' = ''.`;
    return { ...found, nullLiteral: word, warnings: [...found.warnings, warning] };
  }
  return typesWith(undefined);
}

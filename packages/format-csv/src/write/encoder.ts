import { type DataType, DataTypes, type Encoder, type Row } from '@freshet/core';
import {
  ByteWriter,
  CodeBuilder,
  integerKindOf,
  isBinary,
  isFloating,
  isString,
  type RecordField,
  type ScalarStyle,
  translationOf,
  writeScalarCode,
  writeTextCode,
} from '@freshet/core/internal';
import type { Dialect } from '../dialect.js';
import { escapeFormula } from '../spelling/formulas.js';
import { CellWriter } from './cell-writer.js';

/** The characters that numbers, times and booleans are written with. */
const SCALAR_CHARACTERS = /[\w+\-.: ]/;

export function createCsvEncoder(dialect: Dialect, layout: readonly RecordField[]): Encoder {
  const out = new ByteWriter();
  const writeRecord = generateWriter(dialect, layout);
  const encode = (rows: readonly Row[], write = writeRecord): Uint8Array => {
    out.length = 0;
    for (const row of rows) write(out, row);
    return out.take();
  };
  // A table that skips its first line gets one to skip, or it would lose a row of each file that it wrote.
  const hasHeader = dialect.header || dialect.ignoreFirstLine;
  const names = layout.map(({ name }, index) => ({ name, index, type: DataTypes.STRING() }));
  const header = Buffer.concat([
    Buffer.from(dialect.terminator.repeat(dialect.skipLines)),
    ...(hasHeader ? [encode([names.map(({ name }) => name)], generateWriter(dialect, names))] : []),
  ]);
  return {
    encodeMessage: (row) => encode([row]),
    encodeChunk: ({ rows }) => encode(rows),
    header: header.length > 0 ? header : undefined,
  };
}

function generateWriter(dialect: Dialect, layout: readonly RecordField[]): (out: ByteWriter, row: Row) => void {
  const code = new CodeBuilder();
  const cellWriter = new CellWriter(dialect);
  const cells = code.bind(cellWriter);
  const isMessage = dialect.framing === 'message';
  const style: ScalarStyle = { separator: ' ', zulu: false, plainDecimals: !dialect.scientificDecimals };
  const orNull = (value: string, write: string): string =>
    `if (${value} === null) { ${writeTextCode(dialect.nullLiteral ?? '')} } else { ${write} }`;

  const scalar = (type: DataType, value: string): string => {
    const write = writeScalarCode(code, type, value, style);
    const translation = translationOf(type, dialect);
    if (!translation) return write;
    return `{ const plain = out.length; ${write} out.text(${code.bind(translation)}.write(out.takeText(plain))); }`;
  };

  const part = (type: DataType, value: string, column: string): string => {
    if (isString(type)) return orNull(value, `out.text(${cells}.part(${value}, ${column}));`);
    const write = scalar(type, value);
    if (!isBinary(type) && !translationOf(type, dialect) && !SCALAR_CHARACTERS.test(dialect.elementDelimiter))
      return orNull(value, write);
    return orNull(value, `const from = out.length; ${write} out.text(${cells}.part(out.takeText(from), ${column}));`);
  };

  const unprotected = (type: DataType, column: string): string => {
    const separator = writeTextCode(dialect.elementDelimiter);
    if (type.kind === 'ROW')
      return type.fields.map((field, i) => part(field.type, `value[${i}]`, column)).join(separator);
    if (type.kind !== 'ARRAY') return scalar(type, 'value');
    return `for (let i = 0; i < value.length; i++) { if (i > 0) ${separator} ${part(type.element, 'value[i]', column)} }`;
  };

  const cell = ({ name, type }: RecordField, position: number): string => {
    const column = code.bind(name);
    const isText = !(type.kind === 'BOOLEAN' || type.kind === 'DECIMAL' || isFloating(type) || integerKindOf(type));
    const inert = (text: string): string =>
      dialect.escapeFormulas && isText ? `${code.bind(escapeFormula)}(${text})` : text;
    const protect = (text: string): string =>
      `${cells}.write(out, ${inert(text)}, ${column}, ${position === 0}, ${isText});`;
    if (isString(type)) return protect('value');
    const mayClash =
      type.kind === 'ARRAY' ||
      type.kind === 'ROW' ||
      isBinary(type) ||
      translationOf(type, dialect) ||
      SCALAR_CHARACTERS.test(cellWriter.reserved);
    const write = unprotected(type, column);
    return mayClash || (isText && isMessage)
      ? `const start = out.length; ${write} ${protect('out.takeText(start)')}`
      : write;
  };

  const fields = layout.map((field, position) =>
    field.index < 0 ? orNull('null', '') : `value = row[${field.index}]; ${orNull('value', cell(field, position))}`,
  );
  // A blank line in a file would be skipped.
  const emptyQuotes = writeTextCode(isMessage ? '' : (dialect.quote ?? '').repeat(2));
  return code.build(`return function writeRecord(out, row) {
    const recordStart = out.length;
    let value;
    ${fields.join(`\n${writeTextCode(dialect.fieldDelimiter)}\n`)}
    if (out.length === recordStart) { ${emptyQuotes} }
    ${writeTextCode(dialect.terminator)}
  };`);
}

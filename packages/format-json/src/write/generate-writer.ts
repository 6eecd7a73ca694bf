import { DataError, type DataType, type Exact, type Framing, type Row } from '@freshet/core';
import {
  type ByteWriter,
  CodeBuilder,
  formatTime,
  formatTimestamp,
  integerKindOf,
  isFloating,
  isString,
  isTimestamp,
  type RecordField,
  type ScalarStyle,
  type Spelling,
  translationOf,
  writeScalarCode,
  writeTextCode,
} from '@freshet/core/internal';
import { entryTypes } from '../check-fields.js';
import type { JsonOptions } from '../options.js';
import { BACKSLASH, QUOTE, SPACE } from '../read/syntax.js';
import { type Quoter, quoteAsFlink } from './quote-string.js';

export interface WriteStyle
  extends ScalarStyle,
    Pick<Spelling, 'dateFormat' | 'firstYear'>,
    Pick<JsonOptions, 'omitNullFields' | 'nullKeyMode' | 'nullKeyLiteral'> {
  readonly fixedFractions?: boolean;
  /** The format's name, where it is not `json`. */
  readonly format?: string;
  /** A message may be a key, whose bytes choose its partition, so its strings are spelt exactly as Flink's. */
  readonly framing?: Framing;
}

export type RowWriter = (out: ByteWriter, row: Row) => void;

const NEEDS_ESCAPE = Uint8Array.from({ length: 0x80 }, (_, c) => Number(c < SPACE || c === QUOTE || c === BACKSLASH));

/** Generates the code that writes a row as one JSON object, with nothing around it. */
export function generateRowWriter(layout: readonly RecordField[], style: WriteStyle): RowWriter {
  const generator = new WriterGenerator(style);
  const body = generator.object(layout, 'row');
  return generator.code.build(`return function writeRow(out, row) { ${body} };`);
}

function writeString(out: ByteWriter, text: string, quote: Quoter): void {
  out.byte(QUOTE);
  if (out.plainText(text, NEEDS_ESCAPE)) out.byte(QUOTE);
  else {
    out.length--;
    out.text(quote(text));
  }
}

class WriterGenerator {
  readonly code = new CodeBuilder();
  private readonly quote: Quoter;

  constructor(private readonly style: WriteStyle) {
    this.quote = style.framing === 'message' ? quoteAsFlink : JSON.stringify;
  }

  object(fields: readonly RecordField[], row: string, column?: string): string {
    const start = this.code.name('start');
    const members = fields.map(({ name, type, index }, position) => {
      const value = this.code.name('value');
      const key = `${this.quote(name)}:`;
      const write = this.value(type, value, column === undefined ? name : `${column}.${name}`);
      const load = `const ${value} = ${index < 0 ? 'null' : `${row}[${index}]`};`;
      if (!this.style.omitNullFields) return `${load} ${writeTextCode(position === 0 ? key : `,${key}`)} ${write}`;
      return `${load} if (${value} !== null) { ${this.comma(start)} ${writeTextCode(key)} ${write} }`;
    });
    return `${writeTextCode('{')} const ${start} = out.length; ${members.join('\n')} ${writeTextCode('}')}`;
  }

  private value(type: DataType, value: string, column: string): string {
    return `if (${value} === null) { ${writeTextCode('null')} } else { ${this.present(type, value, column)} }`;
  }

  private present(type: DataType, value: string, column: string): string {
    const { code } = this;
    if (isString(type)) return this.string(value);
    if (type.kind === 'ROW') {
      return this.object(
        type.fields.map((field, index) => ({ ...field, index })),
        value,
        column,
      );
    }
    const [start, key, item] = ['start', 'key', 'item'].map((prefix) => code.name(prefix));
    if (type.kind === 'ARRAY') {
      return `${writeTextCode('[')} const ${start} = out.length;
        for (const ${item} of ${value}) { ${this.comma(start)} ${this.value(type.element, item, column)} }
        ${writeTextCode(']')}`;
    }
    const entry = entryTypes(type);
    if (entry) {
      return `${writeTextCode('{')} const ${start} = out.length;
        for (let [${key}, ${item}] of ${value}) {
          if (${key} === null) { ${this.nullKey(key, value, column)} }
          ${this.comma(start)} ${this.string(key)} ${writeTextCode(':')}
          ${this.value(entry.value, item, column)}
        }
        ${writeTextCode('}')}`;
    }
    const bare = this.fixedWidthTime(type, value) ?? writeScalarCode(code, type, value, this.style);
    const dates = type.kind === 'DATE' || isTimestamp(type) ? translationOf(type, this.style) : undefined;
    if (dates)
      return `const ${start} = out.length; ${bare} ${this.string(`${code.bind(dates)}.write(out.takeText(${start}))`)}`;
    const quoted = `${writeTextCode('"')} ${bare} ${writeTextCode('"')}`;
    // JSON has no number for NaN or the infinities.
    if (isFloating(type)) return `if (Number.isFinite(${value})) { ${bare} } else { ${quoted} }`;
    return type.kind === 'BOOLEAN' || type.kind === 'DECIMAL' || integerKindOf(type) ? bare : quoted;
  }

  private fixedWidthTime(type: DataType, value: string): string | undefined {
    const { fixedFractions, separator, zulu } = this.style;
    if (!fixedFractions || !(type.kind === 'TIME' || isTimestamp(type))) return undefined;
    const zone = zulu || type.kind === 'TIMESTAMP_LTZ' ? 'Z' : '';
    const format = type.kind === 'TIME' ? formatTime : formatTimestamp;
    return `out.ascii(${this.code.bind((time: Exact) => format(time, type.precision, separator) + zone)}(${value}));`;
  }

  private string(value: string): string {
    return `${this.code.bind(writeString)}(out, ${value}, ${this.code.bind(this.quote)});`;
  }

  private nullKey(key: string, map: string, column: string): string {
    const { nullKeyMode, nullKeyLiteral, format = 'json' } = this.style;
    if (nullKeyMode === 'DROP') return 'continue;';
    const refuse = (advice: string): string =>
      `${this.code.bind(() => {
        throw new DataError(`Cannot write the column '${column}' as JSON: a map has NULL as a key. ${advice}`);
      })}();`;
    if (nullKeyMode === 'FAIL') return refuse(`Set '${format}.map-null-key.mode' to 'DROP' or 'LITERAL'.`);
    return `${key} = ${this.code.bind(nullKeyLiteral)};
      if (${map}.has(${key})) ${refuse(`It also has the key that stands for NULL. Set another '${format}.map-null-key.literal'.`)}`;
  }

  /** Writes a comma, unless nothing was written since `start`. */
  private comma(start: string): string {
    return `if (out.length > ${start}) ${writeTextCode(',')}`;
  }
}

import type { DataType } from '@freshet/core';
import {
  CodeBuilder,
  compileScanner,
  isInteger,
  isNumeric,
  isString,
  MOST_INLINE_VALUES,
  matchBytesCode,
  quietConverter,
  type ReadValue,
  readScalarCode,
  type ScanRecord,
  strictReadCode,
  translationOf,
  ValueFunctions,
} from '@freshet/core/internal';
import type { Dialect } from '../dialect.js';
import { copyWithPoint, WITH_POINT } from '../spelling/decimal-comma.js';
import type { Column } from './read-plan.js';
import { closingQuoteFunction, countingFunction, findFunction, IS_AT_LINE_END } from './search-code.js';

const APOSTROPHE = 0x27;
const LOCALS = 'let start = 0, end = 0, isQuoted = false;';

/**
 * Generates the code that reads an ordinary record from the scan window, and converts only the given columns.
 * It leaves to the tokenizer what has escapes, spaces after a closing quote, or anything wrong.
 */
export function generateScanner(dialect: Dialect, columns: readonly Column[], width: number): ScanRecord | undefined {
  const isUnusual = (mark = ''): boolean => /[^!-~]/.test(mark);
  if (dialect.customLineDelimiter || isUnusual(dialect.quote) || isUnusual(dialect.escape) || width === 0)
    return undefined;
  return new ScannerGenerator(dialect, columns).generate(width);
}

export function generateValueReader(dialect: Dialect, column: Column): ReadValue {
  return new ScannerGenerator(dialect, [column]).generateValueReader();
}

/** The test for a line that may hold only blank fields, which the tokenizer must look at. */
function blankRowTest({ fieldDelimiter, quote = '' }: Dialect): (bytes: Buffer, start: number) => boolean {
  const isFiller = new Uint8Array(256);
  for (const byte of Buffer.from(`${fieldDelimiter}${quote} \t`)) isFiller[byte] = 1;
  return (bytes, start) => {
    let at = start;
    while (isFiller[bytes[at]] === 1) at++;
    return bytes[at] < 0x20;
  };
}

class ScannerGenerator {
  private readonly code = new CodeBuilder();
  private readonly valueFunctions = new ValueFunctions(this.code);
  private readonly delimiter: Buffer;
  private readonly quote: number | undefined;
  private readonly escapes: readonly number[];
  /** The test for a space that is not the start of a delimiter. */
  private readonly isSpace: (at: string) => string;

  constructor(
    private readonly dialect: Dialect,
    private readonly columns: readonly Column[],
  ) {
    this.delimiter = Buffer.from(dialect.fieldDelimiter);
    this.quote = dialect.quote?.charCodeAt(0);
    this.escapes = dialect.escape ? [dialect.escape.charCodeAt(0)] : [];
    const spaces = [0x20, 0x09].filter((byte) => byte !== this.delimiter[0]);
    this.isSpace = (at) => `(${spaces.map((byte) => `bytes[${at}] === ${byte}`).join(' || ')})`;
  }

  generate(width: number): ScanRecord {
    const { dialect, delimiter, escapes } = this;
    const comment = dialect.commentPrefix && matchBytesCode('at', Buffer.from(dialect.commentPrefix));
    const specials = this.quote === undefined ? escapes : [this.quote, ...escapes];
    const isAtDelimiter = matchBytesCode('at', delimiter);
    const takeDelimiter = `if (!${isAtDelimiter}) return; at += ${delimiter.length};`;
    const fields = this.fields(width);
    return compileScanner(
      this.code,
      `${this.searchFunctions()}
      function skipEachField(at, count) {
        for (let start, end, isQuoted; ; at += ${delimiter.length}) {
          ${this.bounds('return -1;')}
          if (--count === 0) return at;
          if (!${isAtDelimiter}) return -1;
        }
      }
      ${delimiter.length === 1 ? countingFunction(delimiter[0], specials) : 'const skipFields = skipEachField;'}
      ${this.valueFunctions.definitions.join('\n')}
      return function scanRecord(at) {
        ${LOCALS}
        ${comment ? `if (${comment}) return;` : ''}
        ${width === 1 ? `if (bytes[at] <= 0x20) return;` : ''}
        ${dialect.skipEmptyRows ? `if (${this.code.bind(blankRowTest(dialect))}(bytes, at)) return;` : ''}
        ${fields.join(`\n${takeDelimiter}\n`)}
        ${this.extraFields(takeDelimiter)}
        window.at = at;
        return rowOf(${this.columns.map((_, i) => `value${i}`).join(', ')});
      };`,
    );
  }

  generateValueReader(): ReadValue {
    const read = this.field(this.columns[0].position);
    return compileScanner(
      this.code,
      `${this.searchFunctions()}
      ${this.valueFunctions.definitions.join('\n')}
      return (at) => { ${LOCALS} ${read} return value0; };`,
    );
  }

  private searchFunctions(): string {
    return `${findFunction('findFieldEnd', [this.delimiter[0], ...this.escapes])}
      ${this.quote === undefined ? '' : closingQuoteFunction(this.quote, this.escapes)}`;
  }

  private extraFields(takeDelimiter: string): string {
    if (this.dialect.ignoreExtraFields) {
      return `while (!${IS_AT_LINE_END}) { ${takeDelimiter} at = skipFields(at, 1); if (at < 0) return; }`;
    }
    if (!this.dialect.allowTrailingDelimiter) return `if (!${IS_AT_LINE_END}) return;`;
    return `if (!${IS_AT_LINE_END}) { ${takeDelimiter} if (!${IS_AT_LINE_END}) return; }`;
  }

  /** The code for each field that is read, and for each run of fields that are not. */
  private fields(width: number): string[] {
    const skip = (count: number): string[] => (count > 0 ? [`at = skipFields(at, ${count}); if (at < 0) return;`] : []);
    const positions = [...new Set(this.columns.map(({ position }) => position))].sort((a, b) => a - b);
    const steps = positions.flatMap((position, step) => {
      return [...skip(position - (positions[step - 1] ?? -1) - 1), this.field(position)];
    });
    return [...steps, ...skip(width - (positions.at(-1) ?? -1) - 1)];
  }

  private field(position: number): string {
    const [first, ...repeats] = this.columns.flatMap((column, i) => (column.position === position ? [i] : []));
    const column = this.columns[first];
    const read = (target: string): string => this.bounds('return;') + this.value(column, target);
    const code =
      this.columns.length > MOST_INLINE_VALUES
        ? this.valueFunctions.call(column.type, `value${first}`, () => LOCALS + read('value'))
        : read(`value${first}`);
    return `let value${first}; ${code} ${repeats.map((i) => `const value${i} = value${first};`).join(' ')}`;
  }

  /** Sets `start`, `end` and `isQuoted`, and moves `at` past the field. */
  private bounds(giveUp: string): string {
    const { trimSpaces } = this.dialect;
    const leading = trimSpaces ? `while (${this.isSpace('at')}) at++;` : '';
    const trailing = trimSpaces ? `while (end > start && ${this.isSpace('end - 1')}) end--;` : '';
    const bare = `start = at; end = at = findFieldEnd(at); ${trailing}`;
    if (this.quote === undefined) return leading + bare;
    return `${leading}
      isQuoted = bytes[at] === ${this.quote};
      if (isQuoted) { start = at + 1; end = findClosingQuote(start); if (end < 0) ${giveUp} at = end + 1; }
      else { ${bare} }`;
  }

  /** An expression for the field's value, or for undefined if its converter must decide. */
  private usualValue(type: DataType): string {
    const { code, dialect } = this;
    if (!isNumeric(type) && translationOf(type, dialect)) return 'undefined';
    const read = dialect.strict ? strictReadCode(code, type, readScalarCode(code, type)) : readScalarCode(code, type);
    if (!isNumeric(type) || isInteger(type) || dialect.decimalSeparator !== ',') return read;
    const name = code.name('readNumber');
    this.valueFunctions.definitions.push(`function ${name}(bytes, start, end) { return ${read}; }`);
    return `${name}(${code.bind(WITH_POINT)}, 0, ${code.bind(copyWithPoint)}(bytes, start, end))`;
  }

  private value({ type, nullable, convert }: Column, name: string): string {
    const { code, dialect } = this;
    const { quote = '', nullLiteral } = dialect;
    const quiet = quietConverter(convert);
    const fromText = (text: string, isQuoted: boolean): unknown =>
      quiet({ text: isQuoted ? text.replaceAll(quote + quote, quote) : text, isProtected: isQuoted });
    const specialTests = isString(type) && dialect.emptyStringAsNull ? ['start === end'] : [];
    if (nullLiteral !== undefined) {
      const literal = Buffer.from(nullLiteral);
      specialTests.push(`end - start === ${literal.length} && ${matchBytesCode('start', literal)}`);
    }
    if (dialect.escapeFormulas && isString(type)) specialTests.push(`bytes[start] === ${APOSTROPHE}`);
    const isSpecial = [...specialTests, ...(quote ? ['isQuoted && hasDoubledQuote'] : [])].join(' || ') || 'false';
    return `${name} = ${isSpecial} ? undefined : ${this.usualValue(type)};
      if (${name} === undefined) {
        ${name} = ${code.bind(fromText)}(window.text(start, end), isQuoted);
        if (${name} === undefined ${nullable ? '' : `|| ${name} === null`}) return;
      }`;
  }
}

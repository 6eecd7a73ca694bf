import { type Field, type Framing, formatType, ValidationError } from '@freshet/core';
import { checkSpelling, childTypes } from '@freshet/core/internal';
import type { CsvOptions } from './options.js';

/** The options, checked against each other and with the defaults that depend on how the table was declared. */
export interface Dialect extends CsvOptions {
  /** The old CSV: files that are declared with the keys of Flink 1.9. */
  readonly isOld: boolean;
  readonly framing: Framing;
  /** What the keys of this table's options start with, for messages. */
  readonly keyPrefix: string;
  /** The line delimiter, unless it is a line break. */
  readonly customLineDelimiter: string | undefined;
  /** What is written after each record. */
  readonly terminator: string;
}

export function resolveDialect(options: CsvOptions, legacy: boolean, framing: Framing): Dialect {
  const isOld = legacy && framing === 'stream';
  const { lineDelimiter } = options;
  const dialect: Dialect = {
    ...options,
    isOld,
    framing,
    keyPrefix: legacy ? 'format.' : 'csv.',
    quote: options.quote ?? (options.disableQuote || isOld ? undefined : '"'),
    commentPrefix: options.commentPrefix ?? (options.allowComments ? '#' : undefined),
    customLineDelimiter: /^\r?\n?$/.test(lineDelimiter ?? '') ? undefined : lineDelimiter,
    terminator: lineDelimiter ?? (legacy || framing === 'stream' ? '\n' : ''),
  };
  checkDialect(dialect);
  // Doubling a quote already escapes it.
  return dialect.escape === dialect.quote ? { ...dialect, escape: undefined } : dialect;
}

/** An option's key in quotes, in the generation that the table uses. */
export function keyOf(dialect: Dialect, name: string): string {
  return `'${dialect.keyPrefix}${name}'`;
}

function checkDialect(dialect: Dialect): void {
  const refuseIf = (isWrong: boolean | undefined, name: string, problem: string): void => {
    if (isWrong) throw new ValidationError(`The option ${keyOf(dialect, name)} ${problem}`);
  };
  const excludes = (name: string): string => `cannot be combined with ${keyOf(dialect, name)}. Remove one.`;
  refuseIf(dialect.disableQuote && !!dialect.quote, 'quote-character', excludes('disable-quote-character'));
  refuseIf(dialect.header && dialect.ignoreFirstLine, 'header', excludes('ignore-first-line'));
  const { trueLiteral, falseLiteral } = dialect;
  checkSpelling(dialect, dialect.keyPrefix);
  refuseIf(
    !!dialect.nullLiteral && [trueLiteral, falseLiteral].includes(dialect.nullLiteral),
    'null-literal',
    'is also the text of a boolean. Choose other text.',
  );
  if (dialect.framing === 'message') {
    const problem = 'is for files, and this connector carries each record as a message. Remove it.';
    refuseIf(dialect.header, 'header', problem);
    refuseIf(dialect.ignoreFirstLine, 'ignore-first-line', problem);
    refuseIf(dialect.skipLines > 0, 'skip-lines', problem);
    refuseIf(dialect.writeMode !== undefined, 'write-mode', problem);
    refuseIf(dialect.numFiles !== undefined, 'num-files', problem);
  } else {
    refuseIf(dialect.terminator === '', 'line-delimiter', 'cannot be empty for a file. Remove it.');
  }
  const { fieldDelimiter, quote, customLineDelimiter } = dialect;
  const clashes = `clashes with ${keyOf(dialect, 'field-delimiter')}. Give them different characters.`;
  refuseIf(!!quote && fieldDelimiter.includes(quote), 'quote-character', clashes);
  refuseIf(!!dialect.escape && fieldDelimiter.includes(dialect.escape), 'escape-character', clashes);
  refuseIf(!!customLineDelimiter && fieldDelimiter.startsWith(customLineDelimiter), 'line-delimiter', clashes);
  const reserved = [fieldDelimiter, customLineDelimiter, '\n', '\r'];
  refuseIf(
    reserved.some((text) => text && dialect.nullLiteral?.includes(text)) ||
      (!!quote && dialect.nullLiteral?.startsWith(quote)),
    'null-literal',
    'cannot hold a delimiter or start with a quote. Choose other text.',
  );
}

/** Refuses the types that CSV cannot hold. */
export function checkFields(fields: readonly Field[]): void {
  for (const { name, type } of fields) {
    const parts = type.kind === 'ARRAY' || type.kind === 'ROW' ? childTypes(type) : [type];
    if (parts.some((part) => part.kind === 'RAW' || childTypes(part).length > 0)) {
      throw new ValidationError(
        `CSV cannot hold the column '${name}' of type ${formatType(type)}. It holds simple types, and one level of ARRAY or ROW over them. Change the type, or use the format 'json'.`,
      );
    }
  }
}

import { type OptionType, type OptionValues, option } from '@freshet/core';
import { declareSpelling, formatSchemaOptions, groupingType } from '@freshet/core/internal';

const ESCAPES: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', b: '\b', f: '\f', '\\': '\\' };

// SQL strings have no escapes of their own, so a tab is written '\t'.
function resolveEscapes(text: string): string {
  return text.replace(/\\(?:u([\da-fA-F]{4})|([0-3]?[0-7]{1,2})|([tnrbf\\]))/g, (_, hex, octal, letter) =>
    letter ? ESCAPES[letter] : String.fromCharCode(hex ? Number.parseInt(hex, 16) : Number.parseInt(octal, 8)),
  );
}

function marker(name: string, pattern: RegExp, advice: string): OptionType<string> {
  return {
    name,
    parse(text) {
      const value = resolveEscapes(text);
      if (!pattern.test(value)) throw new Error(advice);
      return value;
    },
  };
}

const character = marker('character', /^[^\r\n]$/u, 'Write one character, other than a line break.');
const delimiter = marker('string', /^[^\r\n]+$/, 'Write one or more characters, without a line break.');
const lineEnding: OptionType<string> = { name: 'string', parse: resolveEscapes };
const grouping: OptionType<string> = { ...groupingType, parse: (text) => groupingType.parse(resolveEscapes(text)) };

function keys<Name extends string>(name: Name): { key: `csv.${Name}`; aliases: string[] } {
  return { key: `csv.${name}`, aliases: [`format.${name}`] };
}

export const csvOptions = {
  header: option.boolean({
    ...keys('header'),
    help: 'Each file starts with a line of column names, matched in any case and order. Unset, a first line that looks like one is an error.',
  }),
  ignoreFirstLine: option.boolean({
    ...keys('ignore-first-line'),
    default: 'false',
    help: "Skip each file's first record, and read the columns by position.",
  }),
  skipLines: option.integer({
    ...keys('skip-lines'),
    default: '0',
    min: 0,
    max: 10_000,
    help: 'How many lines, such as a title, stand above the table in each file. They are written blank.',
  }),
  skipEmptyRows: option.boolean({
    ...keys('skip-empty-rows'),
    default: 'false',
    help: 'Skip records of several fields that are all blank, as spreadsheets save empty rows.',
  }),
  fieldDelimiter: option.custom(delimiter, {
    ...keys('field-delimiter'),
    default: ',',
    help: 'What separates fields. Escapes such as `\\t` and `\\u0001` work.',
  }),
  lineDelimiter: option.custom(lineEnding, {
    ...keys('line-delimiter'),
    help: 'What ends a record; LF is written if unset. Unless it is other text, LF, CRLF and CR are all read.',
  }),
  quote: option.custom(character, {
    ...keys('quote-character'),
    help: 'What encloses a field: `"` if unset, but nothing in the old CSV.',
  }),
  disableQuote: option.boolean({
    ...keys('disable-quote-character'),
    default: 'false',
    help: 'Read and write quotes as ordinary characters.',
  }),
  escape: option.custom(character, {
    ...keys('escape-character'),
    help: 'Makes the next character an ordinary one. Before n, r, t or 0 it gives that control character.',
  }),
  allowComments: option.boolean({
    ...keys('allow-comments'),
    default: 'false',
    help: 'Skip lines that start with `#`.',
  }),
  commentPrefix: option.custom(delimiter, { ...keys('comment-prefix'), help: 'Skip lines that start with this text.' }),
  nullLiteral: option.string({ ...keys('null-literal'), help: 'The text of NULL. Unset, NULL is written as nothing.' }),
  emptyStringAsNull: option.boolean({
    ...keys('empty-string-as-null'),
    default: 'false',
    help: 'Read an empty field as NULL in columns of every type.',
  }),
  elementDelimiter: option.custom(delimiter, {
    ...keys('array-element-delimiter'),
    default: ';',
    help: 'What separates the parts of an ARRAY or ROW.',
  }),
  trimSpaces: option.boolean({
    ...keys('trim-spaces'),
    default: 'false',
    help: 'Drop spaces and tabs around fields, outside their quotes.',
  }),
  ...declareSpelling('csv', grouping),
  strict: option.boolean({
    ...keys('strict'),
    default: 'false',
    help: 'Refuse what would be read with a loss: leading zeros, digits that the type rounds away, and a column of the header that the table lacks.',
  }),
  escapeFormulas: option.boolean({
    ...keys('escape-formulas'),
    default: 'false',
    help: 'Write an apostrophe before text that a spreadsheet would run as a formula, and take it off on reading.',
  }),
  ignoreParseErrors: option.boolean({
    ...keys('ignore-parse-errors'),
    default: 'false',
    help: 'Read bad or missing fields as NULL, and skip bad records. The old CSV skips the record in both cases.',
  }),
  failOnMissingColumns: option.boolean({
    ...keys('fail-on-missing-columns'),
    default: 'false',
    help: 'When parse errors are ignored, skip a short record instead of filling it with NULL.',
  }),
  ignoreExtraFields: option.boolean({
    ...keys('ignore-trailing-unmappable'),
    default: 'false',
    help: 'Ignore fields after the last column.',
  }),
  allowTrailingDelimiter: option.boolean({
    ...keys('allow-trailing-comma'),
    default: 'true',
    help: 'Accept one delimiter after the last column.',
  }),
  scientificDecimals: option.boolean({
    ...keys('write-bigdecimal-in-scientific-notation'),
    default: 'true',
    legacyDefault: 'false',
    help: 'Write a DECIMAL without its final zeros: 120.00 as `1.2E+2`. With false, as `120.00`.',
  }),
  ...formatSchemaOptions,
  // Flink 1.9 keeps these two among the format's keys.
  writeMode: option.string({ key: 'format.write-mode', help: 'Read by the filesystem connector: see its page.' }),
  numFiles: option.string({ key: 'format.num-files', help: 'Read by the filesystem connector: see its page.' }),
  fieldNames: option.string({ key: 'format.fields.#.name', help: 'In place of `format.schema`: each field, from 0.' }),
  fieldTypes: option.string({
    key: 'format.fields.#.data-type',
    aliases: ['format.fields.#.type'],
    help: "That field's type.",
  }),
};

export type CsvOptions = OptionValues<typeof csvOptions>;

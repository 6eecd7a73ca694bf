import { type OptionValues, option } from '@freshet/core';
import { declareSpelling, formatSchemaOptions } from '@freshet/core/internal';

export const jsonOptions = {
  failOnMissingField: option.boolean({
    key: 'json.fail-on-missing-field',
    aliases: ['format.fail-on-missing-field'],
    default: 'false',
    help: 'Refuse a record that lacks a field which the query reads, instead of reading NULL.',
  }),
  ignoreParseErrors: option.boolean({
    key: 'json.ignore-parse-errors',
    aliases: ['format.ignore-parse-errors'],
    default: 'false',
    help: 'Read bad values as NULL, and skip bad records.',
  }),
  strict: option.boolean({
    key: 'json.strict',
    default: 'false',
    help: 'Refuse what would be read with a loss: leading zeros, digits that the type rounds away, and a key that the table lacks.',
  }),
  timestampFormat: option.enum(['SQL', 'ISO-8601'], {
    key: 'json.timestamp-format.standard',
    help: 'Whether a space (SQL, as if unset) or a `T` is written between date and time. Both are read.',
  }),
  zeroTimestamps: option.enum(['FAIL', 'CONVERT_TO_NULL'], {
    key: 'json.zero-timestamp.behavior',
    default: 'FAIL',
    help: "What to do on reading MySQL's `0000-00-00 00:00:00`.",
  }),
  ...declareSpelling('json'),
  nullLiteral: option.string({
    key: 'json.null-literal',
    help: 'A string, such as `NA` or an empty one, that is read as NULL where a number, time or boolean is expected.',
  }),
  nullKeyMode: option.enum(['FAIL', 'DROP', 'LITERAL'], {
    key: 'json.map-null-key.mode',
    default: 'FAIL',
    help: 'What to do on writing a MAP entry whose key is NULL.',
  }),
  nullKeyLiteral: option.string({
    key: 'json.map-null-key.literal',
    default: 'null',
    help: 'The key that the mode LITERAL writes.',
  }),
  plainDecimals: option.boolean({
    key: 'json.encode.decimal-as-plain-number',
    default: 'false',
    help: 'Write a DECIMAL with its scale: 120.00 as `120.00`, not `1.2E+2`.',
  }),
  fixedFractions: option.boolean({
    key: 'json.encode.fixed-width-fractions',
    default: 'false',
    help: 'Write times with every digit of their precision: a TIMESTAMP(3) ends in `.120`, not `.12`.',
  }),
  omitNullFields: option.boolean({
    key: 'json.encode.ignore-null-fields',
    default: 'false',
    help: 'Leave out fields that are NULL.',
  }),
  useScanner: option.boolean({
    key: 'json.decode.json-parser.enabled',
    default: 'true',
    help: 'With false, parse each record into a tree first. It is slower, and gives the same rows.',
  }),
  jsonSchema: option.string({
    key: 'json.json-schema',
    aliases: ['format.json-schema'],
    help: "A JSON Schema of a record. The table's columns are matched to its properties by name.",
  }),
  validate: option.boolean({
    key: 'json.validate-schema',
    aliases: ['format.validate-schema'],
    default: 'false',
    help: 'Check each record that is read or written against that schema.',
  }),
  ...formatSchemaOptions,
};

export type JsonOptions = OptionValues<typeof jsonOptions>;

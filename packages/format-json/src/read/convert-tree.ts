import type { DataType, Field, Projection, Row, Value } from '@freshet/core';
import {
  convertPart,
  integerKindOf,
  isBinary,
  isNumeric,
  isString,
  isTimestamp,
  parseDecimal,
  quoteData,
  type RecordProblem,
  type Spelling,
  scalarParser,
  spellingAdvice,
  strictParser,
  translationOf,
  typeName,
  type ValueConverter,
} from '@freshet/core/internal';
import { entryTypes } from '../check-fields.js';
import type { JsonOptions } from '../options.js';
import { JsonNumber, type JsonTree, treeText } from './tree.js';

export interface ReadStyle extends Pick<JsonOptions, 'failOnMissingField' | 'zeroTimestamps'> {
  /** Whether a TIME or TIMESTAMP may end in `Z`. */
  readonly zulu: boolean;
  /** Whether a value that its type would change, and a key that is no field, are refused. */
  readonly strict?: boolean;
  /** Unset for a format that has no options for it. */
  readonly spelling?: Spelling & Pick<JsonOptions, 'nullLiteral' | 'ignoreParseErrors'>;
  /** What the keys of the table's options start with, for messages. */
  readonly keyPrefix: string;
  /** The format's name, where it is not `json`. */
  readonly format?: string;
}

export type RowConverter = (tree: JsonTree, problems: RecordProblem[]) => Row | undefined;

type Converter = ValueConverter<JsonTree>;

export const LONE_SURROGATE = /\p{Surrogate}/u;
const ZERO_TIMESTAMP = /^0000-00-00([ T]00:00:00(\.0*)?Z?)?$/;

/** Converts a record's tree into a row of the projected fields. */
export function rowConverter(fields: readonly Field[], projection: Projection, style: ReadStyle): RowConverter {
  const readers = projection.map(({ index, nested }) => fieldReader(fields[index], nested, style));
  const readObject = objectReader(fields, readers, style);
  return (tree, problems) => {
    if (tree instanceof Map) return readObject(tree, problems);
    const reason = 'A record must be a JSON object. Put the value in one, under the name of its column.';
    problems.push({ reason, value: treeText(tree), isFatal: true });
    return undefined;
  };
}

function objectReader(
  fields: readonly Field[],
  readers: readonly ValueConverter<Map<string, JsonTree>>[],
  style: ReadStyle,
): (object: Map<string, JsonTree>, problems: RecordProblem[]) => Row {
  const names = new Set(fields.map(({ name }) => name));
  return (object, problems) => {
    const unknown = style.strict ? [...object.keys()].find((key) => !names.has(key)) : undefined;
    if (unknown !== undefined) {
      problems.push({
        reason: `The key ${quoteData(unknown)} is not in the table. Declare it, or remove 'json.strict'.`,
      });
    }
    return readers.map((read) => read(object, problems));
  };
}

function fieldReader(
  { name, type }: Field,
  nested: Projection | undefined,
  style: ReadStyle,
): ValueConverter<Map<string, JsonTree>> {
  const convert = treeConverter(type, nested, style);
  const part = { name, nullable: type.nullable };
  const reason = `The field is missing. Add it, or remove '${style.keyPrefix}fail-on-missing-field' to read NULL.`;
  return (object, problems) => {
    if (!style.failOnMissingField || object.has(name))
      return convertPart(convert, object.get(name) ?? null, part, problems);
    problems.push({ reason, column: name, isFatal: true });
    return null;
  };
}

/** Converts a tree into a value of the type. Of a ROW, only the `nested` fields are read, if they are given. */
export function treeConverter(type: DataType, nested: Projection | undefined, style: ReadStyle): Converter {
  const convert = presentConverter(type, nested, style);
  return (tree, problems) => (tree === null ? null : convert(tree, problems));
}

function presentConverter(type: DataType, nested: Projection | undefined, style: ReadStyle): Converter {
  const mismatch = (expected: string, tree: JsonTree, problems: RecordProblem[]): null => {
    const reason = `${typeName(type)} takes a JSON ${expected}. Correct the value, or declare the column as STRING to get its text.`;
    problems.push({ reason, value: treeText(tree) });
    return null;
  };
  if (type.kind === 'ROW') {
    const readers = type.fields.map((field, index) => {
      const wanted = nested ? nested.find((projected) => projected.index === index) : { nested };
      return wanted ? fieldReader(field, wanted.nested, style) : () => null;
    });
    const readObject = objectReader(type.fields, readers, style);
    return (tree, problems) => (tree instanceof Map ? readObject(tree, problems) : mismatch('object', tree, problems));
  }
  if (type.kind === 'ARRAY') {
    const element = treeConverter(type.element, undefined, style);
    const { nullable } = type.element;
    return (tree, problems) =>
      Array.isArray(tree)
        ? tree.map((item, i) => convertPart(element, item, { name: i + 1, nullable }, problems))
        : mismatch('array', tree, problems);
  }
  const entry = entryTypes(type);
  if (!entry) return isString(type) ? convertText : scalarConverter(type, style);
  const convert = treeConverter(entry.value, undefined, style);
  const { nullable } = entry.value;
  return (tree, problems) => {
    if (!(tree instanceof Map)) return mismatch('object', tree, problems);
    const map = new Map<Value, Value>();
    for (const [name, item] of tree) {
      if (convertText(name, problems) === null) return null;
      map.set(name, convertPart(convert, item, { name, nullable }, problems));
    }
    return map;
  };
}

function convertText(tree: JsonTree, problems: RecordProblem[]): Value {
  if (typeof tree !== 'string') return treeText(tree);
  if (!LONE_SURROGATE.test(tree)) return tree;
  const reason = 'The string has a \\u escape for half of a surrogate pair, which is no character. Correct the value.';
  problems.push({ reason, value: treeText(tree) });
  return null;
}

function scalarConverter(type: DataType, style: ReadStyle): Converter {
  const parser = scalarParser(type, style.zulu);
  const { parse, explain } = style.strict ? strictParser(type, parser) : parser;
  const isInteger = integerKindOf(type) !== undefined;
  const { spelling } = style;
  const translation = spelling && translationOf(type, spelling);
  return (tree, problems) => {
    if (tree === spelling?.nullLiteral && !isBinary(type)) return null;
    const text = typeof tree === 'string' ? tree : treeText(tree);
    // A JSON number has only one spelling.
    const isSpelt = translation && (typeof tree === 'string' || !isNumeric(type));
    const plain = isSpelt ? translation.read(text.trim()) : text;
    let value = plain !== undefined && (typeof tree === 'string' || !isBinary(type)) ? parse(plain) : undefined;
    if (value === undefined && isInteger && tree instanceof JsonNumber) value = parse(wholeDigits(text));
    if (value !== undefined) return value;
    const isZero = (isTimestamp(type) || type.kind === 'DATE') && ZERO_TIMESTAMP.test(text);
    if (isZero && style.zeroTimestamps === 'CONVERT_TO_NULL') return null;
    const reason = isZero
      ? `There is no such date. To read it as NULL, set '${style.format ?? 'json'}.zero-timestamp.behavior' = 'CONVERT_TO_NULL'.`
      : explain(plain ?? text) + adviceFor(type, text, plain, style);
    problems.push({ reason, value: text });
    return null;
  };
}

function adviceFor(type: DataType, text: string, plain: string | undefined, style: ReadStyle): string {
  const { spelling, keyPrefix } = style;
  // Advice takes time, and a table that reads past bad values may have millions.
  if (!spelling || spelling.ignoreParseErrors || isBinary(type)) return '';
  if (plain === undefined) return ` It has a point, but '${keyPrefix}decimal-separator' is a comma.`;
  const mayMeanNull = spelling.nullLiteral === undefined && !/[\d[{]|^(true|false)$/.test(text);
  const hint = mayMeanNull ? " If this text means NULL, set 'json.null-literal' to it." : '';
  return spellingAdvice(type, text.trim(), keyPrefix) || hint;
}

/** A whole number that is written as `7.0` or `1e3` in plain digits. Any other number stays as it is. */
function wholeDigits(text: string): string {
  const [mantissa, exponent = '0'] = text.split(/e/i);
  const [whole, fraction = ''] = mantissa.replace('-', '').split('.');
  const afterPoint = (whole + fraction).slice(Math.max(0, whole.length + Number(exponent)));
  return /[1-9]/.test(afterPoint) ? text : String(parseDecimal(text, 38, 0) ?? text);
}

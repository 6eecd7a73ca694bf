import {
  type DataType,
  DataTypes,
  type Field,
  type InferredSchema,
  type SchemaInferenceContext,
  type TextSample,
  ValidationError,
} from '@freshet/core';
import {
  describeSpellings,
  inferNumberType,
  inferTimeType,
  isString,
  numberTranslation,
  quoteData,
  type Spelling,
  shortDateSpellings,
  usualDateFormats,
} from '@freshet/core/internal';
import type { JsonOptions } from '../options.js';
import { JsonDecoder } from '../read/decoder.js';
import { JsonNumber, type JsonTree } from '../read/tree.js';

/** An object with more keys than this has data for keys. */
const MOST_FIELDS = 200;
/** What lies deeper is read as its text. */
const DEEPEST_TYPE = 20;

type JsonObject = Map<string, JsonTree>;

/** Works out fields from the records at the start of a table's files. */
export async function inferJsonSchema(
  options: JsonOptions,
  { samples, warn }: SchemaInferenceContext,
): Promise<InferredSchema> {
  const faults: string[] = [];
  const records = (await samples.texts()).flatMap((sample) => recordsOf(sample, faults));
  if (records.length === 0) {
    const reason =
      faults[0] ?? 'Its start holds no whole record to infer columns from. Declare the table with CREATE TABLE.';
    throw new ValidationError(reason);
  }
  const byKey = valuesByKey(records);
  const fields = fieldsOf(byKey, 0, options);
  for (const { name, type } of fields) if (isString(type)) warnOfDates(name, byKey.get(name) ?? [], warn);
  return { fields, options: { 'json.strict': 'true' } };
}

/** Dates that stay text sort and compare otherwise. */
function warnOfDates(name: string, values: readonly JsonTree[], warn: (message: string) => void): void {
  const texts = values.filter((value) => typeof value === 'string');
  const readsAll = (some: readonly string[], { dateFormat, firstYear }: Spelling): boolean =>
    inferTimeType(some.map((text) => dateFormat?.read(text, firstYear) ?? text)) !== undefined;
  const choices = [...usualDateFormats().map((dateFormat) => ({ dateFormat })), ...shortDateSpellings()].filter(
    (spelling) =>
      /^\w+[-./ ]\w+,?[-./ ]\d/.test(texts[0] ?? '') &&
      readsAll(texts.slice(0, 1), spelling) &&
      readsAll(texts, spelling),
  );
  if (choices.length === 0 || inferTimeType(texts)) return;
  const advice = `To read it as dates, set ${describeSpellings(choices, 'json.')}.`;
  warn(`The column ${quoteData(name)} is read as STRING, as it has ${quoteData(texts[0])}. ${advice}`);
}

/** The records that are whole and sound. Reading reports the others. */
function recordsOf({ bytes, isWhole }: TextSample, faults: string[]): JsonObject[] {
  const records: JsonObject[] = [];
  const toRow = (tree: JsonTree): undefined => {
    if (tree instanceof Map) records.push(tree);
    else faults.push('A record must be a JSON object. Put each value in one, under the name of its column.');
  };
  const decoder = new JsonDecoder(
    { toRow, scan: undefined, policy: { tolerance: 'skip-record', option: '' } },
    undefined,
  );
  decoder.decodeChunk(bytes, isWhole, { rows: [], kinds: [], fault: ({ reason }) => faults.push(reason) });
  return records;
}

function valuesByKey(objects: readonly JsonObject[]): Map<string, JsonTree[]> {
  const byKey = new Map<string, JsonTree[]>();
  for (const object of objects) {
    for (const [key, value] of object) {
      const values = byKey.get(key);
      if (values) values.push(value);
      else byKey.set(key, [value]);
    }
  }
  return byKey;
}

function fieldsOf(byKey: ReadonlyMap<string, readonly JsonTree[]>, depth: number, options: JsonOptions): Field[] {
  return Array.from(byKey, ([name, values]) => ({ name, type: typeOf(values, depth, options) }));
}

/** A string is a number or a boolean only in a spelling that the options name. */
function typeOfStrings(texts: readonly string[], options: JsonOptions): DataType | undefined {
  const { dateFormat, firstYear, trueLiteral, falseLiteral } = options;
  const words = [trueLiteral?.toLowerCase(), falseLiteral?.toLowerCase()];
  if (texts.every((text) => words.includes(text.toLowerCase()))) return DataTypes.BOOLEAN();
  const time = inferTimeType(dateFormat ? texts.map((text) => dateFormat.read(text, firstYear)) : texts);
  const { decimalSeparator, groupingSeparator, currencySymbol, bracketedNegatives } = options;
  const spellsNumbers = decimalSeparator || groupingSeparator || currencySymbol || bracketedNegatives;
  return time ?? (spellsNumbers ? inferNumberType(texts, numberTranslation(options).read) : undefined);
}

/** STRING holds any value, as its JSON, and so serves where values have no other type in common. */
function typeOf(trees: readonly JsonTree[], depth: number, options: JsonOptions): DataType {
  const values = trees.filter((tree) => tree !== null && tree !== options.nullLiteral);
  if (values.length === 0 || depth >= DEEPEST_TYPE) return DataTypes.STRING();
  if (values.every((value) => typeof value === 'boolean')) return DataTypes.BOOLEAN();
  if (values.every((value) => typeof value === 'string')) return typeOfStrings(values, options) ?? DataTypes.STRING();
  if (values.every((value) => value instanceof JsonNumber)) {
    return inferNumberType(values.map(({ text }) => text)) ?? DataTypes.STRING();
  }
  if (values.every((value) => Array.isArray(value))) return DataTypes.ARRAY(typeOf(values.flat(), depth + 1, options));
  if (!values.every((value) => value instanceof Map)) return DataTypes.STRING();
  const byKey = valuesByKey(values);
  if (byKey.size > 0 && byKey.size <= MOST_FIELDS && !byKey.has('')) {
    return { kind: 'ROW', nullable: true, fields: fieldsOf(byKey, depth + 1, options) };
  }
  return DataTypes.MAP(DataTypes.STRING(), typeOf([...byKey.values()].flat(), depth + 1, options));
}

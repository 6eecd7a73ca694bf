import { DataError, type DataType } from '@freshet/core';
import { childTypes, quoteData } from '@freshet/core/internal';
import { COALESCE } from '../conditional/choice.js';
import { call, type Expr, literal, symbol } from '../framework/expr.js';
import { applyFunction } from '../framework/resolve.js';
import type { ScalarFunction } from '../framework/scalar-function.js';
import { calling, matchArguments, optional, Param, repeated, signature } from '../framework/signature.js';
import { TEXT, TEXT_OR_NULL } from '../strings/text-types.js';
import { symbolName } from '../temporal/units.js';
import { jsonText, objectText } from './json-value.js';
import { parseJson } from './parse-json.js';
import { checkedKey, valueEncoder } from './value-encoder.js';

function hasNullableKeys(type: DataType): boolean {
  const children = childTypes(type);
  return ((type.kind === 'MAP' || type.kind === 'MULTISET') && children[0].nullable) || children.some(hasNullableKeys);
}

/** The JSON text of a value. Its first argument names the function that the user called. */
export const ENCODED: ScalarFunction = {
  name: 'JSON_STRING',
  signatures: ['JSON_STRING(value)'],
  doc: 'The value as JSON. Rows and maps become objects, timestamps ISO text, and bytes Base64.',
  examples: [{ sql: "JSON_STRING(MAP['k', ARRAY[1.5]])", result: '{"k":[1.5]}' }],
  resolve: signature(
    [Param.symbol, Param.any],
    ([caller, value]) => valueEncoder(symbolName(caller), value.type) && TEXT,
  ),
  code: ([, value], { args }, compiler) =>
    `${compiler.bind(valueEncoder(symbolName(args[0]), args[1].type))}(${value})`,
  canFail: ({ args }) => hasNullableKeys(args[1].type),
};

/**
 * A value as JSON text, or NULL for a value that is to be left out. Whether text is quoted depends on the call that
 * made it, so this is settled at once, before any rule folds or moves that call.
 */
export function encoded(caller: string, value: Expr, onNull = 'ABSENT'): Expr {
  const isJson = value.kind === 'call' && [JSON_TEXT, OBJECT_OF_TEXTS, ARRAY_OF_TEXTS].includes(value.fn);
  const text = isJson ? value : applyFunction(ENCODED, [symbol(caller), value]);
  return onNull === 'NULL' && text.type.nullable ? applyFunction(COALESCE, [text, literal('null', TEXT)]) : text;
}

/** Splits off the symbol of `NULL ON NULL` or `ABSENT ON NULL`, which comes first if it is given. */
export function nullHandling(args: readonly Expr[], usual: string): readonly [string, readonly Expr[]] {
  return args[0]?.kind === 'symbol' ? [args[0].name, args.slice(1)] : [usual, args];
}

function objectOfTexts(texts: readonly (string | null)[]): string {
  const entries = new Map<string, string>();
  for (let i = 0; i < texts.length; i += 2) {
    const [key, value] = [checkedKey('JSON_OBJECT', texts[i]), texts[i + 1]];
    if (value !== null) entries.set(key, value);
  }
  return objectText([...entries]);
}

const anyTexts = signature([optional(repeated(Param.string))], TEXT);

export const OBJECT_OF_TEXTS: ScalarFunction = {
  name: 'JSON_OBJECT',
  signatures: ['JSON_OBJECT([[KEY] key VALUE value, ...] [{NULL | ABSENT} ON NULL])'],
  doc: 'A JSON object, with its keys sorted. The results of `JSON_OBJECT`, `JSON_ARRAY` and `JSON` are nested, not quoted.',
  examples: [{ sql: "JSON_OBJECT('n' VALUE 1, 'l' VALUE JSON_ARRAY('a'))", result: '{"l":["a"],"n":1}' }],
  handlesNulls: true,
  resolve: anyTexts,
  code: (args, _, compiler) => `${compiler.bind(objectOfTexts)}([${args.join(', ')}])`,
  canFail: ({ args }) => args.some((arg, i) => i % 2 === 0 && arg.type.nullable),
};

export const ARRAY_OF_TEXTS: ScalarFunction = {
  name: 'JSON_ARRAY',
  signatures: ['JSON_ARRAY([value, ...] [{ABSENT | NULL} ON NULL])'],
  doc: 'A JSON array. By default it leaves out NULLs.',
  examples: [{ sql: "JSON_ARRAY(1, 'a', CAST(NULL AS INT) NULL ON NULL)", result: '[1,"a",null]' }],
  handlesNulls: true,
  resolve: anyTexts,
  code: calling((...texts: readonly (string | null)[]) => `[${texts.filter((text) => text !== null).join(',')}]`),
};

function normalize(text: string): string | null {
  if (text.trim() === '') return null;
  const value = parseJson(text);
  if (value === undefined)
    throw new DataError(`JSON cannot read ${quoteData(text)}. Test such text with IS JSON first.`);
  return jsonText(value);
}

const JSON_TEXT: ScalarFunction = {
  name: 'JSON',
  signatures: ['JSON(text)'],
  doc: 'Marks text as JSON, so that `JSON_OBJECT` and `JSON_ARRAY` nest it. It fails on text that is neither JSON nor blank.',
  examples: [{ sql: `JSON_ARRAY(JSON('{"a": 1}'))`, result: '[{"a":1}]' }],
  resolve: signature([Param.string], TEXT_OR_NULL),
  code: calling(normalize),
  canFail: () => true,
};

/** The function that users call, which stands for a call of `fn`. */
function front(
  { name, signatures, doc, examples }: ScalarFunction,
  resolve: ScalarFunction['resolve'],
): ScalarFunction {
  return { name, signatures, doc, examples, resolve };
}

export const buildingFunctions: readonly ScalarFunction[] = [
  front(OBJECT_OF_TEXTS, (given) => {
    const [onNull, pairs] = nullHandling(given, 'NULL');
    const args = pairs.map((arg, i) => (i % 2 === 0 ? Param.string.accept(arg) : encoded('JSON_OBJECT', arg, onNull)));
    return args.length % 2 === 0 && args.every((arg) => arg !== undefined)
      ? call(OBJECT_OF_TEXTS, args, TEXT)
      : undefined;
  }),
  front(ARRAY_OF_TEXTS, (given) => {
    const [onNull, values] = nullHandling(given, 'ABSENT');
    return call(
      ARRAY_OF_TEXTS,
      values.map((value) => encoded('JSON_ARRAY', value, onNull)),
      TEXT,
    );
  }),
  front(ENCODED, (args) => matchArguments(args, [Param.any]) && encoded('JSON_STRING', args[0])),
  JSON_TEXT,
];

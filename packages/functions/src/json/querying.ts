import { DataError, type DataType, DataTypes, ValidationError, type Value } from '@freshet/core';
import { isNumeric, isString, quoteData, type TimeZone, typeName, withNullable } from '@freshet/core/internal';
import { castExpr } from '../casts/cast.js';
import { findConversion } from '../casts/find-conversion.js';
import { type CallExpr, type Expr, literal, symbol } from '../framework/expr.js';
import type { ExprCompiler } from '../framework/expr-compiler.js';
import type { ScalarFunction } from '../framework/scalar-function.js';
import { matchArguments, Param } from '../framework/signature.js';
import { checking, constantText, mayBeBad, type Prepare, preparedCode } from '../strings/pattern-argument.js';
import { symbolName } from '../temporal/units.js';
import { compileJsonPath, type JsonPath } from './json-path.js';
import { isContainer, type Json, jsonText, plainText } from './json-value.js';
import { parseJson } from './parse-json.js';

/** Why a search has no result: the cases of `ON EMPTY` and `ON ERROR`. */
const EMPTY = Symbol('empty');
const ERROR = Symbol('error');
type Miss = typeof EMPTY | typeof ERROR;

const STRING = DataTypes.STRING();
const NO_VALUE = literal(null, DataTypes.NULL());

/** What is merely empty under a lax path is an error under a strict one. */
function missUnder(path: JsonPath | null): Miss {
  return path?.lax ? EMPTY : ERROR;
}

function search(text: string, path: JsonPath | null): NonNullable<Json> | Miss {
  const document = parseJson(text);
  if (path === null || document === null) return ERROR;
  return (document === undefined ? undefined : path.find(document)) ?? missUnder(path);
}

function pathFor(name: string): Prepare<JsonPath | null> {
  return (text) => compileJsonPath(name, text);
}

function pathCode({ fn, args }: CallExpr, path: string, compiler: ExprCompiler): string {
  return preparedCode(args[1], path, compiler, pathFor(fn.name));
}

function failCode({ fn }: CallExpr, clause: string, text: string, path: string, compiler: ExprCompiler): string {
  const fail = (json: string, wanted: string): never => {
    const problem = parseJson(json) === undefined ? 'is not JSON' : `has no usable value at ${quoteData(wanted)}`;
    throw new DataError(`${fn.name} failed: ${quoteData(json)} ${problem}. Remove ERROR ON ${clause} to go on.`);
  };
  return `${compiler.bind(fail)}(${text}, ${path})`;
}

function mayFail({ fn, args }: CallExpr): boolean {
  const mayTimeOut = constantText(args[1])?.includes('=~') ?? false;
  return args.some((arg) => symbolName(arg) === 'ERROR') || mayTimeOut || mayBeBad(args[1], pathFor(fn.name));
}

/** The arguments, then the defaults of those left out. */
function withDefaults(args: readonly Expr[], defaults: readonly Expr[]): Expr[] {
  return args.length < 2 ? [...args] : [...args, ...defaults.slice(args.length - 2)];
}

const JSON_EXISTS: ScalarFunction = {
  name: 'JSON_EXISTS',
  signatures: ['JSON_EXISTS(json, path [{TRUE | FALSE | UNKNOWN | ERROR} ON ERROR])'],
  doc: 'Whether the path leads to a value other than null. Under a strict path, the default, a miss is an error.',
  examples: [{ sql: `JSON_EXISTS('{"a": [1, 2]}', '$.a[1]')`, result: 'TRUE' }],
  resolve: checking(1, pathFor('JSON_EXISTS'), (given) => {
    const args = matchArguments(withDefaults(given, [symbol('FALSE')]), [Param.string, Param.string, Param.symbol]);
    return args && { type: DataTypes.BOOLEAN(), args };
  }),
  code([text, path], call, compiler) {
    const answers: Readonly<Record<string, string>> = { TRUE: 'true', FALSE: 'false', UNKNOWN: 'null' };
    const onError = answers[symbolName(call.args[2])] ?? failCode(call, 'ERROR', text, path, compiler);
    return compiler.hold(
      `${compiler.bind(search)}(${text}, ${pathCode(call, path, compiler)})`,
      (found) => `${found} === ${compiler.bind(ERROR)} ? ${onError} : ${found} !== ${compiler.bind(EMPTY)}`,
    );
  },
  canFail: mayFail,
};

function unlessMissed(code: string, onEmpty: string, onError: string, compiler: ExprCompiler): string {
  return compiler.hold(
    code,
    (found) =>
      `${found} === ${compiler.bind(EMPTY)} ? ${onEmpty} : ${found} === ${compiler.bind(ERROR)} ? ${onError} : ${found}`,
  );
}

function scalarFinder(type: DataType, zone: TimeZone): (text: string, path: JsonPath | null) => Value | Miss {
  const convert = isString(type) ? undefined : findConversion(STRING, type)?.converter?.(zone);
  return (text, path) => {
    const found = search(text, path);
    if (typeof found === 'symbol') return found;
    if (isContainer(found)) return missUnder(path);
    return convert ? (convert(plainText(found) as never) ?? ERROR) : plainText(found);
  };
}

/** The `RETURNING` type comes as the type of a last argument, which is NULL. */
function returnedType(returning: Expr): DataType {
  return returning.type.kind === 'NULL' ? STRING : withNullable(returning.type, true);
}

const JSON_VALUE: ScalarFunction = {
  name: 'JSON_VALUE',
  signatures: [
    'JSON_VALUE(json, path [RETURNING type] [{NULL | ERROR | DEFAULT value} ON EMPTY] [{NULL | ERROR | DEFAULT value} ON ERROR])',
  ],
  doc: 'The scalar at the path, as text unless another type is named. A miss is empty under a `lax` path, and else an error.',
  examples: [
    { sql: `JSON_VALUE('{"a": {"b": 2.50}}', '$.a.b')`, result: '2.50' },
    { sql: `JSON_VALUE('{}', 'lax $.n' RETURNING INTEGER DEFAULT 0 ON EMPTY)`, result: '0' },
  ],
  // The defaults may be NULL, and are evaluated only when they are needed.
  handlesNulls: true,
  resolve: checking(1, pathFor('JSON_VALUE'), (given) => {
    const full = withDefaults(given, [symbol('NULL'), NO_VALUE, symbol('NULL'), NO_VALUE, NO_VALUE]);
    const args = matchArguments(full, [
      Param.string,
      Param.string,
      Param.symbol,
      Param.any,
      Param.symbol,
      Param.any,
      Param.any,
    ]);
    if (!args) return undefined;
    const type = returnedType(args[6]);
    if (!isString(type) && !isNumeric(type) && type.kind !== 'BOOLEAN') {
      throw new ValidationError(`JSON_VALUE cannot return ${typeName(type)}. Return text, and CAST that.`);
    }
    return { type, args: args.map((arg, i) => (i === 3 || i === 5 ? castExpr(arg, type, 'cast') : arg)) };
  }),
  code: (args, call, compiler) =>
    compiler.hold(args[0], (text) =>
      compiler.hold(args[1], (path) => {
        const behaviour = (at: number, clause: string): string =>
          symbolName(call.args[at]) === 'ERROR' ? failCode(call, clause, text, path, compiler) : args[at + 1];
        const find = compiler.bind(scalarFinder(call.type, compiler.context.timeZone));
        const found = `${find}(${text}, ${pathCode(call, path, compiler)})`;
        const result = unlessMissed(found, behaviour(2, 'EMPTY'), behaviour(4, 'ERROR'), compiler);
        return `${text} === null || ${path} === null ? null : ${result}`;
      }),
    ),
  canFail: mayFail,
};

function containerFinder(wrapper: string, asArray: boolean): (text: string, path: JsonPath | null) => Value | Miss {
  return (text, path) => {
    const found = search(text, path);
    if (typeof found === 'symbol') return found;
    const wraps = wrapper === 'UNCONDITIONAL' || (wrapper === 'CONDITIONAL' && !Array.isArray(found));
    const value = wraps ? [found] : found;
    if (!isContainer(value)) return missUnder(path);
    if (!asArray) return jsonText(value);
    return Array.isArray(value) ? value.map((element) => (element === null ? null : plainText(element))) : ERROR;
  };
}

function checkQueryType(type: DataType, args: readonly Expr[]): void {
  if (!isString(type.kind === 'ARRAY' ? type.element : type)) {
    throw new ValidationError(`JSON_QUERY cannot return ${typeName(type)}. Return STRING or ARRAY<STRING>.`);
  }
  if (type.kind === 'ARRAY' && args.some((arg) => symbolName(arg) === 'EMPTY OBJECT')) {
    throw new ValidationError('JSON_QUERY cannot give an EMPTY OBJECT when it returns an array. Use EMPTY ARRAY.');
  }
}

const JSON_QUERY: ScalarFunction = {
  name: 'JSON_QUERY',
  signatures: [
    'JSON_QUERY(json, path [RETURNING ARRAY<STRING>] [{WITHOUT | WITH CONDITIONAL | WITH UNCONDITIONAL} ARRAY WRAPPER] ' +
      '[{NULL | ERROR | EMPTY ARRAY | EMPTY OBJECT} ON EMPTY] [{NULL | ERROR | EMPTY ARRAY | EMPTY OBJECT} ON ERROR])',
  ],
  doc: 'The object or array at the path, as JSON. A path with `*`, `..`, a slice or a filter gives an array of all that it reaches. A filter takes comparisons, `=~ /pattern/`, `in`, `nin`, `subsetof`, `anyof`, `noneof`, `all`, `contains`, `size` and `empty`, under `&&`, `||` and `!`.',
  examples: [
    { sql: `JSON_QUERY('{"l": [{"n": 1}, {"n": 2}]}', '$.l[*].n')`, result: '[1,2]' },
    { sql: `JSON_QUERY('[{"n": 1}, {"n": 2}]', '$[?(@.n > 1)]')`, result: '[{"n":2}]' },
  ],
  resolve: checking(1, pathFor('JSON_QUERY'), (given) => {
    const full = withDefaults(given, [symbol('WITHOUT'), symbol('NULL'), symbol('NULL'), NO_VALUE]);
    const args = matchArguments(full, [
      Param.string,
      Param.string,
      Param.symbol,
      Param.symbol,
      Param.symbol,
      Param.any,
    ]);
    if (!args) return undefined;
    const type = returnedType(args[5]);
    checkQueryType(type, args);
    return { type: type.kind === 'ARRAY' ? DataTypes.ARRAY(STRING) : STRING, args: args.slice(0, 5) };
  }),
  code([text, path], call, compiler) {
    const asArray = call.type.kind === 'ARRAY';
    const answers: Readonly<Record<string, string>> = {
      NULL: 'null',
      'EMPTY ARRAY': asArray ? '[]' : "'[]'",
      'EMPTY OBJECT': "'{}'",
    };
    const behaviour = (at: number, clause: string): string =>
      answers[symbolName(call.args[at])] ?? failCode(call, clause, text, path, compiler);
    const find = compiler.bind(containerFinder(symbolName(call.args[2]), asArray));
    const found = `${find}(${text}, ${pathCode(call, path, compiler)})`;
    return unlessMissed(found, behaviour(3, 'EMPTY'), behaviour(4, 'ERROR'), compiler);
  },
  canFail: mayFail,
};

function isJson(text: string | null, shape: string): boolean {
  const value = text === null ? undefined : parseJson(text);
  if (value === undefined || shape === 'VALUE') return value !== undefined;
  if (shape === 'SCALAR') return !isContainer(value);
  return shape === 'ARRAY' ? Array.isArray(value) : value instanceof Map;
}

const IS_JSON: ScalarFunction = {
  name: 'IS JSON',
  signatures: ['text IS [NOT] JSON [VALUE | SCALAR | ARRAY | OBJECT]'],
  doc: 'Whether the text is JSON, of a given shape if one is named. It is FALSE for NULL.',
  examples: [{ sql: "'[1, 2]' IS JSON ARRAY", result: 'TRUE' }],
  handlesNulls: true,
  resolve(given) {
    const args = matchArguments(given.length === 1 ? [...given, symbol('VALUE')] : given, [Param.string, Param.symbol]);
    return args && { type: DataTypes.BOOLEAN().notNull(), args };
  },
  code: ([text, shape], _, compiler) => `${compiler.bind(isJson)}(${text}, ${shape})`,
};

export const queryingFunctions: readonly ScalarFunction[] = [IS_JSON, JSON_EXISTS, JSON_VALUE, JSON_QUERY];

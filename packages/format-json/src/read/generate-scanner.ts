import type { DataType, Field, Projection, Value } from '@freshet/core';
import {
  CodeBuilder,
  compileScanner,
  isNumeric,
  isString,
  MOST_INLINE_VALUES,
  matchBytesCode,
  quietConverter,
  type ReadValue,
  readScalarCode,
  type ScanRecord,
  scanWindow,
  strictReadCode,
  ValueFunctions,
} from '@freshet/core/internal';
import { entryTypes } from '../check-fields.js';
import { LONE_SURROGATE, type ReadStyle, treeConverter } from './convert-tree.js';
import { colonCode, isWordCode, membersCode, NEXT_BYTE, SKIP_FUNCTIONS } from './skip-code.js';
import { CLOSE_BRACE, CLOSE_BRACKET, NINE, OPEN_BRACE, OPEN_BRACKET, QUOTE } from './syntax.js';
import { JsonSyntaxProblem, parseTree } from './tree.js';

const GIVE_UP = 'return;';
const SKIP_VALUE = `at = skipValue(at, 0); if (at < 0) ${GIVE_UP}`;
const LOCALS = 'let byte = 0, start = 0, end = 0;';

/**
 * Generates the code that reads a valid object from the scan window. It converts only the projected fields, and checks
 * the syntax of the rest. A value in an unusual form goes through the tree parser alone.
 */
export function generateScanner(
  fields: readonly Field[],
  projection: Projection,
  style: ReadStyle,
): ScanRecord | undefined {
  // The scanner fills each field once.
  if (new Set(projection.map(({ index }) => index)).size < projection.length) return undefined;
  const generator = new ScannerGenerator(style);
  const scanRecord = generator.row(
    fields,
    projection,
    projection.map(({ index }) => index),
  );
  return generator.compile(scanRecord);
}

export function generateValueReader(type: DataType, nested: Projection | undefined, style: ReadStyle): ReadValue {
  const generator = new ScannerGenerator(style);
  return generator.compile(`(at) => { let value; ${generator.valueBody(type, nested)} return value; }`);
}

/** The string that has its quotes at `start` and before `end`, unless it is no proper text. */
function unescaped(start: number, end: number): string | undefined {
  const text: string = JSON.parse(scanWindow().text(start, end));
  return LONE_SURROGATE.test(text) ? undefined : text;
}

/** Keys mostly come in the table's order. Where they do, one case runs on into the next, with no search for the key. */
function fallThroughCode(next: Field | undefined): string {
  if (next === undefined) return 'break;';
  const key = Buffer.from(`,${JSON.stringify(next.name)}:`);
  return `if (!${matchBytesCode('at', key)}) break; at += ${key.length}; ${NEXT_BYTE}`;
}

class ScannerGenerator {
  private readonly code = new CodeBuilder();
  /** Each takes the place of an opening bracket, and leaves the end in `window.at`. */
  private readonly functions: string[] = [];
  private readonly valueFunctions = new ValueFunctions(this.code);

  constructor(private readonly style: ReadStyle) {}

  compile<T>(entry: string): T {
    const functions = [...this.functions, ...this.valueFunctions.definitions];
    return compileScanner(this.code, `${SKIP_FUNCTIONS}\n${functions.join('\n')}\nreturn ${entry};`);
  }

  /** Statements that read the value at `at` into `value`. */
  valueBody(type: DataType, nested: Projection | undefined): string {
    return `${LOCALS} byte = bytes[at]; ${this.value(type, nested, 'value')}`;
  }

  /** A function that gives the fields with the indexes in `shape`, of which those that are not `wanted` are NULL. */
  row(fields: readonly Field[], wanted: Projection, shape: readonly number[]): string {
    const { code } = this;
    const isWanted = (index: number): boolean => wanted.some((field) => field.index === index);
    // Unless keys are checked, any other only has to be skipped. The first field's leads to the others.
    const sought = fields.flatMap((_, index) => (index === 0 || this.style.strict || isWanted(index) ? [index] : []));
    const keys = sought.map((index) => {
      const key = Buffer.from(JSON.stringify(fields[index].name));
      return `if ${matchBytesCode('at', key)} { field = ${index}; at += ${key.length}; } else`;
    });
    const indexes = code.bind(new Map(fields.map(({ name }, index) => [name, index])));
    const read = (wanted.length > MOST_INLINE_VALUES ? this.sharedValue : this.value).bind(this);
    const cases = fields.map(({ type }, index) => {
      const projected = wanted.find((field) => field.index === index);
      const value = projected ? read(type, projected.nested, `value${index}`) : SKIP_VALUE;
      return `case ${index}: ${value} ${fallThroughCode(fields[index + 1])}`;
    });
    const member = `let field = -1;
      ${keys.join(' ')} {
        if (byte !== ${QUOTE}) ${GIVE_UP}
        start = at; hasEscape = false; at = skipString(at); if (at < 0) ${GIVE_UP}
        if (hasEscape) field = ${indexes}.get(${code.bind(unescaped)}(start, at)) ?? -1;
      }
      ${colonCode(GIVE_UP)}
      switch (field) {
        ${cases.join('\n')}
        default: ${this.style.strict ? GIVE_UP : SKIP_VALUE}
      }`;
    const isRequired = (index: number): boolean => this.style.failOnMissingField || !fields[index].type.nullable;
    const locals = wanted.map(({ index }) => `let value${index} = ${isRequired(index) ? 'undefined' : 'null'};`);
    const checks = wanted.map(({ index }) => (isRequired(index) ? `if (value${index} === undefined) ${GIVE_UP}` : ''));
    const values = shape.map((index) => (isWanted(index) ? `value${index}` : 'null'));
    return this.define(
      `${locals.join(' ')} ${membersCode(CLOSE_BRACE, member, GIVE_UP)} ${checks.join(' ')}`,
      `rowOf(${values.join(', ')})`,
    );
  }

  private array(element: DataType): string {
    const member = `let value; ${this.value(element, undefined, 'value')} values.push(value);`;
    return this.define(`const values = []; ${membersCode(CLOSE_BRACKET, member, GIVE_UP)}`, 'values');
  }

  private map(keyType: DataType, valueType: DataType): string {
    const member = `let key, value;
      if (byte !== ${QUOTE}) ${GIVE_UP}
      ${this.value(keyType, undefined, 'key')}
      ${colonCode(GIVE_UP)}
      ${this.value(valueType, undefined, 'value')}
      entries.set(key, value);`;
    return this.define(`const entries = new Map(); ${membersCode(CLOSE_BRACE, member, GIVE_UP)}`, 'entries');
  }

  private define(body: string, result: string): string {
    const name = this.code.name('scan');
    this.functions.push(`function ${name}(at) { ${LOCALS} ${body} window.at = at + 1; return ${result}; }`);
    return name;
  }

  private sharedValue(type: DataType, nested: Projection | undefined, target: string): string {
    return this.valueFunctions.call([type, nested], target, () => this.valueBody(type, nested));
  }

  /** Reads the value that starts with `byte` at `at` into `target`, and moves `at` past it. */
  private value(type: DataType, nested: Projection | undefined, target: string): string {
    const convert = quietConverter(treeConverter(type, nested, this.style));
    const viaTree = (start: number): Value | undefined => {
      const parsed = parseTree(scanWindow().bytes, start);
      return parsed instanceof JsonSyntaxProblem ? undefined : convert(parsed.tree);
    };
    return `{ const from = at;
      ${this.usualForms(type, nested, target)}
      else if (${isWordCode('null')}) { ${target} = null; at += 4; }
      else ${target} = undefined;
      if (${target} === undefined) {
        at = skipValue(from, 0); if (at < 0) ${GIVE_UP}
        ${target} = ${this.code.bind(viaTree)}(from); if (${target} === undefined) ${GIVE_UP}
      }
      ${type.nullable ? '' : `if (${target} === null) ${GIVE_UP}`} }`;
  }

  /** An `if` statement that sets `target` for the forms that the type usually takes, if only to undefined. */
  private usualForms(type: DataType, nested: Projection | undefined, target: string): string {
    const container = (opening: number, scan: string): string =>
      `if (byte === ${opening}) { ${target} = ${scan}(at); if (${target} === undefined) ${GIVE_UP} at = window.at; }`;
    if (type.kind === 'ROW') {
      const all = type.fields.map((_, index) => index);
      return container(OPEN_BRACE, this.row(type.fields, nested ?? all.map((index) => ({ index })), all));
    }
    if (type.kind === 'ARRAY') return container(OPEN_BRACKET, this.array(type.element));
    const entry = entryTypes(type);
    if (entry) return container(OPEN_BRACE, this.map(entry.key, entry.value));
    if (type.kind === 'BOOLEAN') {
      return `if (${isWordCode('true')}) { ${target} = true; at += 4; }
        else if (${isWordCode('false')}) { ${target} = false; at += 5; }`;
    }
    const usual = readScalarCode(this.code, type, this.style.zulu);
    const read = this.style.strict ? strictReadCode(this.code, type, usual) : usual;
    if (isNumeric(type)) {
      return `if (byte <= ${NINE}) {
        if (byte === ${QUOTE}) { start = at + 1; at = skipString(at); end = at - 1; }
        else { start = at; end = at = skipNumber(at); }
        if (at < 0) ${GIVE_UP}
        ${target} = ${read};
      }`;
    }
    const escaped = isString(type) ? `hasEscape ? ${this.code.bind(unescaped)}(from, at) :` : '';
    return `if (byte === ${QUOTE}) {
      hasEscape = false; start = at + 1; at = skipString(at); end = at - 1;
      if (at < 0) ${GIVE_UP}
      ${target} = ${escaped} ${read};
    }`;
  }
}

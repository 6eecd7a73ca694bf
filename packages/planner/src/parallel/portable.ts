import {
  type Expr,
  type FunctionDescription,
  findAggregateFunction,
  findScalarFunction,
  UNNAMED_FUNCTIONS,
} from '@freshet/functions';
import { BY_SET } from '../binder/grouping.js';
import { BUCKET, FROM_MILLIS } from '../expressions/planner-functions.js';
import { TIME_FROM_MILLIS } from '../tables/open-table.js';

/** Generated code cannot pass between threads, so plans do, with each function as its name or its place here. */
const UNNAMED: readonly FunctionDescription[] = [...UNNAMED_FUNCTIONS, BUCKET, BY_SET, FROM_MILLIS, TIME_FROM_MILLIS];
const PLAIN_DATA: ReadonlySet<string> = new Set(['type', 'value', 'recipe', 'producedFields']);

type FunctionKey = string | number;

function functionOf(key: FunctionKey): FunctionDescription | undefined {
  return typeof key === 'number' ? UNNAMED[key] : (findScalarFunction(key) ?? findAggregateFunction(key));
}

function keyOf(fn: FunctionDescription): FunctionKey {
  return UNNAMED.includes(fn) ? UNNAMED.indexOf(fn) : fn.name;
}

function mapFunctions(part: unknown, map: (fn: never) => unknown): unknown {
  if (Array.isArray(part)) return part.map((item) => mapFunctions(item, map));
  if (typeof part !== 'object' || part === null) return part;
  const mapEntry = (name: string, value: unknown): unknown =>
    name === 'fn' ? map(value as never) : PLAIN_DATA.has(name) ? value : mapFunctions(value, map);
  return Object.fromEntries(Object.entries(part).map(([name, value]) => [name, mapEntry(name, value)]));
}

export function isPortableFunction(fn: FunctionDescription): boolean {
  return functionOf(keyOf(fn)) === fn;
}

/** Whether it gives the same in any thread, and however often it is evaluated. */
export function isPortable(expr: Expr): boolean {
  if (expr.kind === 'literal') return !JSON.stringify(expr.type).includes('"kind":"RAW"');
  if (expr.kind === 'field') return isPortable(expr.row);
  return expr.kind !== 'call' || (!expr.fn.volatile && isPortableFunction(expr.fn) && expr.args.every(isPortable));
}

/** A part of a plan, all of whose expressions are portable, as it travels. */
export interface Packed<T> {
  readonly packed?: T;
}

export function packPlan<T>(part: T): Packed<T> {
  return mapFunctions(part, keyOf) as Packed<T>;
}

export function unpackPlan<T>(packed: Packed<T>): T {
  return mapFunctions(packed, functionOf) as T;
}

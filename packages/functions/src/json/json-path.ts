import { formatDouble } from '@freshet/core/internal';
import { checkPartCount } from '../strings/text-types.js';
import { type Filter, InvalidPath, type PathCursor, readFilter, take } from './json-filter.js';
import { isContainer, type Json, JsonNumber } from './json-value.js';

/** Picks the one value that it names, or undefined if there is none. */
type Pick = (value: Json) => Json | undefined;
/** Picks any number of values. */
type Spread = (value: Json, root: Json) => Json[];
type Step = { readonly pick: Pick } | { readonly spread: Spread; readonly needsContainer?: boolean };

export interface JsonPath {
  readonly lax: boolean;
  /** A path that can reach several values gives an array of them. Undefined if the path leads nowhere. */
  find(document: Json): Json | undefined;
}

const MODE = /^\s*(strict|lax)\s+/i;
const QUOTED = /'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"/gs;
const BRACKETS = String.raw`\[((?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[^\]'"])*)\]`;
const STEP = new RegExp(String.raw`(\.\.|\.|)(?:${BRACKETS}|([^.[\s(]+)(\(\))?)`, 'sy');
/** In a filter, an operator ends a name too. */
const INNER_STEP = new RegExp(String.raw`(\.\.|\.|)(?:${BRACKETS}|([^.[\s()=!<>&|]+)(\(\))?)`, 'sy');
const FILTER_START = /(\.{0,2})\[\s*\?/y;

function childrenOf(value: Json): Json[] {
  return isContainer(value) ? [...value.values()] : [];
}

function withDescendants(value: Json, found: Json[] = []): Json[] {
  found.push(value);
  for (const child of childrenOf(value)) withDescendants(child, found);
  return found;
}

function spreadOf(step: Step): Spread {
  if ('spread' in step) return step.spread;
  return (value) => {
    const picked = step.pick(value);
    return picked === undefined ? [] : [picked];
  };
}

function member(key: string): Step {
  return { pick: (value) => (value instanceof Map ? value.get(key) : undefined) };
}

function element(index: number): Step {
  return { pick: (value) => (Array.isArray(value) ? value.at(index) : undefined) };
}

function members(keys: readonly string[], last: boolean): Step {
  if (keys.length === 1) return member(keys[0]);
  if (!last) return { spread: (value, root) => keys.flatMap((key) => spreadOf(member(key))(value, root)) };
  return {
    pick: (value) => (value instanceof Map ? new Map([...value].filter(([key]) => keys.includes(key))) : undefined),
  };
}

function bracketStep(inside: string, last: boolean): Step | undefined {
  if (inside === '*') return { spread: childrenOf };
  const keys = [...inside.matchAll(QUOTED)].map((match) => (match[1] ?? match[2]).replace(/\\(.)/gs, '$1'));
  if (keys.length > 0) return /^[\s,]*$/.test(inside.replace(QUOTED, '')) ? members(keys, last) : undefined;
  const slice = /^(-?\d+)?\s*:\s*(-?\d+)?$/.exec(inside);
  if (slice) {
    const [start, end] = [slice[1], slice[2]].map((bound) => (bound === undefined ? undefined : Number(bound)));
    return { spread: (value) => (Array.isArray(value) ? value.slice(start, end) : []) };
  }
  const indexes = inside.split(',');
  if (!indexes.every((index) => /^-?\d+$/.test(index.trim()))) return undefined;
  const steps = indexes.map((index) => element(Number(index)));
  return steps.length === 1
    ? steps[0]
    : { spread: (value, root) => steps.flatMap((step) => spreadOf(step)(value, root)) };
}

function ofNumbers(combine: (numbers: number[]) => number): Pick {
  return (value) => {
    const numbers = childrenOf(value).flatMap((child) => (child instanceof JsonNumber ? Number(child.text) : []));
    const result = Array.isArray(value) && numbers.length > 0 ? combine(numbers) : Number.NaN;
    return Number.isFinite(result) ? new JsonNumber(formatDouble(result)) : undefined;
  };
}

const sum = (numbers: number[]): number => numbers.reduce((a, b) => a + b);
const size: Pick = (value) => (isContainer(value) ? new JsonNumber(String(childrenOf(value).length)) : undefined);

const METHODS: ReadonlyMap<string, Pick> = new Map([
  ['length', size],
  ['size', size],
  ['keys', (value) => (value instanceof Map ? [...value.keys()] : undefined)],
  ['sum', ofNumbers(sum)],
  ['avg', ofNumbers((numbers) => sum(numbers) / numbers.length)],
  ['min', ofNumbers((numbers) => numbers.reduce((a, b) => Math.min(a, b)))],
  ['max', ofNumbers((numbers) => numbers.reduce((a, b) => Math.max(a, b)))],
]);

function stepOf([, dots, inside, name, call]: RegExpExecArray, last: boolean): Step | undefined {
  if (name === undefined) return bracketStep(inside.trim(), last);
  if (dots === '') return undefined;
  if (call === undefined) return name === '*' ? { spread: childrenOf } : member(name);
  const pick = METHODS.get(name);
  return pick && { pick };
}

/** A filter tries the items of an array, or an object itself. After `..` it tries every object below. */
function filterStep(filter: Filter, dots: string): Step {
  const candidates = (value: Json): Json[] => {
    if (dots === '..') return withDescendants(value).filter((item) => item instanceof Map);
    return Array.isArray(value) ? value : value instanceof Map ? [value] : [];
  };
  return { spread: (value, root) => candidates(value).filter((item) => filter(item, root)), needsContainer: true };
}

function readSteps(cursor: PathCursor): Step[] {
  const steps: Step[] = [];
  const isInner = cursor.depth > 0;
  const hasEnded = (): boolean =>
    cursor.at === cursor.text.length || (isInner && !'.['.includes(cursor.text[cursor.at]));
  while (!hasEnded()) {
    const filterStart = take(cursor, FILTER_START);
    if (filterStart) {
      const filter = readFilter(cursor, (inner) => finderOf(readSteps(inner), false));
      steps.push(filterStep(filter, filterStart[1]));
      continue;
    }
    const match = take(cursor, isInner ? INNER_STEP : STEP);
    const step = match && stepOf(match, hasEnded());
    if (!step) throw new InvalidPath();
    const below: Spread = (value, root) => withDescendants(value).flatMap((item) => spreadOf(step)(item, root));
    steps.push(match[1] === '..' ? { spread: below } : step);
  }
  return steps;
}

/** Each `..` in a path multiplies what it finds. */
function spreadAll(values: readonly Json[], spread: Spread, root: Json): Json[] {
  const found: Json[] = [];
  for (const value of values) {
    for (const part of spread(value, root)) found.push(part);
    checkPartCount('A JSON path', found.length);
  }
  return found;
}

function finderOf(steps: readonly Step[], lax: boolean): (start: Json, root: Json) => Json | undefined {
  const picks: Pick[] = [];
  for (const step of steps) {
    if (!('pick' in step)) break;
    picks.push(step.pick);
  }
  const rest = steps.slice(picks.length);
  const spreads = rest.map(spreadOf);
  const needsContainer = rest.length > 0 && 'needsContainer' in rest[0];
  return (start, root) => {
    let value: Json | undefined = start;
    for (let i = 0; i < picks.length && value !== undefined; i++) value = picks[i](value);
    if (spreads.length === 0) return value;
    if (value === undefined) return lax ? [] : undefined;
    if (needsContainer && !isContainer(value)) return undefined;
    return spreads.reduce<Json[]>((values, spread) => spreadAll(values, spread, root), [value]);
  };
}

/** Reads `[strict | lax] $.key[0]…` in Flink's dialect, which is that of Jayway's JsonPath. Null if it is no path. */
export function compileJsonPath(functionName: string, written: string): JsonPath | null {
  const lax = MODE.exec(written)?.[1].toLowerCase() === 'lax';
  const path = written.replace(MODE, '').trim();
  const text = /^[$@]/.test(path) ? path.slice(1) : `.${path}`;
  try {
    const find = finderOf(readSteps({ functionName, text, lax, at: 0, depth: 0 }), lax);
    return { lax, find: (document) => find(document, document) };
  } catch (error) {
    if (error instanceof InvalidPath) return null;
    throw error;
  }
}

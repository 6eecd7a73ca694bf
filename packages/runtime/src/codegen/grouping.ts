import type { DataType, Row, Value } from '@freshet/core';
import { childTypes, detach, hashValue, isBinary, isFloating, isString, valuesEqual } from '@freshet/core/internal';
import { accumulatorCode, type EvaluationContext, type ExprCompiler } from '@freshet/functions';
import type { Aggregation } from '@freshet/planner';
import type { Accumulators } from './aggregator.js';
import { generate } from './rows.js';

const FIRST_BITS = 6;
const LARGEST_SPARSE = 1 << 15;

/** The groups of an aggregate that only ever adds, in the order in which they came. Generated code fills it. */
export class Groups {
  /** The parts of each group's key, one after another. */
  readonly keys: Value[] = [];
  readonly values: Accumulators[] = [];
  /** Open addressing by a hash's high bits, over pairs of a hash and its group's number plus one. */
  index = new Int32Array(2 << FIRST_BITS);
  shift = 32 - FIRST_BITS;
  /** Whether it takes no new groups. */
  closed = false;

  /** Adds a group at a free place of the index, at which the search for its hash has ended. */
  open(at: number, hash: number, group: Accumulators): Accumulators {
    this.index[at] = hash;
    this.index[at + 1] = this.values.push(group);
    // A search that passes other keys costs a mispredicted branch, so an index is kept sparse while it fits the cache.
    if (this.values.length * (this.index.length < LARGEST_SPARSE ? 16 : 3) > this.index.length) this.grow();
    return group;
  }

  /** As `compileKey` gives it, for a key of so many parts. */
  keyAt(number: number, width: number): Value {
    return width === 1 ? this.keys[number] : this.keys.slice(number * width, (number + 1) * width);
  }

  clear(): void {
    this.keys.length = 0;
    this.values.length = 0;
    this.index = new Int32Array(2 << FIRST_BITS);
    this.shift = 32 - FIRST_BITS;
  }

  private grow(): void {
    const old = this.index;
    const index = new Int32Array(old.length * 2);
    const shift = --this.shift;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let at = (old[from] >>> shift) << 1;
      while (index[at + 1] !== 0) at = (at + 2) & (index.length - 1);
      index[at] = old[from];
      index[at + 1] = old[from + 1];
    }
    this.index = index;
  }
}

export interface Grouping {
  /** Adds each row to its group. It gives those whose group is not there and cannot be opened. */
  add(groups: Groups, rows: readonly Row[]): Row[];
  /** Opens the group of a key, given by its parts, unless it is there. */
  open(groups: Groups, ...key: readonly Value[]): void;
}

export interface GroupingOptions {
  /** A number that counts as a last part of the key. */
  readonly sliceOf?: (row: Row) => number;
  /** Is told of a group's first row, before that is added. */
  readonly opened?: (row: Row, group: Accumulators) => void;
}

/** Two characters to a step, and no final mixing, which the key's hash does. */
function hashText(text: string): number {
  let hash = text.length;
  let i = 1;
  for (; i < text.length; i += 2) {
    hash = Math.imul(hash ^ (hash >>> 15) ^ text.charCodeAt(i - 1) ^ (text.charCodeAt(i) << 16), 0x85ebca6b);
  }
  return i === text.length ? hash ^ text.charCodeAt(i - 1) : hash;
}

function hashCode(name: string, type: DataType | undefined, compiler: ExprCompiler): string {
  if (type && isString(type)) return `(${name} === null ? 0 : ${compiler.bind(hashText)}(${name}))`;
  return `(typeof ${name} === 'number' && (${name} | 0) === ${name} ? ${name} | 0 : ${compiler.bind(hashValue)}(${name}))`;
}

function equalCode(a: string, b: string, type: DataType | undefined, compiler: ExprCompiler): string {
  const byContent = type && (isFloating(type) || isBinary(type) || type.kind === 'RAW' || childTypes(type).length > 0);
  return byContent ? `${compiler.bind(valuesEqual)}(${a}, ${b})` : `${a} === ${b}`;
}

/** Statements that leave in `group` that of the key's parts. Where it is new, they run `absent` and then `opened`. */
function findCode(
  parts: readonly string[],
  types: readonly DataType[],
  initial: readonly string[],
  compiler: ExprCompiler,
  { absent = '', opened = '' } = {},
): string {
  const mixes = parts.map(
    (name, i) =>
      `hash = Math.imul((hash ^ (hash >>> 15)) + ${hashCode(name, types[i], compiler)} | 0, 0x9e3779b1 | 0);`,
  );
  const same = parts.map((name, i) => equalCode(`keys[number * ${parts.length} + ${i}]`, name, types[i], compiler));
  return `
    const { index, keys } = groups;
    let hash = 0;
    ${mixes.join('\n')}
    let at = (hash >>> groups.shift) << 1, number, group;
    while ((number = index[at + 1] - 1) >= 0 && !(${['index[at] === hash', ...same].join(' && ')}))
      at = (at + 2) & (index.length - 1);
    if (number >= 0) group = groups.values[number];
    else {
      ${absent}
      ${parts.map((name) => `keys.push(${compiler.bind(detach)}(${name}));`).join(' ')}
      group = groups.open(at, hash, [${['0', ...initial].join(', ')}]);
      ${opened}
    }`;
}

/** One loop that computes keys, finds groups and adds to them, with nothing in it that other types would need. */
export function compileGrouping(
  { keys, calls }: Pick<Aggregation, 'keys' | 'calls'>,
  context: EvaluationContext,
  { sliceOf, opened }: GroupingOptions = {},
): Grouping {
  const types = keys.map(({ type }) => type);
  const parts = Array.from({ length: keys.length + (sliceOf ? 1 : 0) }, (_, i) => `part${i}`);
  return {
    add: generate('groups, rows', context, (compiler) => {
      const code = accumulatorCode(calls, false, compiler, 1);
      const values = [...keys.map((key) => compiler.compile(key)), sliceOf && `${compiler.bind(sliceOf)}(row)`];
      const find = findCode(parts, types, code.initial, compiler, {
        absent: 'if (groups.closed) { refused.push(row); continue; }',
        opened: opened && `${compiler.bind(opened)}(row, group);`,
      });
      return `
        const refused = [];
        for (let position = 0; position < rows.length; position++) {
          const row = rows[position];
          ${parts.map((name, i) => `const ${name} = ${values[i]};`).join('\n')}
          ${find}
          group[0]++;
          ${code.add('group')}
        }
        return refused;`;
    }),
    open: generate(['groups', ...parts].join(', '), context, (compiler) =>
      findCode(parts, types, accumulatorCode(calls, false, compiler, 1).initial, compiler),
    ),
  };
}

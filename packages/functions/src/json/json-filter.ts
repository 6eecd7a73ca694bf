import { DataError } from '@freshet/core';
import { compileRegex } from '../strings/regex/regex.js';
import { COMPARISONS, type Operand } from './json-comparisons.js';
import { type Json, JsonNumber } from './json-value.js';

/** `item` is what the filter calls `@`, and `root` what it calls `$`. */
type Evaluate<T> = (item: Json, root: Json) => T;
export type Filter = Evaluate<boolean>;

/** Where a path is being read, which a filter shares with the paths around it and in it. */
export interface PathCursor {
  readonly functionName: string;
  readonly text: string;
  readonly lax: boolean;
  at: number;
  depth: number;
}

/** Moves the cursor past a match of this sticky pattern, if one starts there. */
export function take(cursor: PathCursor, pattern: RegExp): RegExpExecArray | null {
  pattern.lastIndex = cursor.at;
  const match = pattern.exec(cursor.text);
  if (match) cursor.at = pattern.lastIndex;
  return match;
}

/** Reads the steps after an `@` or `$`. */
type ReadPath = (cursor: PathCursor) => Evaluate<Operand>;

/** The text is no path. */
export class InvalidPath extends Error {}

const DEEPEST = 100;
const SPACE = /\s*/y;
const OPERATOR = /[=!]==?|[<>]=?|=~|[a-z]+/iy;
const STRING = /'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"/sy;
const NUMBER = /-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const WORD = /true|false|null/y;
const PATTERN = /\/((?:[^/\\]|\\.)*)\/([imsx]*)/sy;
const ESCAPES: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

function unescaped(text: string): string {
  return text.replace(/\\(?:u([\da-fA-F]{4})|(.))/gs, (_, hex: string | undefined, character: string) =>
    hex ? String.fromCharCode(Number.parseInt(hex, 16)) : (ESCAPES[character] ?? character),
  );
}

class FilterReader {
  constructor(
    private readonly cursor: PathCursor,
    private readonly readPath: ReadPath,
  ) {}

  filter(): Filter {
    const filter = this.group();
    this.expect(']');
    return filter;
  }

  private group(): Filter {
    this.expect('(');
    const branches = this.nested(() => this.list('||', () => this.list('&&', () => this.condition())));
    this.expect(')');
    return (item, root) => branches.some((terms) => terms.every((term) => term(item, root)));
  }

  private condition(): Filter {
    if (this.accept('!')) {
      const negated = this.nested(() => this.condition());
      return (item, root) => !negated(item, root);
    }
    if (this.next() === '(') return this.group();
    const isPath = this.isAtPath();
    const left = this.operand();
    const operator = this.match(OPERATOR)?.[0].toLowerCase();
    if (operator === undefined && isPath) return (item, root) => left(item, root) !== undefined;
    if (operator === '=~') return this.matching(left);
    const compare = COMPARISONS.get(operator ?? '') ?? this.fail();
    const right = this.operand();
    // Under a lax path, what is missing compares as null.
    if (this.cursor.lax) return (item, root) => compare(left(item, root) ?? null, right(item, root) ?? null);
    return (item, root) => compare(left(item, root), right(item, root));
  }

  private matching(operand: Evaluate<Operand>): Filter {
    const [shown, pattern, flags] = this.match(PATTERN) ?? this.fail();
    const regex = compileRegex(this.cursor.functionName, `\\A(?${flags}:${pattern})\\z`, shown) ?? this.fail();
    const matches = (value: Operand): boolean => {
      if (value instanceof JsonNumber) return regex.test(value.text);
      return regex.test(typeof value === 'string' || typeof value === 'boolean' ? String(value) : '');
    };
    return (item, root) => {
      const value = operand(item, root);
      return Array.isArray(value) ? value.some(matches) : matches(value);
    };
  }

  private isAtPath(): boolean {
    return this.next() === '@' || this.next() === '$';
  }

  private operand(): Evaluate<Operand> {
    if (!this.isAtPath()) {
      const value = this.literal();
      return () => value;
    }
    const isRelative = this.cursor.text[this.cursor.at++] === '@';
    const find = this.readPath(this.cursor);
    if (isRelative) return find;
    // It is the same for every item of a document.
    let known: { root: Json; value: Operand } | undefined;
    return (_, root) => {
      if (known?.root !== root) known = { root, value: find(root, root) };
      return known.value;
    };
  }

  private literal(): Json {
    if (this.accept('[')) return this.items(']', () => this.literal());
    if (this.accept('{')) return new Map(this.items('}', () => this.entry()));
    const number = this.match(NUMBER);
    if (number) return new JsonNumber(number[0]);
    const word = this.match(WORD);
    return word ? JSON.parse(word[0]) : this.string();
  }

  private entry(): [string, Json] {
    const key = this.string();
    this.expect(':');
    return [key, this.literal()];
  }

  private string(): string {
    const [, single, double] = this.match(STRING) ?? this.fail();
    return unescaped(single ?? double);
  }

  private items<T>(end: string, read: () => T): T[] {
    const items = this.next() === end ? [] : this.nested(() => this.list(',', read));
    this.expect(end);
    return items;
  }

  private list<T>(separator: string, read: () => T): T[] {
    const items = [read()];
    while (this.accept(separator)) items.push(read());
    return items;
  }

  private nested<T>(read: () => T): T {
    if (++this.cursor.depth > DEEPEST)
      throw new DataError(
        `${this.cursor.functionName} takes filters nested at most ${DEEPEST} deep. Simplify the path.`,
      );
    const result = read();
    this.cursor.depth--;
    return result;
  }

  /** Passes over spaces, and gives the character after them. */
  private next(): string | undefined {
    take(this.cursor, SPACE);
    return this.cursor.text[this.cursor.at];
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    this.next();
    return take(this.cursor, pattern);
  }

  private accept(symbol: string): boolean {
    this.next();
    const isThere = this.cursor.text.startsWith(symbol, this.cursor.at);
    if (isThere) this.cursor.at += symbol.length;
    return isThere;
  }

  private expect(symbol: string): void {
    if (!this.accept(symbol)) this.fail();
  }

  private fail(): never {
    throw new InvalidPath();
  }
}

/** Reads what follows the `[?` of `[?(@.price < 10)]`. */
export function readFilter(cursor: PathCursor, readPath: ReadPath): Filter {
  return new FilterReader(cursor, readPath).filter();
}

import { quoteData } from '@freshet/core/internal';
import {
  afterSpace,
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  isLineBreak,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
} from './syntax.js';

/** A number as it was written, so that no digit is lost before its SQL type is known. */
export class JsonNumber {
  constructor(readonly text: string) {}
}

/** An object is a Map, which keeps the order of all keys and gives none a special meaning. */
export type JsonTree = null | boolean | string | JsonNumber | JsonTree[] | Map<string, JsonTree>;

/** Why some bytes are not JSON. It is no Error, since a stack trace would only cost time. */
export class JsonSyntaxProblem {
  constructor(
    readonly reason: string,
    /** Where the parser stopped. At the end of the bytes, more of them may mend it. */
    readonly at: number,
  ) {}
}

const DEEPEST = 500;
/** Each takes some 200 bytes of memory however short it is. */
const MOST_CONTAINERS = 5_000_000;
const MANY_CONTAINERS = 100_000;
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const WORDS = new Map<string, JsonTree>([
  ['null', null],
  ['true', true],
  ['false', false],
]);

/** Parses the value at `start`. The caller checks that its bytes are UTF-8. */
export function parseTree(bytes: Buffer, start: number): { tree: JsonTree; end: number } | JsonSyntaxProblem {
  const parser = new TreeParser(bytes, start);
  try {
    return { tree: parser.value(0), end: parser.at };
  } catch (problem) {
    if (problem instanceof JsonSyntaxProblem) return problem;
    throw problem;
  }
}

/** The tree as compact JSON. */
export function treeText(tree: JsonTree): string {
  if (tree instanceof JsonNumber) return tree.text;
  if (Array.isArray(tree)) return `[${tree.map(treeText).join(',')}]`;
  if (!(tree instanceof Map)) return JSON.stringify(tree);
  return `{${Array.from(tree, ([key, value]) => `${JSON.stringify(key)}:${treeText(value)}`).join(',')}}`;
}

class TreeParser {
  private containers = 0;

  constructor(
    private readonly bytes: Buffer,
    public at: number,
  ) {}

  value(depth: number): JsonTree {
    if (depth > DEEPEST) throw new JsonSyntaxProblem(`it is nested more than ${DEEPEST} levels deep`, this.at);
    if (this.take(OPEN_BRACE)) return this.object(this.enter(depth));
    if (this.take(OPEN_BRACKET)) return this.array(this.enter(depth));
    return this.take(QUOTE) ? this.string() : this.word();
  }

  private enter(depth: number): number {
    if (++this.containers === MANY_CONTAINERS) this.lookAhead(depth + 1);
    return depth + 1;
  }

  /** Counts what is left of a large value, so that no tree is built of one that is too large or has yet to end. */
  private lookAhead(open: number): void {
    const { bytes } = this;
    for (let [at, depth, count] = [this.at, open, this.containers]; depth > 0; at++) {
      if (at >= bytes.length) throw new JsonSyntaxProblem('an object or array is not closed', at);
      const byte = bytes[at];
      if (byte === QUOTE) {
        for (at++; bytes[at] !== QUOTE && bytes[at] >= SPACE; at++) if (bytes[at] === BACKSLASH) at++;
      } else if (byte === CLOSE_BRACE || byte === CLOSE_BRACKET) depth--;
      else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) {
        depth++;
        if (++count > MOST_CONTAINERS) throw new JsonSyntaxProblem('it has more than 5,000,000 objects and arrays', at);
      }
    }
  }

  private object(depth: number): JsonTree {
    const entries = new Map<string, JsonTree>();
    if (this.take(CLOSE_BRACE)) return entries;
    do {
      this.expect(QUOTE, 'a key in double quotes');
      const key = this.string();
      this.expect(COLON, "':'");
      entries.set(key, this.value(depth));
    } while (this.take(COMMA));
    this.expect(CLOSE_BRACE, "',' or '}'");
    return entries;
  }

  private array(depth: number): JsonTree {
    const elements: JsonTree[] = [];
    if (this.take(CLOSE_BRACKET)) return elements;
    do elements.push(this.value(depth));
    while (this.take(COMMA));
    this.expect(CLOSE_BRACKET, "',' or ']'");
    return elements;
  }

  /** After its opening quote. */
  private string(): string {
    const { bytes, at: start } = this;
    let hasEscape = false;
    let end = start;
    for (; end < bytes.length && bytes[end] !== QUOTE && bytes[end] >= SPACE; end++) {
      if (bytes[end] !== BACKSLASH) continue;
      hasEscape = true;
      end++;
    }
    if (end >= bytes.length || isLineBreak(bytes[end])) throw new JsonSyntaxProblem('a string is not closed', end);
    if (bytes[end] !== QUOTE) throw new JsonSyntaxProblem('a string holds a control character without an escape', end);
    this.at = end + 1;
    if (!hasEscape) return bytes.toString('utf8', start, end);
    try {
      return JSON.parse(bytes.toString('utf8', start - 1, end + 1));
    } catch {
      throw new JsonSyntaxProblem('a string has a backslash that starts no escape', end);
    }
  }

  private word(): JsonTree {
    const end = this.wordEnd();
    const text = this.bytes.toString('latin1', this.at, end);
    const tree = NUMBER.test(text) ? new JsonNumber(text) : WORDS.get(text);
    if (tree === undefined) throw this.unexpected('a value');
    this.at = end;
    return tree;
  }

  private wordEnd(): number {
    let end = this.at;
    while (end < this.bytes.length && isWordByte(this.bytes[end])) end++;
    return end;
  }

  private take(byte: number): boolean {
    this.at = afterSpace(this.bytes, this.at);
    if (this.at >= this.bytes.length || this.bytes[this.at] !== byte) return false;
    this.at++;
    return true;
  }

  private expect(byte: number, expected: string): void {
    if (!this.take(byte)) throw this.unexpected(expected);
  }

  private unexpected(expected: string): JsonSyntaxProblem {
    const { bytes, at } = this;
    const end = this.wordEnd();
    const found = at < bytes.length ? quoteData(bytes.toString('utf8', at, Math.max(end, at + 1))) : 'the end';
    return new JsonSyntaxProblem(`expected ${expected}, but found ${found}`, end);
  }
}

const WORD_BYTES = Uint8Array.from({ length: 0x80 }, (_, byte) => Number(/[\w+.-]/.test(String.fromCharCode(byte))));

function isWordByte(byte: number): boolean {
  return byte >= 0x80 || WORD_BYTES[byte] === 1;
}

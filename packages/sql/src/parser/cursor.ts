import { type Span, SqlError } from '@freshet/core';
import { didYouMean, quoteData, quoteIdentifier } from '@freshet/core/internal';
import { MOST_TOKENS, tokenize } from '../lexer/lexer.js';
import type { Token } from '../lexer/token.js';
import { MAX_DEPTH, TOO_DEEP } from './depth.js';

const SHORTEST_TYPO = 3;
const MOST_CHARACTERS = 100_000_000;

function tooLarge(limit: string): string {
  return `This statement has more than ${limit}. Split it up, or read its data from a file.`;
}

/**
 * The parser's place in the tokens. It only moves forward.
 * A phrase is one or more keywords or symbols with spaces between: 'IF NOT EXISTS'.
 */
export class Cursor {
  private readonly tokens: readonly Token[];
  private index = 0;
  private depth = 0;
  private parameters = 0;
  /** The keywords looked for at this token, among which a typo finds its correction. */
  private sought: string[] = [];
  private bareAlias?: Token;

  constructor(readonly source: Span) {
    this.tokens = tokenize(source, MOST_TOKENS + 1);
    if (this.tokens.length > MOST_TOKENS + 1) this.fail(tooLarge('3,000,000 words, values and signs'));
    if (source.end - source.start > MOST_CHARACTERS) this.fail(tooLarge('100,000,000 characters'));
  }

  get token(): Token {
    return this.tokens[this.index];
  }

  get previous(): Token {
    return this.tokens[Math.max(0, this.index - 1)];
  }

  /** Where the next node starts, for `spanFrom`. */
  get start(): number {
    return this.token.start;
  }

  peek(ahead: number): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)];
  }

  advance(): Token {
    const { token } = this;
    if (token.kind !== 'end') this.index++;
    if (this.sought.length > 0) this.sought = [];
    return token;
  }

  at(phrase: string, ahead = 0): boolean {
    if (phrase.includes(' ')) return phrase.split(' ').every((key, i) => this.at(key, ahead + i));
    if (ahead === 0) this.sought.push(phrase);
    return this.peek(ahead).key === phrase;
  }

  atAny(phrases: readonly string[], ahead = 0): boolean {
    return phrases.some((phrase) => this.at(phrase, ahead));
  }

  accept(phrase: string): boolean {
    if (!this.at(phrase)) return false;
    for (const _ of phrase.split(' ')) this.advance();
    return true;
  }

  /** Like `accept`, but the first word commits to the rest, so that an error points at the word that is wrong. */
  acceptClause(phrase: string): boolean {
    if (!this.at(phrase.split(' ', 1)[0])) return false;
    this.expect(phrase);
    return true;
  }

  acceptAny<const Phrase extends string>(phrases: readonly Phrase[]): Phrase | undefined {
    return phrases.find((phrase) => this.accept(phrase));
  }

  expect(phrase: string): void {
    for (const key of phrase.split(' ')) if (!this.accept(key)) this.expected(showPhrase(key));
  }

  expectAny<const Phrase extends string>(phrases: readonly Phrase[]): Phrase {
    const found = this.acceptAny(phrases);
    if (found !== undefined) return found;
    // Step over a first word that fits, to point at the one that does not.
    const begun = phrases.filter((phrase) => phrase.startsWith(`${this.token.key} `));
    if (begun.length === 0) return this.expected(alternatives(phrases));
    const { key } = this.advance();
    return `${key} ${this.expectAny(begun.map((phrase) => phrase.slice(key.length + 1)))}` as Phrase;
  }

  /** Items with commas between them. */
  list<T>(parseItem: (cursor: Cursor) => T): T[] {
    const items: T[] = [];
    do items.push(parseItem(this));
    while (this.accept(','));
    return items;
  }

  parenthesized<T>(parse: (cursor: Cursor) => T): T {
    this.expect('(');
    const inside = parse(this);
    this.expect(')');
    return inside;
  }

  parenthesizedList<T>(parseItem: (cursor: Cursor) => T): T[] {
    this.expect('(');
    const items = this.list(parseItem);
    this.expectAny([',', ')']);
    return items;
  }

  /** A list that may be empty, and the bracket that closes it. */
  listUntil<T>(close: string, parseItem: (cursor: Cursor) => T): T[] {
    const items = this.at(close) ? [] : this.list(parseItem);
    this.expectAny([',', close]);
    return items;
  }

  /** Every cycle in the grammar passes between an `enter` and a `leave`. */
  enter(): void {
    if (++this.depth > MAX_DEPTH) this.fail(TOO_DEEP);
  }

  leave<T>(result: T): T {
    this.depth--;
    return result;
  }

  nextParameterIndex(): number {
    return this.parameters++;
  }

  /** Notes that the next word is an alias without `AS`. If what follows it makes no sense, it may be a typo: `FORM t`. */
  markBareAlias(): void {
    this.bareAlias = this.token;
  }

  spanFrom(start: number): Span {
    return { text: this.source.text, start, end: Math.max(start, this.previous.end) };
  }

  spanOf(token: Token): Span {
    return { text: this.source.text, start: token.start, end: token.end };
  }

  /** Fails at the next token, unless another place is given. If that token is unreadable, that is the better reason. */
  fail(reason: string, span?: Span): never {
    const unreadable = !span && this.token.kind === 'invalid';
    throw new SqlError(unreadable ? this.token.value : reason, span ?? this.spanOf(this.token));
  }

  expected(what: string, advice = ''): never {
    const { previous, token } = this;
    const meant = previous === this.bareAlias ? this.correction(previous) : '';
    if (meant) this.fail(`Expected a keyword but found ${describe(previous)}.${meant}`, this.spanOf(previous));
    return this.fail(`Expected ${what} but found ${describe(token)}.${advice || this.correction(token)}`);
  }

  private correction(token: Token): string {
    if (token.kind === 'hint') return ' A hint goes directly after SELECT or after the name of a table.';
    if (token.kind !== 'word' || token.key.length < SHORTEST_TYPO || this.sought.includes(token.key)) return '';
    return didYouMean(token.key, this.sought);
  }
}

function showPhrase(phrase: string): string {
  return /^\w/.test(phrase) ? phrase : `'${phrase}'`;
}

function alternatives(phrases: readonly string[]): string {
  const shown = phrases.map(showPhrase);
  return shown.length === 1 ? shown[0] : `${shown.slice(0, -1).join(', ')} or ${shown.at(-1)}`;
}

// A string may be a password, so only the excerpt, which masks those, shows it.
function describe(token: Token): string {
  switch (token.kind) {
    case 'end':
      return 'the end of the text';
    case 'string':
    case 'bytes':
      return 'a string';
    case 'hint':
      return 'a hint';
    default:
      return quoteData(token.kind === 'quotedName' ? quoteIdentifier(token.value) : token.value);
  }
}

import type { Span } from '@freshet/core';
import { quoteData } from '@freshet/core/internal';
import type { Token, TokenKind } from './token.js';

/** In one statement. Planning takes about half a kilobyte for each. */
export const MOST_TOKENS = 3_000_000;

// `\s` includes the byte order mark. The `//` of a URL in an unquoted SET value starts no comment.
const BLANK = /\s+|(?:--|(?<![:/])\/\/)[^\r\n]*/y;
const WORD = /[\p{L}_$][\p{L}\p{M}\p{N}_$]*/uy;
const NUMBER = /(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/iy;
const SYMBOL = /<>|<=|>=|!=|=>|\|\||[-+*/%=<>()[\]{},.;:?|^]/y;
const STRING_OPENING = /(?:[xne]|u&|_utf-?(?:8|16(?:le|be)?))?'/iy;
const DOUBLE_QUOTED = /"[^"\r\n]*"/y;

/**
 * Splits text into tokens, the last of kind `end`. It never throws: what it cannot read becomes an `invalid` token.
 * It stops after `most` tokens.
 */
export function tokenize(source: Span, most = Infinity): Token[] {
  const lexer = new Lexer(source);
  const tokens: Token[] = [];
  for (let token = lexer.next(); token && tokens.length < most; token = lexer.next()) tokens.push(token);
  const end = tokens.at(-1)?.end ?? source.start;
  tokens.push({ kind: 'end', key: '', value: '', start: end, end });
  return tokens;
}

export class Lexer {
  private readonly text: string;
  private position: number;

  constructor(source: Span) {
    this.text = source.text.slice(0, source.end);
    this.position = source.start;
  }

  next(): Token | undefined {
    while (this.position < this.text.length) {
      const blank = this.match(BLANK);
      if (blank) this.position += blank.length;
      else if (!this.text.startsWith('/*', this.position)) return this.token();
      else if (this.text[this.position + 2] === '+') return this.hint();
      else {
        const close = this.text.indexOf('*/', this.position + 2);
        if (close < 0) return this.unclosed('comment', '*/');
        this.position = close + 2;
      }
    }
    return undefined;
  }

  private token(): Token {
    const opening = this.match(STRING_OPENING);
    if (opening) return this.string(opening);
    const word = this.match(WORD);
    if (word) return this.take('word', word.length, word, keywordOf(word));
    const number = this.match(NUMBER);
    if (number) return this.number(number);
    const symbol = this.match(SYMBOL);
    if (symbol) return this.take('symbol', symbol.length, symbol, symbol);
    return this.text[this.position] === '`' ? this.quotedName() : this.stray();
  }

  private number(digits: string): Token {
    const letters = this.match(WORD, this.position + digits.length);
    if (!letters) return this.take('number', digits.length, digits);
    const written = digits + letters;
    const reason = `${quoteData(written)} is not a number. If it is a name, quote it with backticks.`;
    return this.take('invalid', written.length, reason);
  }

  /** The escapes of `U&'…'` and `E'…'` are left to the parser, since `UESCAPE` comes after the string. */
  private string(opening: string): Token {
    const prefix = opening[0].toUpperCase();
    const from = this.position + opening.length;
    const close = this.closingQuote("'", from, prefix === 'E');
    if (close < 0) return this.unclosed('string', "'");
    const content = this.text.slice(from, close);
    const value = prefix === 'E' ? content : content.replaceAll("''", "'");
    return this.take(prefix === 'X' ? 'bytes' : 'string', close + 1 - this.position, value);
  }

  private quotedName(): Token {
    const close = this.closingQuote('`', this.position + 1);
    if (close < 0) return this.unclosed('name', '`');
    const name = this.text.slice(this.position + 1, close).replaceAll('``', '`');
    if (name === '') return this.take('invalid', 2, 'A name cannot be empty.');
    return this.take('quotedName', close + 1 - this.position, name);
  }

  /** One token, whose inside the parser reads later. A path in its options may hold the mark that ends a comment. */
  private hint(): Token {
    for (let at = this.position + 3; at < this.text.length; at++) {
      const character = this.text[at];
      if (this.text.startsWith('*/', at)) return this.take('hint', at + 2 - this.position, '');
      if (character === "'" || character === '`') at = Math.max(at, this.closingQuote(character, at + 1));
    }
    return this.unclosed('hint', '*/');
  }

  private stray(): Token {
    const quoted = this.match(DOUBLE_QUOTED);
    if (quoted) {
      const reason =
        "Double quotes are not used in this SQL. Quote a `name` with backticks, and a 'string' with single quotes.";
      return this.take('invalid', quoted.length, reason);
    }
    const [character] = this.text.slice(this.position, this.position + 2);
    return this.take('invalid', character.length, `Unexpected character ${quoteData(character)}.`);
  }

  private closingQuote(quote: string, from: number, backslashEscapes = false): number {
    for (let at = from; at < this.text.length; at++) {
      if (backslashEscapes && this.text[at] === '\\') at++;
      else if (this.text[at] === quote) {
        if (this.text[at + 1] !== quote) return at;
        at++;
      }
    }
    return -1;
  }

  private unclosed(what: string, mark: string): Token {
    return this.take('invalid', this.text.length - this.position, `This ${what} is never closed. End it with ${mark}.`);
  }

  private match(pattern: RegExp, at = this.position): string | undefined {
    pattern.lastIndex = at;
    return pattern.test(this.text) ? this.text.slice(at, pattern.lastIndex) : undefined;
  }

  private take(kind: TokenKind, length: number, value: string, key = ''): Token {
    const start = this.position;
    this.position += length;
    return { kind, key, value, start, end: this.position };
  }
}

// Only ASCII spells a keyword: in upper case, 'ın' would be IN.
function keywordOf(word: string): string {
  return /^\w+$/.test(word) ? word.toUpperCase() : word;
}

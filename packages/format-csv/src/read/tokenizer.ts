import { type Dialect, keyOf } from '../dialect.js';

export interface Cell {
  readonly text: string;
  /** Whether it had quotes or escapes, which keep it from being the null literal. */
  readonly isProtected: boolean;
}

export function isBlank({ text }: Cell): boolean {
  return /^[ \t]*$/.test(text);
}

/** A record, a comment or a blank line. */
export interface Line {
  /** Where it ends, without and with its terminator. */
  readonly end: number;
  readonly next: number;
  /** Absent for a comment, a blank line or an error. */
  readonly cells?: readonly Cell[];
  readonly error?: string;
}

const TAB = 0x09;
export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
const SPACE = 0x20;
const ESCAPED: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', 0: '\0' };
/** Each takes memory however short it is. */
const MOST_FIELDS = 1_000_000;
const TOO_WIDE = 'The record has more than 1,000,000 fields. Look for the wrong line ending.';
const NO_BYTES = Buffer.alloc(0);

/** Splits any record into its fields. It defines the syntax, of which generated scanners read the usual part. */
export class Tokenizer {
  private readonly delimiter: Buffer;
  private readonly quote: Buffer;
  private readonly escape: Buffer;
  private readonly comment: Buffer;
  private readonly lineDelimiter: Buffer;
  private bytes: Buffer = NO_BYTES;
  private at = 0;

  constructor(
    private readonly dialect: Dialect,
    private readonly keepsBlankLines: boolean,
  ) {
    this.delimiter = Buffer.from(dialect.fieldDelimiter);
    this.quote = Buffer.from(dialect.quote ?? '');
    this.escape = Buffer.from(dialect.escape ?? '');
    this.comment = Buffer.from(dialect.commentPrefix ?? '');
    this.lineDelimiter = Buffer.from(dialect.customLineDelimiter ?? '');
  }

  /** The line at `start`, or undefined if it takes more bytes to tell. */
  read(bytes: Buffer, start: number, last: boolean): Line | undefined {
    this.bytes = bytes;
    this.at = start;
    const line = this.line(last);
    this.bytes = NO_BYTES;
    return line;
  }

  private line(last: boolean): Line | undefined {
    const start = this.at;
    if (this.sees(this.comment)) return this.finishLine(last, {});
    this.skipSpaces();
    if (this.isAtLineEnd() && !this.keepsBlankLines) return this.finishLine(last, {});
    this.at = start;
    const cells: Cell[] = [];
    do {
      if (this.dialect.trimSpaces) this.skipSpaces();
      const opening = this.at;
      const cell = this.sees(this.quote) ? this.quotedCell() : this.bareCell();
      if (cell === undefined || !(this.isAtLineEnd() || this.sees(this.delimiter))) {
        // What follows may yet turn out to be a delimiter.
        if (!this.finishLine(last, {})) return undefined;
        // Only the line on which the quote opens is given up: the lines that it swallowed may be good records.
        this.at = opening;
        return this.finishLine(last, { error: this.quoteError(cells.length + 1, cell !== undefined) });
      }
      if (cells.push(cell) > MOST_FIELDS) return this.finishLine(last, { error: TOO_WIDE });
    } while (!this.isAtLineEnd() && this.take(this.delimiter));
    return this.finishLine(last, { cells });
  }

  private quoteError(field: number, isClosed: boolean): string {
    const problem = isClosed ? 'is not closed, or text follows its closing quote' : 'is never closed';
    return `The quote that opens field ${field} ${problem}. Close it, and double each quote inside. If quotes are ordinary characters here, set ${keyOf(this.dialect, 'disable-quote-character')} = 'true'.`;
  }

  private bareCell(): Cell {
    let text = '';
    let from = this.at;
    while (!this.isAtLineEnd() && !this.sees(this.delimiter)) {
      if (this.seesEscape()) {
        text += this.textFrom(from) + this.escapedCharacter();
        from = this.at;
      } else this.at++;
    }
    let end = this.at;
    while (this.dialect.trimSpaces && end > from && isSpace(this.bytes[end - 1])) end--;
    return { text: text + this.bytes.toString('utf8', from, end), isProtected: text !== '' };
  }

  /** Undefined if the quote is not closed. */
  private quotedCell(): Cell | undefined {
    let text = '';
    this.take(this.quote);
    for (let from = this.at; this.at < this.bytes.length; ) {
      if (this.sees(this.quote)) {
        text += this.textFrom(from);
        this.take(this.quote);
        from = this.at;
        if (this.take(this.quote)) continue;
        this.skipSpaces();
        return { text, isProtected: true };
      }
      if (this.seesEscape()) {
        text += this.textFrom(from) + this.escapedCharacter();
        from = this.at;
      } else this.at++;
    }
    return undefined;
  }

  private seesEscape(): boolean {
    return this.sees(this.escape) && this.at + this.escape.length < this.bytes.length;
  }

  private escapedCharacter(): string {
    this.take(this.escape);
    const from = this.at++;
    while (this.at < this.bytes.length && this.bytes[this.at] >> 6 === 0b10) this.at++;
    const character = this.textFrom(from);
    return ESCAPED[character] ?? character;
  }

  private finishLine(last: boolean, content: Pick<Line, 'cells' | 'error'>): Line | undefined {
    const { bytes } = this;
    while (!this.isAtLineEnd()) this.at++;
    const end = this.at;
    if (end < bytes.length && this.take(this.lineDelimiter)) return { end, next: this.at, ...content };
    const next = afterLineBreak(bytes, end, last);
    return next < 0 ? undefined : { end, next, ...content };
  }

  private isAtLineEnd(): boolean {
    if (this.at >= this.bytes.length) return true;
    if (this.lineDelimiter.length > 0) return this.sees(this.lineDelimiter);
    return this.bytes[this.at] === LINE_FEED || this.bytes[this.at] === CARRIAGE_RETURN;
  }

  private skipSpaces(): void {
    while (!this.isAtLineEnd() && isSpace(this.bytes[this.at]) && !this.sees(this.delimiter)) this.at++;
  }

  private sees(marker: Buffer): boolean {
    if (marker.length === 0 || this.at + marker.length > this.bytes.length) return false;
    for (let i = 0; i < marker.length; i++) if (this.bytes[this.at + i] !== marker[i]) return false;
    return true;
  }

  private take(marker: Buffer): boolean {
    if (!this.sees(marker)) return false;
    this.at += marker.length;
    return true;
  }

  private textFrom(start: number): string {
    return this.bytes.toString('utf8', start, this.at);
  }
}

function isSpace(byte: number): boolean {
  return byte === SPACE || byte === TAB;
}

/** Where the next line starts, given a line break or the end of the bytes; -1 if it takes more bytes to tell. */
export function afterLineBreak(bytes: Buffer, end: number, last: boolean): number {
  if (end < bytes.length && bytes[end] === LINE_FEED) return end + 1;
  if (end + 1 < bytes.length) return bytes[end + 1] === LINE_FEED ? end + 2 : end + 1;
  return last ? bytes.length : -1;
}

export function afterLastLineBreak(bytes: Buffer): number {
  const end = bytes.lastIndexOf(LINE_FEED) + 1;
  return end + bytes.subarray(end).lastIndexOf(CARRIAGE_RETURN) + 1;
}

/** Where the text goes on after the lines that the dialect skips, whatever quotes they hold; -1 if it takes more bytes. */
export function afterLines(bytes: Buffer, start: number, dialect: Dialect, last: boolean): number {
  const { customLineDelimiter: custom } = dialect;
  let at = start;
  for (let left = dialect.skipLines; left > 0 && at >= 0; left--) {
    if (custom) {
      const end = bytes.indexOf(custom, at);
      at = end >= 0 ? end + Buffer.byteLength(custom) : last ? bytes.length : -1;
    } else {
      while (at < bytes.length && bytes[at] !== LINE_FEED && bytes[at] !== CARRIAGE_RETURN) at++;
      at = afterLineBreak(bytes, at, last);
    }
  }
  return at;
}

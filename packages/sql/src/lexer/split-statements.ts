import type { Span } from '@freshet/core';
import { Lexer, MOST_TOKENS } from './lexer.js';
import type { Token } from './token.js';

const END: Token = { kind: 'end', key: '', value: '', start: 0, end: 0 };

/**
 * The statements of a script, without their semicolons or the comments around them. It never throws, so a runner
 * can report one bad statement and go on. A statement set is one statement.
 */
export function splitStatements(script: string): Span[] {
  const tokens = new TokenWindow(script);
  const spans: Span[] = [];
  for (; tokens.at(0).kind !== 'end'; tokens.advance()) {
    const { start, key } = tokens.at(0);
    if (key === ';') continue;
    // The parser refuses such a statement, and finding its end could take minutes.
    if (!skipStatement(tokens)) return [...spans, { text: script, start, end: script.length }];
    spans.push({ text: script, start, end: tokens.at(-1).end });
  }
  return spans;
}

/** The tokens around one place, since those of a whole script may not fit in memory. */
class TokenWindow {
  private readonly lexer: Lexer;
  private readonly tokens: Token[];

  constructor(text: string) {
    this.lexer = new Lexer({ text, start: 0, end: text.length });
    this.tokens = [END, this.next(), this.next(), this.next()];
  }

  at(offset: -1 | 0 | 1 | 2): Token {
    return this.tokens[offset + 1];
  }

  advance(): void {
    this.tokens.shift();
    this.tokens.push(this.next());
  }

  private next(): Token {
    return this.lexer.next() ?? END;
  }
}

/** False if the statement has too many tokens. */
function skipStatement(tokens: TokenWindow): boolean {
  let inSet = false;
  let openCases = 0;
  for (let count = 0; tokens.at(0).kind !== 'end'; tokens.advance()) {
    const { key } = tokens.at(0);
    if (key === ';' && !inSet) break;
    if (++count > MOST_TOKENS) return false;
    if (key === ';') openCases = 0;
    else if (key === 'STATEMENT') inSet ||= opensSet(tokens);
    else if (key === 'CASE') openCases++;
    else if (key === 'END' && openCases > 0) openCases--;
    else if (key === 'END' && inSet) inSet = !closesSet(tokens);
  }
  return true;
}

function opensSet(tokens: TokenWindow): boolean {
  return tokens.at(1).key === 'SET' && (tokens.at(2).key === 'BEGIN' || tokens.at(-1).key === 'BEGIN');
}

// The last INSERT may lack its semicolon, but any of them may end in a column called `end`.
function closesSet(tokens: TokenWindow): boolean {
  if (tokens.at(-1).key === ';' || tokens.at(-1).key === 'BEGIN') return true;
  return tokens.at(1).key === ';' && !['INSERT', 'END'].includes(tokens.at(2).key);
}

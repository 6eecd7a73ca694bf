import type { Identifier, Name } from '../ast/node.js';
import { CLAUSE_WORDS, RESERVED } from '../keywords.js';
import type { Cursor } from './cursor.js';
import { parseString } from './strings.js';

export function atWordOrName(cursor: Cursor, ahead = 0): boolean {
  const { kind } = cursor.peek(ahead);
  return kind === 'word' || kind === 'quotedName';
}

/** Whether a name comes next, in a place where a keyword could. */
export function atName(cursor: Cursor, ahead = 0): boolean {
  return atWordOrName(cursor, ahead) && !RESERVED.has(cursor.peek(ahead).key) && !cursor.at('BY', ahead + 1);
}

/** Takes any word, for places where no keyword can stand. */
export function parseName(cursor: Cursor): Name {
  if (!atWordOrName(cursor)) cursor.expected('a name');
  const token = cursor.advance();
  return { kind: 'name', value: token.value, span: cursor.spanOf(token) };
}

/** Data can give a column an empty name, so only a column may have one. The lexer takes it for a mistake. */
export function acceptEmptyName(cursor: Cursor): Name | undefined {
  const { kind, start, end } = cursor.token;
  if (kind !== 'invalid' || cursor.source.text.slice(start, end) !== '``') return undefined;
  return { kind: 'name', value: '', span: cursor.spanOf(cursor.advance()) };
}

export function parseUnreservedName(cursor: Cursor, what: string): Name {
  if (atName(cursor)) return parseName(cursor);
  const { kind, value } = cursor.token;
  return cursor.expected(what, kind === 'word' ? ` If it is a name, quote it with backticks: \`${value}\`.` : '');
}

export function parseNameList(cursor: Cursor): Name[] {
  return cursor.parenthesizedList(() => acceptEmptyName(cursor) ?? parseName(cursor));
}

export function parseOptionalNameList(cursor: Cursor): Name[] | undefined {
  return cursor.at('(') ? parseNameList(cursor) : undefined;
}

/** `a.b.c`, stopping before any `.*`. */
export function parseIdentifier(cursor: Cursor, what = 'a name'): Identifier {
  const { start } = cursor;
  return continueIdentifier(cursor, start, parseUnreservedName(cursor, what));
}

export function continueIdentifier(cursor: Cursor, start: number, first: Name): Identifier {
  const parts = [first];
  while (!cursor.at('*', 1) && cursor.accept('.')) parts.push(parseName(cursor));
  return { kind: 'identifier', parts, span: cursor.spanFrom(start) };
}

/** The name of a table, view or function (three parts at most), a database (two) or a catalog (one). */
export function parseObjectName(cursor: Cursor, object: string): Identifier {
  const noun = object.toLowerCase();
  const name = parseIdentifier(cursor, `the name of a ${noun}`);
  const form = noun === 'catalog' ? [noun] : [...new Set(['catalog', 'database', noun])];
  if (name.parts.length > form.length) {
    cursor.fail(`This name has too many parts: the longest form is ${form.join('.')}.`, name.span);
  }
  return name;
}

/** The name of a table that is to be read, or the path of its files in single quotes. */
export function parseTableOrPath(cursor: Cursor): Identifier {
  if (cursor.token.kind !== 'string') return parseObjectName(cursor, 'table');
  const { start } = cursor;
  const value = parseString(cursor);
  const span = cursor.spanFrom(start);
  return { kind: 'identifier', parts: [{ kind: 'name', value, span }], isPath: true, span };
}

/** `AS name`, or a name alone. */
export function parseAlias(cursor: Cursor): Name | undefined {
  const explicit = cursor.accept('AS');
  // No keyword is followed by these, so there even a keyword is a name.
  const plainlyName = atWordOrName(cursor) && cursor.atAny([',', 'FROM'], 1);
  if (explicit) return plainlyName ? parseName(cursor) : parseUnreservedName(cursor, 'an alias');
  if (!atWordOrName(cursor) || RESERVED.has(cursor.token.key)) return undefined;
  if (CLAUSE_WORDS.has(cursor.token.key) && !plainlyName) return undefined;
  cursor.markBareAlias();
  return parseName(cursor);
}

import { DataTypes } from '@freshet/core';
import type { CaseBranch, Expression } from '../ast/expressions.js';
import { NILADIC_FUNCTIONS } from '../keywords.js';
import { Precedence } from '../precedence.js';
import { call } from './build.js';
import { parseCall } from './calls.js';
import type { Cursor } from './cursor.js';
import { parseAbove, parseExpression } from './expressions.js';
import {
  atIntervalUnit,
  parseBytes,
  parseIntervalUnits,
  parseNumber,
  parseParameter,
  parseStringLiteral,
  parseTemporal,
} from './literals.js';
import { acceptEmptyName, atName, continueIdentifier, parseIdentifier } from './names.js';
import { atQuery, atQueryTail, continueQuery, parseParenthesizedQuery, parseQuery } from './queries.js';
import { parseSpecialCall } from './special-calls.js';
import { parseString } from './strings.js';
import { parseType } from './types.js';

export function parsePrimary(cursor: Cursor): Expression {
  switch (cursor.token.kind) {
    case 'number':
      return parseNumber(cursor);
    case 'string':
      return parseStringLiteral(cursor);
    case 'bytes':
      return parseBytes(cursor);
    default:
      return parseKeywordForm(cursor) ?? parseSpecialCall(cursor) ?? parseNamed(cursor);
  }
}

/** Gives nothing where the word turns out to be a name. */
function parseKeywordForm(cursor: Cursor): Expression | undefined {
  const { key } = cursor.token;
  switch (key) {
    case '(':
      return parseParenthesized(cursor);
    case '?':
      return parseParameter(cursor);
    case 'NULL':
      return { kind: 'null', span: cursor.spanOf(cursor.advance()) };
    case 'TRUE':
    case 'FALSE':
      return { kind: 'boolean', value: key === 'TRUE', span: cursor.spanOf(cursor.advance()) };
    case 'UNKNOWN': {
      const span = cursor.spanOf(cursor.advance());
      return { kind: 'cast', operand: { kind: 'null', span }, type: DataTypes.BOOLEAN(), safe: false, span };
    }
    case 'DATE':
    case 'TIME':
    case 'TIMESTAMP':
    case 'TIMESTAMP_LTZ':
      return parseTemporal(cursor);
    case 'INTERVAL':
      return parseInterval(cursor);
    case 'CASE':
      return parseCase(cursor);
    case 'CAST':
    case 'TRY_CAST':
      return cursor.at('(', 1) ? parseCast(cursor) : undefined;
    case 'EXISTS':
      return cursor.at('(', 1) ? parseExists(cursor) : undefined;
    case 'ARRAY':
    case 'MAP':
    case 'MULTISET':
      return parseCollection(cursor);
    case 'RUNNING':
    case 'FINAL':
      return atName(cursor, 1) && cursor.at('(', 2) ? parseWithSemantics(cursor, key) : undefined;
    case 'SELECT':
      return cursor.expected('an expression', ' Put a subquery in parentheses, or quote a name with backticks.');
    default:
      return undefined;
  }
}

function parseNamed(cursor: Cursor): Expression {
  const { start, key } = cursor.token;
  if (NILADIC_FUNCTIONS.has(key) && !cursor.at('(', 1)) {
    cursor.advance();
    return call(cursor, start, key, []);
  }
  const empty = acceptEmptyName(cursor);
  const path = empty ? continueIdentifier(cursor, start, empty) : parseIdentifier(cursor, 'an expression');
  if (cursor.accept('. *')) return { kind: 'star', qualifier: path.parts, span: cursor.spanFrom(start) };
  return cursor.at('(') ? parseCall(cursor, start, path) : path;
}

function parseWithSemantics(cursor: Cursor, semantics: 'RUNNING' | 'FINAL'): Expression {
  const { start } = cursor.advance();
  return { ...parseCall(cursor, start, parseIdentifier(cursor)), semantics };
}

/**
 * `(a, b, …)`, or `(query)` as a list of one subquery. What `((SELECT …) …` starts is known only after the inner
 * parenthesis, so that is read as a subquery and then grown into a longer query if one follows.
 */
export function parseQueryOrList(cursor: Cursor): Expression[] {
  const { start } = cursor;
  cursor.expect('(');
  const innerStart = cursor.start;
  let query = atQuery(cursor) ? parseQuery(cursor) : undefined;
  if (!query) {
    const items = cursor.list(parseExpression);
    const [first] = items;
    if (items.length > 1 || first.kind !== 'subquery' || !atQueryTail(cursor)) {
      cursor.expectAny([',', ')']);
      return items;
    }
    query = continueQuery(cursor, innerStart, first.query);
  }
  cursor.expect(')');
  return [{ kind: 'subquery', query, span: cursor.spanFrom(start) }];
}

function parseParenthesized(cursor: Cursor): Expression {
  const { start } = cursor;
  const items = parseQueryOrList(cursor);
  return items.length === 1 ? items[0] : call(cursor, start, 'ROW', items);
}

function parseInterval(cursor: Cursor): Expression | undefined {
  const { start } = cursor;
  const amountAt = cursor.atAny(['-', '+'], 1) ? 2 : 1;
  const { kind } = cursor.peek(amountAt);
  if (kind === 'string' || (kind === 'number' && (amountAt === 1 || atIntervalUnit(cursor, 3)))) {
    cursor.advance();
    const negative = cursor.acceptAny(['-', '+']) === '-';
    return parseIntervalUnits(
      cursor,
      start,
      negative,
      kind === 'string' ? parseString(cursor) : cursor.advance().value,
    );
  }
  if (!cursor.at('(', 1) && !(atName(cursor, 1) && (atIntervalUnit(cursor, 2) || cursor.at('.', 2)))) return undefined;
  // `INTERVAL n DAY` is n times one day.
  cursor.advance();
  const amount = cursor.at('(') ? parseAbove(cursor, Precedence.primary) : parseIdentifier(cursor);
  const unit = parseIntervalUnits(cursor, cursor.start, false, '1');
  if (unit.endUnit) cursor.fail('An interval with a computed amount has one unit.', unit.span);
  return call(cursor, start, '*', [amount, unit]);
}

function parseCase(cursor: Cursor): Expression {
  const { start } = cursor.advance();
  if (cursor.atAny([',', 'FROM'])) {
    cursor.fail('CASE needs WHEN … THEN … END. If it is a name, quote it with backticks.', cursor.spanFrom(start));
  }
  const operand = cursor.at('WHEN') ? undefined : parseExpression(cursor);
  const branches: CaseBranch[] = [];
  do {
    const branchStart = cursor.start;
    cursor.expect('WHEN');
    const when = operand ? cursor.list(parseExpression) : [parseExpression(cursor)];
    cursor.expect('THEN');
    branches.push({ kind: 'caseBranch', when, result: parseExpression(cursor), span: cursor.spanFrom(branchStart) });
  } while (cursor.at('WHEN'));
  const otherwise = cursor.accept('ELSE') ? parseExpression(cursor) : undefined;
  cursor.expect('END');
  return { kind: 'case', operand, branches, otherwise, span: cursor.spanFrom(start) };
}

function parseCast(cursor: Cursor): Expression {
  const { start, key } = cursor.advance();
  cursor.expect('(');
  const operand = parseExpression(cursor);
  cursor.expect('AS');
  const type = parseType(cursor);
  cursor.expect(')');
  return { kind: 'cast', operand, type, safe: key === 'TRY_CAST', span: cursor.spanFrom(start) };
}

function parseExists(cursor: Cursor): Expression {
  const { start } = cursor.advance();
  return { kind: 'exists', query: parseParenthesizedQuery(cursor), span: cursor.spanFrom(start) };
}

function parseCollection(cursor: Cursor): Expression | undefined {
  const { start, key } = cursor.token;
  if (cursor.at('(', 1)) cursor.fail(`Write the items of ${key} in square brackets: ${key}[…].`);
  if (!cursor.accept(`${key} [`)) return undefined;
  const collection = call(cursor, start, key, cursor.listUntil(']', parseExpression));
  if (key === 'MAP' && collection.args.length % 2 !== 0) {
    cursor.fail('MAP takes a value for every key: MAP[key, value, …].', collection.span);
  }
  return collection;
}

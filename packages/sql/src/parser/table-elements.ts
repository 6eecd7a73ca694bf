import type { Name } from '../ast/node.js';
import type {
  ColumnDefinition,
  ColumnPosition,
  Distribution,
  PartitionValue,
  PrimaryKey,
  TableElement,
} from '../ast/tables.js';
import type { Cursor } from './cursor.js';
import { parseExpression } from './expressions.js';
import { parseWholeNumber } from './literals.js';
import { acceptEmptyName, parseIdentifier, parseName, parseNameList } from './names.js';
import { parseComment } from './properties.js';
import { parseString } from './strings.js';
import { parseType } from './types.js';

/** A column, a watermark or a key. A column that declares itself the key gives two elements. */
export function parseTableElement(cursor: Cursor, positioned = false): TableElement[] {
  const { start } = cursor;
  if (cursor.accept('WATERMARK FOR')) {
    const column = parseIdentifier(cursor, 'a column');
    cursor.expect('AS');
    return [{ kind: 'watermark', column, expression: parseExpression(cursor), span: cursor.spanFrom(start) }];
  }
  const isKey =
    cursor.atAny(['PRIMARY KEY', 'UNIQUE (']) || (cursor.at('CONSTRAINT') && cursor.atAny(['PRIMARY', 'UNIQUE'], 2));
  return isKey ? [parsePrimaryKey(cursor, start)] : parseColumn(cursor, positioned);
}

function parsePrimaryKey(cursor: Cursor, start: number, column?: Name): PrimaryKey {
  const name = cursor.accept('CONSTRAINT') ? parseName(cursor) : undefined;
  if (cursor.at('UNIQUE')) cursor.fail('UNIQUE constraints are not supported. Use PRIMARY KEY … NOT ENFORCED.');
  cursor.expect('PRIMARY KEY');
  const columns = column ? [column] : parseNameList(cursor);
  if (cursor.at('ENFORCED')) cursor.fail('Keys are trusted, not checked. Write NOT ENFORCED.');
  return {
    kind: 'primaryKey',
    name,
    columns,
    notEnforced: cursor.acceptClause('NOT ENFORCED'),
    span: cursor.spanFrom(start),
  };
}

function parseColumn(cursor: Cursor, positioned: boolean): TableElement[] {
  const { start } = cursor;
  const column = parseColumnHead(cursor);
  const hasKey = column.kind === 'physicalColumn' && cursor.atAny(['PRIMARY', 'CONSTRAINT', 'UNIQUE']);
  const keys = hasKey ? [parsePrimaryKey(cursor, start, column.name)] : [];
  const comment = parseComment(cursor);
  const position = positioned ? parsePosition(cursor) : undefined;
  return [{ ...column, comment, position, span: cursor.spanFrom(start) }, ...keys];
}

function parseColumnHead(cursor: Cursor): ColumnDefinition {
  const name = acceptEmptyName(cursor) ?? parseName(cursor);
  if (cursor.accept('AS')) return { kind: 'computedColumn', name, expression: parseExpression(cursor) };
  const type = parseType(cursor);
  if (!cursor.accept('METADATA')) return { kind: 'physicalColumn', name, type };
  const key = cursor.accept('FROM') ? parseString(cursor) : undefined;
  return { kind: 'metadataColumn', name, type, key, virtual: cursor.accept('VIRTUAL') };
}

function parsePosition(cursor: Cursor): ColumnPosition | undefined {
  const { start } = cursor;
  const word = cursor.acceptAny(['FIRST', 'AFTER']);
  if (!word) return undefined;
  return {
    kind: 'columnPosition',
    after: word === 'AFTER' ? parseName(cursor) : undefined,
    span: cursor.spanFrom(start),
  };
}

/** What follows `DISTRIBUTED` or `DISTRIBUTION`: `[BY [HASH | RANGE] (columns)] [INTO n BUCKETS]`. */
export function parseDistribution(cursor: Cursor): Distribution {
  const { start } = cursor;
  if (!cursor.atAny(['BY', 'INTO'])) cursor.expected('BY or INTO');
  const by = cursor.accept('BY');
  const algorithm = by ? cursor.acceptAny(['HASH', 'RANGE']) : undefined;
  const columns = by ? parseNameList(cursor) : [];
  const buckets = cursor.accept('INTO') ? parseWholeNumber(cursor) : undefined;
  if (buckets !== undefined) cursor.expect('BUCKETS');
  return { kind: 'distribution', algorithm, columns, buckets, span: cursor.spanFrom(start) };
}

/** `PARTITION (a = 1, b)`, if it is there. */
export function parsePartitionValues(cursor: Cursor): PartitionValue[] {
  if (!cursor.accept('PARTITION')) return [];
  return cursor.parenthesizedList((): PartitionValue => {
    const { start } = cursor;
    const column = parseName(cursor);
    const value = cursor.accept('=') ? parseExpression(cursor) : undefined;
    return { kind: 'partitionValue', column, value, span: cursor.spanFrom(start) };
  });
}

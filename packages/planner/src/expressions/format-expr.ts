import type { DataType, Value } from '@freshet/core';
import { isInterval, isString, isTimestamp, TimeZone, typeName, valueFormatter } from '@freshet/core/internal';
import { type AggregateCall, type CallExpr, type Expr, Operators } from '@freshet/functions';

export type ColumnNamer = (index: number) => string;

export function formatLiteral(value: Value, type: DataType): string {
  if (value === null) return 'NULL';
  const text = valueFormatter(type, TimeZone.UTC, 'hex')(value);
  if (isString(type)) return `'${text.replaceAll("'", "''")}'`;
  if (isInterval(type)) return `INTERVAL '${text}'`;
  return isTimestamp(type) || type.kind === 'DATE' || type.kind === 'TIME' ? `${type.kind} '${text}'` : text;
}

/** The expression as text for people, close to SQL. */
export function formatExpr(expr: Expr, nameOf: ColumnNamer): string {
  switch (expr.kind) {
    case 'input':
      return nameOf(expr.index);
    case 'literal':
      return formatLiteral(expr.value, expr.type);
    case 'symbol':
      return expr.name;
    case 'field': {
      const name = expr.row.type.kind === 'ROW' ? expr.row.type.fields[expr.index].name : expr.index;
      return `${formatExpr(expr.row, nameOf)}.${name}`;
    }
    case 'call':
      return formatCall(expr, nameOf);
  }
}

function isOperator(expr: Expr): boolean {
  return expr.kind === 'call' && !expr.fn.user && /^(\W|IS |AND$|OR$|NOT$|IN$|LIKE$)/.test(expr.fn.name);
}

function formatCall(expr: CallExpr, nameOf: ColumnNamer): string {
  const { name } = expr.fn;
  const args = expr.args.map((arg) => formatExpr(arg, nameOf));
  if (expr.fn === Operators.CAST || expr.fn === Operators.TRY_CAST)
    return `${name}(${args[0]} AS ${typeName(expr.type)})`;
  if (!isOperator(expr)) return `${name}(${args.join(', ')})`;
  const operands = args.map((arg, i) => (isOperator(expr.args[i]) ? `(${arg})` : arg));
  if (expr.fn === Operators.IN) return `${operands[0]} IN (${args.slice(1).join(', ')})`;
  if (operands.length > 1) return operands.join(` ${name} `);
  return expr.fn === Operators.NOT ? `NOT ${operands[0]}` : `${operands[0]} ${name}`;
}

export function formatAggregateCall(call: AggregateCall, nameOf: ColumnNamer): string {
  const args = call.args.map((arg) => formatExpr(arg, nameOf)).join(', ') || '*';
  const nulls = call.ignoreNulls === undefined ? '' : ` ${call.ignoreNulls ? 'IGNORE' : 'RESPECT'} NULLS`;
  const filter = call.filter ? ` FILTER (WHERE ${formatExpr(call.filter, nameOf)})` : '';
  const shared = call.valueSet === undefined ? '' : ` [value set ${call.valueSet}]`;
  return `${call.fn.name}(${call.distinct ? 'DISTINCT ' : ''}${args}${nulls})${filter}${shared}`;
}

import type { DataType } from '@freshet/core';
import { counted, typeName } from '@freshet/core/internal';
import { coerce, commonType, type Expr } from '@freshet/functions';
import type { OrderedQuery, Query, SetOperation, Values, With } from '@freshet/sql';
import { collectRefs, ref } from '../expressions/references.js';
import { MOST_COMMON_QUERIES } from '../limits.js';
import { aggregate, kept, newColumn, singleRow } from '../logical/build.js';
import type { Column, UnionNode } from '../logical/plan.js';
import { intersectOrExcept } from '../logical/set-operations.js';
import { bindExpression } from './bind-expression.js';
import { toSortKey } from './bind-over.js';
import { bindSelect, ordinalOf, type SortedQuery } from './bind-select.js';
import { bindCount } from './constants.js';
import { type BindContext, type BoundQuery, fail, visible } from './context.js';
import { type Attachment, attach, NO_NAMES, type Scope } from './scope.js';

/** Without `keepsOrder`, nothing can see the order of the rows, so an ORDER BY that has no limit is dropped. */
export function bindQuery(query: Query, context: BindContext, parent?: Scope, keepsOrder = false): BoundQuery {
  switch (query.kind) {
    case 'select':
      return bindSelect(query, [], context, parent);
    case 'values':
      return bindValues(query, context, parent);
    case 'setOperation':
      return bindSetOperation(query, context, parent);
    case 'ordered':
      return bindOrdered(query, context, parent, keepsOrder);
    case 'with':
      return bindQuery(query.body, withCommonQueries(query, context), parent, keepsOrder);
  }
}

function withCommonQueries({ tables }: With, outer: BindContext): BindContext {
  if (tables.length > MOST_COMMON_QUERIES)
    fail('WITH defines more than 2,000 queries. Make views of some.', tables[MOST_COMMON_QUERIES].name);
  return tables.reduce((context, table, i) => {
    const name = table.name.value;
    if (tables.findIndex((other) => other.name.value === name) < i)
      fail(`WITH defines '${name}' twice. Rename one.`, table.name);
    return { ...context, commonQueries: new Map(context.commonQueries).set(name, { table, context }) };
  }, outer);
}

function bindOrdered(
  query: OrderedQuery,
  context: BindContext,
  parent: Scope | undefined,
  keepsOrder: boolean,
): BoundQuery {
  const { plan, columns, order } =
    query.query.kind === 'select'
      ? bindSelect(query.query, query.orderBy, context, parent)
      : bindOrderOver(query, context, parent);
  const offset = query.offset ? bindCount(query.offset, context, 'OFFSET') : 0;
  const limit = query.limit ? bindCount(query.limit, context, 'LIMIT') : Infinity;
  if (offset === 0 && limit === Infinity && !keepsOrder) return { plan, columns };
  return {
    plan: { kind: 'sort', input: plan, order, offset, limit, span: query.orderBy[0]?.span ?? query.span },
    columns,
  };
}

function bindOrderOver({ query, orderBy }: OrderedQuery, context: BindContext, parent: Scope | undefined): SortedQuery {
  const { plan, columns } = bindQuery(query, context, parent, orderBy.length === 0);
  const scope: Scope = { context, names: { columns, tables: [] }, parent, clause: 'ORDER BY' };
  const order = orderBy.map((item) => {
    const column = ordinalOf(item, columns)?.column;
    return toSortKey(item, column ? ref(column) : bindExpression(item.expression, scope));
  });
  return { plan, columns, order };
}

/** Columns of the types that all rows can take, with each row converted to them. */
function unify(rows: readonly (readonly Expr[])[], nodes: readonly Query[] | Values['rows'], names: readonly string[]) {
  const misfit = rows.findIndex((row) => row.length !== names.length);
  if (misfit >= 0) {
    fail(
      `This gives ${counted(rows[misfit].length, 'column')}, and the first gives ${names.length}. Make them the same.`,
      nodes[misfit],
    );
  }
  const columns = names.map((name, i): Column => {
    const type = rows.reduce((sofar: DataType, row, at) => {
      const reason = `Column ${i + 1} is ${typeName(row[i].type)} here, and ${typeName(sofar)} before. CAST one of them.`;
      return commonType([sofar, row[i].type]) ?? fail(reason, nodes[at]);
    }, rows[0][i].type);
    return newColumn(name, type);
  });
  return { columns, rows: rows.map((row) => row.map((expr, i) => coerce(expr, columns[i].type))) };
}

function bindValues(query: Values, context: BindContext, parent: Scope | undefined): BoundQuery {
  const attachments: Attachment[][] = query.rows.map(() => []);
  const exprs = query.rows.map(({ values }, i) =>
    values.map((value) =>
      bindExpression(value, { context, names: NO_NAMES, parent, clause: 'VALUES', attachments: attachments[i] }),
    ),
  );
  const { columns, rows } = unify(
    exprs,
    query.rows,
    exprs[0].map((_, i) => `EXPR$${i}`),
  );
  const isPlain = parent === undefined || exprs.flat().every((expr) => collectRefs([expr]).size === 0);
  if (isPlain && attachments.every((list) => list.length === 0))
    return { plan: { kind: 'values', columns, rows }, columns: columns.map(visible) };
  // Rows that read other tables are queries of their own.
  const inputs = attachments.map((list) => attach(singleRow(), list));
  return { plan: { kind: 'union', inputs, columns, sources: rows }, columns: columns.map(visible) };
}

function bindSetOperation(query: SetOperation, context: BindContext, parent: Scope | undefined): BoundQuery {
  const inputs = query.inputs.map((input) => bindQuery(input, context, parent));
  const exprs = inputs.map(({ columns }) => columns.map(({ column }) => ref(column)));
  const { columns, rows } = unify(
    exprs,
    query.inputs,
    inputs[0].columns.map(({ name }) => name),
  );
  const union: UnionNode = { kind: 'union', inputs: inputs.map(({ plan }) => plan), columns, sources: rows };
  if (query.operator !== 'UNION')
    return { plan: intersectOrExcept(union, query.operator, query.all), columns: columns.map(visible) };
  return { plan: query.all ? union : aggregate(union, columns.map(kept), []), columns: columns.map(visible) };
}

import { SqlError } from '@freshet/core';
import { counted, firstRepeated } from '@freshet/core/internal';
import type { Name, NamedTable } from '@freshet/sql';
import { newColumn } from '../logical/build.js';
import { fileTableName } from '../tables/file-tables.js';
import { scopeOf } from '../tables/name-snapshot.js';
import { resolveColumns } from '../tables/table-columns.js';
import { isView, type ViewEntry } from '../tables/table-entry.js';
import { bindQuery } from './bind-query.js';
import { at, type BindContext, type BoundQuery, fail, type Relation, visible } from './context.js';
import { hintedOptions } from './hints.js';

export function asTable(query: BoundQuery, qualifier: readonly string[]): Relation {
  return {
    plan: query.plan,
    columns: query.columns,
    tables: qualifier.length === 0 ? [] : [{ qualifier, columns: query.columns }],
  };
}

export function checkColumnNames(names: readonly Name[], columnCount: number): void {
  if (names.length !== columnCount) {
    fail(
      `This lists ${counted(names.length, 'name')} for ${counted(columnCount, 'column')}. Give each column one.`,
      names[0],
    );
  }
  const repeated = firstRepeated(names.map(({ value }) => value));
  if (repeated !== undefined) fail(`Two columns are named '${repeated}'. Rename one.`, names[0]);
}

/** The query with its columns under these names, if there are any. */
export function renamed(query: BoundQuery, names: readonly Name[] | undefined): BoundQuery {
  if (!names) return query;
  checkColumnNames(names, query.columns.length);
  return { plan: query.plan, columns: query.columns.map(({ column }, i) => ({ name: names[i].value, column })) };
}

/** A table, a file, a view or a WITH query. */
export function bindNamedTable({ name, hints }: NamedTable, context: BindContext): Relation {
  const parts = name.parts.map(({ value }) => value);
  const common = parts.length === 1 && !name.isPath ? context.commonQueries.get(parts[0]) : undefined;
  const entry = common
    ? undefined
    : at(name, () =>
        name.isPath
          ? context.names.getFile(parts[0], hintedOptions(hints))
          : context.names.get(parts, context.namespace, [...context.commonQueries.keys()]),
      );
  if (entry && !isView(entry)) {
    const scope = scopeOf(entry, context.names);
    const columns = at(name, () => resolveColumns(entry.definition, scope)).map((field) =>
      newColumn(field.name, field.type),
    );
    const plan = { kind: 'table', entry, scope, columns, options: hintedOptions(hints), span: name.span } as const;
    return asTable({ plan, columns: columns.map(visible) }, name.isPath ? [fileTableName(parts[0])] : entry.path);
  }
  if (hints.length > 0)
    fail(`'${parts.at(-1)}' is a query, and has no options to hint. Put the hint on a table inside it.`, hints[0]);
  const { expansions } = context.names;
  if (entry)
    return asTable(
      expansions.bind(() => bindView(entry, name, context)),
      entry.path,
    );
  const { table, context: definedIn } = common as NonNullable<typeof common>;
  return asTable(
    renamed(
      expansions.bind(() => bindQuery(table.query, definedIn)),
      table.columns,
    ),
    parts,
  );
}

function bindView({ path, definition }: ViewEntry, name: NamedTable['name'], context: BindContext): BoundQuery {
  const fullName = path.join('.');
  if (context.views.includes(fullName))
    fail(`View '${path[2]}' reads itself. Give it another name than what it reads.`, name);
  const inner: BindContext = {
    ...context,
    namespace: definition,
    commonQueries: new Map(),
    parameters: [],
    views: [...context.views, fullName],
  };
  try {
    const names = definition.columnNames?.map((value): Name => ({ kind: 'name', value, span: name.span }));
    return renamed(bindQuery(context.names.queryOf(definition), inner), names);
  } catch (error) {
    if (!(error instanceof SqlError) || context.views.length > 0) throw error;
    return fail(`View '${path[2]}' no longer fits what it reads. Create it anew. ${error.reason}`, name);
  }
}

import { type CatalogView, type Properties, SqlError, ValidationError } from '@freshet/core';
import {
  type Call,
  type Expression,
  type Identifier,
  type NamedTable,
  parseExpression,
  parseQuery,
  type Query,
  walk,
} from '@freshet/sql';
import { hintedOptions } from '../binder/hints.js';
import type { PlanningEnvironment } from '../environment.js';
import { type CallPlace, FunctionSnapshot } from '../functions/function-snapshot.js';
import { Expansions } from '../limits.js';
import { type Catalogs, type Namespace, qualify } from './catalogs.js';
import { fileTable } from './file-tables.js';
import { type CatalogEntry, isView, type TableEntry } from './table-entry.js';

type Lookup = CatalogEntry | ((others: readonly string[]) => string);

/** What the expressions in a table's declaration can call: the functions of the table's own database. */
export interface TableScope {
  readonly names: NameSnapshot;
  readonly namespace: Namespace;
}

/** It has the temporary functions that need no loading. */
export function scopeOf({ path: [catalog, database] }: CatalogEntry, names: NameSnapshot): TableScope {
  return { names, namespace: { catalog, database } };
}

export async function loadScope(entry: CatalogEntry, catalogs: Catalogs): Promise<TableScope> {
  const names = new NameSnapshot(catalogs);
  await names.loadFunctionsOf(entry);
  return scopeOf(entry, names);
}

/**
 * The tables, views and functions that a statement names, fetched beforehand, since catalogs are asynchronous and
 * binding is not.
 */
export class NameSnapshot {
  readonly functions: FunctionSnapshot;
  readonly expansions = new Expansions();
  private readonly lookups = new Map<string, Lookup>();
  private readonly queries = new Map<string, Query>();
  private readonly files = new Map<string, TableEntry>();

  /** Without `environment`, no file can be named. */
  constructor(
    private readonly catalogs: Catalogs,
    private readonly environment?: PlanningEnvironment,
  ) {
    this.functions = new FunctionSnapshot(catalogs.functions);
  }

  async loadAllIn(tree: Query | Expression, namespace: Namespace): Promise<void> {
    const tables: Pick<NamedTable, 'name' | 'hints'>[] = [];
    const calls = new Map<Call, CallPlace>();
    walk(tree, (node) => {
      if (node.kind === 'table') tables.push(node);
      if (node.kind === 'tableArgument' && node.source.kind === 'identifier')
        tables.push({ name: node.source, hints: [] });
      if (node.kind === 'tableFunction') calls.set(node.call, 'from');
      if (node.kind === 'call' && !calls.has(node)) calls.set(node, 'expression');
    });
    for (const { name, hints } of tables) {
      const parts = name.parts.map(({ value }) => value);
      await (name.isPath ? this.loadFile(name, hintedOptions(hints), namespace) : this.load(parts, namespace));
    }
    for (const [call, place] of calls) {
      const temporal = await this.functions.load(call, namespace, place);
      if (!temporal) continue;
      for (const part of [temporal.query, temporal.time, ...temporal.keys])
        await this.loadAllIn(part, temporal.binding.namespace);
    }
  }

  /** Loads what a table's computed columns and watermark call. */
  async loadFunctionsOf(entry: CatalogEntry): Promise<void> {
    if (isView(entry)) return;
    const { columns, watermark } = entry.definition;
    for (const part of [...columns, ...(watermark ? [watermark] : [])]) {
      const expression = 'expression' in part ? parsedIfValid(part.expression) : undefined;
      if (expression) await this.loadAllIn(expression, scopeOf(entry, this).namespace);
    }
  }

  async load(parts: readonly string[], namespace: Namespace): Promise<void> {
    const path = parts.length > 3 ? undefined : qualify(parts, namespace);
    if (!path || this.lookups.has(JSON.stringify(path))) return;
    const entry = await this.catalogs.find(path);
    this.lookups.set(JSON.stringify(path), entry ?? (await this.catalogs.describeMiss(path)));
    if (entry && isView(entry)) await this.loadAllIn(this.queryOf(entry.definition), entry.definition);
    else if (entry) await this.loadFunctionsOf(entry);
  }

  private async loadFile(name: Identifier, options: Properties, namespace: Namespace): Promise<void> {
    const key = fileKey(name.parts[0].value, options);
    if (this.environment && !this.files.has(key))
      this.files.set(key, await fileTable(name, options, namespace, this.environment));
  }

  getFile(path: string, options: Properties): TableEntry {
    const entry = this.files.get(fileKey(path, options));
    if (entry) return entry;
    throw new ValidationError(`The file '${path}' cannot be read here.`);
  }

  /** `others` are more names to suggest if there is no such table. */
  get(parts: readonly string[], namespace: Namespace, others: readonly string[] = []): CatalogEntry {
    const lookup = this.lookups.get(JSON.stringify(qualify(parts, namespace)));
    if (typeof lookup === 'object') return lookup;
    throw new ValidationError(lookup?.(others) ?? `Table '${parts.join('.')}' cannot be read here.`);
  }

  queryOf(view: CatalogView): Query {
    const query = this.queries.get(view.query) ?? parseQuery(view.query);
    this.queries.set(view.query, query);
    return query;
  }
}

function fileKey(path: string, options: Properties): string {
  return JSON.stringify([path, options]);
}

/** Binding the table reports a mistake, with the column that it is in. */
function parsedIfValid(text: string): Expression | undefined {
  try {
    return parseExpression(text);
  } catch (error) {
    if (error instanceof SqlError) return undefined;
    throw error;
  }
}

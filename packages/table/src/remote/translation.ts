import type { Properties, Runner, Span } from '@freshet/core';
import {
  type Binding,
  type CatalogEntry,
  fail,
  isTemporal,
  isView,
  NameSnapshot,
  type Namespace,
  type ObjectPath,
  queryFields,
  type TableEntry,
  type TemporalTableFunction,
} from '@freshet/planner';
import {
  type CommonTable,
  type Hint,
  type Identifier,
  type Insert,
  type Join,
  type Name,
  printQuery,
  printStatement,
  type Query,
  type Select,
  type SyntaxNode,
  type TableReference,
} from '@freshet/sql';
import { relationNamed, selectNode } from '../api/relation.js';
import { literalNode } from '../expressions/literals.js';
import { callNode, identifierNode, itemNode, nameNode } from '../expressions/nodes.js';
import type { BoundInsert, SessionEnvironment } from '../session/session.js';
import { partsOf } from '../statements/locate.js';
import { Calls } from './calls.js';
import { type Declaration, Declarations, nameAt } from './declarations.js';
import { checkNode, fitInterval, spreadRows, withWholeRows } from './dialect.js';
import { declareHive } from './hive.js';
import { withQualifiedArguments } from './lateral-join.js';
import { flinkSettings, withoutCheckpoints } from './settings.js';
import { mapChildren, propertyNodes, refuse } from './syntax.js';
import { layOut, storedFieldsOf } from './table-ddl.js';
import { flinkOptions, hintedOptions, suitsBatch } from './table-options.js';
import { asOfJoin, joinedCall, versionsQuery, withWhereInJoin } from './temporal-join.js';
import { valuesQuery } from './values-view.js';

export interface Translated {
  readonly settings: Properties;
  readonly declarations: readonly Declaration[];
  readonly statement: string;
  /** Whether it calls a function in another language, so that only Flink knows its types. */
  readonly isForeign: boolean;
  readonly isSorted: boolean;
  readonly suitsBatch: boolean;
}

interface Scope extends Binding {
  /** The WITH queries in reach, as they were written. */
  readonly common: readonly CommonTable[];
}

interface Spanned {
  readonly span?: Span;
}

function scopeAt([catalog, database]: readonly string[]): Scope {
  return { namespace: { catalog, database }, parameters: [], common: [] };
}

/** Puts one job into Flink SQL, and declares whatever it names on the way. */
export class Translation {
  private readonly names: NameSnapshot;
  private readonly declarations = new Declarations();
  private readonly read = new Set<string>();
  private readonly calls: Calls;
  /** Every name so far that a column could have. A select's FROM is translated before the rest of it. */
  private readonly columnNames = new Set<string>();
  private isBatch = true;

  constructor(
    private readonly environment: SessionEnvironment,
    private readonly given: Properties,
    runner: Pick<Runner, 'packageFunction'>,
    private readonly printing: boolean,
  ) {
    this.names = new NameSnapshot(environment.catalogs);
    this.calls = new Calls({ environment, names: this.names, declarations: this.declarations, runner, printing });
  }

  async ofQuery(query: Query, binding: Binding): Promise<Translated> {
    const last = query.kind === 'with' ? query.body : query;
    const isSorted = last.kind === 'ordered' && !last.limit;
    const translated = this.finish(printQuery(await this.checked(query, binding)));
    return { ...translated, settings: withoutCheckpoints(translated.settings), isSorted };
  }

  async ofInserts(requests: readonly BoundInsert[]): Promise<Translated> {
    const inserts: Insert[] = [];
    for (const { insert, ...binding } of requests) {
      const query = await this.checked(insert.query, binding);
      const { name, holderOf } = await this.sink(await this.entryOf(insert.table, binding.namespace), insert.table);
      const renamed = (column: Name): Name => nameNode(holderOf(column.value));
      const partition = [];
      for (const part of insert.partition)
        partition.push({ ...(await this.rewrite(part, { ...binding, common: [] })), column: renamed(part.column) });
      const hints = insert.hints.map((hint) => this.hint(hint));
      inserts.push({ ...insert, table: name, hints, partition, columns: insert.columns?.map(renamed), query });
    }
    return this.finish(printStatement(inserts.length === 1 ? inserts[0] : { kind: 'statementSet', inserts }));
  }

  private finish(statement: string): Translated {
    const { runtimeMode } = this.environment.settings;
    const mode = runtimeMode === 'automatic' ? (this.isBatch ? 'batch' : 'streaming') : runtimeMode;
    const settings = flinkSettings(this.environment, this.given, mode);
    return {
      settings,
      declarations: this.declarations.all,
      statement,
      isForeign: this.calls.isForeign,
      isSorted: false,
      suitsBatch: this.isBatch,
    };
  }

  /** A mistake in a name or a type gets the same message as in a local job. */
  private async checked(query: Query, binding: Binding): Promise<Query> {
    await this.names.loadAllIn(query, binding.namespace);
    const translated = await this.rewrite(query, { ...binding, common: [] });
    if (!this.calls.isForeign) await queryFields(query, binding, this.environment);
    return translated;
  }

  private rewrite<Node extends SyntaxNode>(node: Node, scope: Scope): Promise<Node> {
    return this.replacementOf(node, scope) as Promise<Node>;
  }

  private async replacementOf(node: SyntaxNode, scope: Scope): Promise<SyntaxNode> {
    checkNode(node);
    const inside = <Node extends SyntaxNode>(outer: Node): Promise<Node> =>
      mapChildren(outer, (child) => this.rewrite(child, scope));
    switch (node.kind) {
      case 'with': {
        const [common, tables] = [[...scope.common], [] as CommonTable[]];
        for (const table of node.tables) {
          tables.push(await this.rewrite(table, { ...scope, common: [...common] }));
          common.push(table);
        }
        return { ...node, tables, body: await this.rewrite(node.body, { ...scope, common }) };
      }
      case 'table':
        return { ...(await inside(node)), name: await this.source(node.name, scope) };
      case 'tableArgument':
        if (node.source.kind !== 'identifier') return inside(node);
        return { ...(await inside(node)), source: await this.source(node.source, scope) };
      case 'tableFunction':
        return { ...node, call: await this.calls.translate(await inside(node.call), scope.namespace, 'from') };
      case 'call':
        if (/^CURRENT_DATABASE$/i.test(node.name)) return { kind: 'string', value: scope.namespace.database };
        return this.calls.translate(await inside(node), scope.namespace, 'expression');
      case 'parameter': {
        const value = scope.parameters[node.index];
        return value?.kind === 'literal' ? this.rewrite(literalNode(value.value, value.type), scope) : node;
      }
      case 'name':
        this.columnNames.add(node.value);
        return node;
      case 'identifier': {
        // Names are printed in quotes, where Flink takes none for the constant.
        const [{ value }, field] = node.parts;
        return !field && /^pi$/i.test(value) && !this.columnNames.has(value) ? callNode('PI', []) : node;
      }
      case 'hint':
        return this.hint(node);
      case 'interval':
        return fitInterval(node);
      case 'join':
        return (await this.temporalJoin(node, scope)) ?? inside(await this.lateralJoin(node, scope));
      case 'select': {
        const select = this.temporalOf(node.from, scope) ? withWhereInJoin(node) : node;
        const translated = await inside({ from: select.from, ...select });
        return node.items.some(({ columns }) => columns) ? this.spread(node, translated, scope) : translated;
      }
      default:
        return inside(node);
    }
  }

  private temporalOf(from: TableReference | undefined, { namespace }: Scope): TemporalTableFunction | undefined {
    const call = joinedCall(from);
    const definition = call && this.names.functions.entryOf(call, namespace, 'from')?.definition;
    return definition && isTemporal(definition) ? definition : undefined;
  }

  private async temporalJoin(join: Join, scope: Scope): Promise<Join | undefined> {
    const [history, call] = [this.temporalOf(join, scope), joinedCall(join)];
    if (!history || !call) return undefined;
    const name = identifierNode(`${call.name}$versions`);
    const fields = await queryFields(history.query, history.binding, { ...this.environment, warn() {} });
    const query = await this.rewrite(versionsQuery(history, fields), { ...history.binding, common: [] });
    this.declarations.view(name, query);
    const left = await this.rewrite(join.left, scope);
    const on = join.on && (await this.rewrite(join.on, scope));
    return asOfJoin({ ...join, left, on }, call.args[0], name);
  }

  private async lateralJoin(join: Join, { namespace }: Scope): Promise<Join> {
    const call = joinedCall(join);
    const columns = call && this.calls.columnsOf(call, namespace);
    return columns ? withQualifiedArguments(join, call, columns) : join;
  }

  private hint(hint: Hint): Hint {
    if (hint.name !== 'OPTIONS') return hint;
    const given = Object.fromEntries(hint.options.map(({ key, value }) => [key, value]));
    return { ...hint, options: propertyNodes(hintedOptions(given, this.environment.plugins, this.printing)) };
  }

  private async spread(written: Select, translated: Select, scope: Scope): Promise<Select> {
    const fieldsOf = (body: Select): ReturnType<typeof queryFields> =>
      queryFields({ kind: 'with', tables: scope.common, body }, scope, { ...this.environment, warn() {} });
    const spread = await fieldsOf(written);
    return spreadRows(translated, await fieldsOf(withWholeRows(written)), spread);
  }

  private async entryOf(name: Identifier, namespace: Namespace, others: string[] = []): Promise<CatalogEntry> {
    await this.names.load(partsOf(name), namespace);
    try {
      return this.names.get(partsOf(name), namespace, others);
    } catch (error) {
      return fail((error as Error).message, name);
    }
  }

  private async source(name: Identifier, { namespace, common }: Scope): Promise<Identifier> {
    if (name.isPath) refuse('a path in the place of a table', 'Declare the table with CREATE TABLE.', name);
    const commonNames = common.map((table) => table.name.value);
    if (name.parts.length === 1 && commonNames.includes(name.parts[0].value)) return name;
    const entry = await this.entryOf(name, namespace, commonNames);
    const key = JSON.stringify(entry.path);
    if (!this.read.has(key)) {
      this.read.add(key);
      await this.declareSource(entry, name);
    }
    return name.parts.length > 1 ? identifierNode(...entry.path) : nameAt(entry.path);
  }

  private async declareSource(entry: CatalogEntry, place: Spanned): Promise<void> {
    const name = nameAt(entry.path);
    if (isView(entry)) {
      const { catalog, database, columnNames } = entry.definition;
      const query = await this.rewrite(this.names.queryOf(entry.definition), scopeAt([catalog, database]));
      for (const column of columnNames ?? []) this.columnNames.add(column);
      return this.declarations.view(name, query, columnNames);
    }
    for (const column of entry.definition.columns) this.columnNames.add(column.name);
    const values = valuesQuery(entry);
    if (values) return this.declarations.view(name, await this.rewrite(values, scopeAt(entry.path)));
    const { declared, holderOf, options } = await this.declareTable(entry, false, place);
    this.isBatch &&= suitsBatch(options);
    if (declared === entry.path) return;
    const items = entry.definition.columns.map((column) =>
      itemNode(identifierNode(holderOf(column.name)), column.name),
    );
    this.declarations.view(name, selectNode(items, relationNamed(nameAt(declared)).source));
  }

  private async sink(entry: CatalogEntry, place: Spanned) {
    if (isView(entry)) return fail(`'${entry.path[2]}' is a view, and cannot be written to.`, place);
    const { declared, holderOf } = await this.declareTable(entry, true, place);
    return { name: nameAt(declared), holderOf };
  }

  private async declareTable({ path, definition, source, sink, only }: TableEntry, isSink: boolean, place: Spanned) {
    const name = path[2];
    if (only === (isSink ? 'source' : 'sink'))
      fail(`Table '${name}' was registered as a ${only}, and cannot be ${isSink ? 'written to' : 'read'}.`, place);
    if (source || sink) {
      const what = `table '${name}', which is a stream or an object in this process`;
      refuse(what, 'Use a connector that the cluster can reach, or run the job locally.', place);
    }
    if (
      definition.options.connector === 'hive' &&
      !this.environment.catalogs.findTemporary(path) &&
      declareHive(path[0], this.environment, this.declarations, this.printing)
    )
      return { declared: path, holderOf: (column: string) => column, options: definition.options };
    const { environment, printing } = this;
    const request = { name, given: definition.options, fields: storedFieldsOf(definition), isSink, printing };
    const { options, hasZuluTimes } = await flinkOptions({ ...request, plugins: environment.plugins });
    const layout = await layOut(name, definition, { isSink, zulu: hasZuluTimes }, (expression) =>
      this.rewrite(expression, scopeAt(path)),
    );
    const isPlain = layout.isAsDeclared && !definition.columns.some((it) => it.kind === 'rowtime');
    const declared: ObjectPath = isPlain ? path : [path[0], path[1], `${name}$${isSink ? 'sink' : 'source'}`];
    this.declarations.table(nameAt(declared), layout, options);
    return { declared, holderOf: (column: string) => layout.holders.get(column) ?? column, options };
  }
}

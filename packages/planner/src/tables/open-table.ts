import {
  type CatalogTable,
  DataError,
  type DataType,
  DataTypes,
  type Field,
  type TableSource,
  type TimestampExtractor,
  type TimestampOrigin,
  ValidationError,
  type Value,
  valueToJavaScript,
  type WatermarkStrategy,
} from '@freshet/core';
import {
  createTableSource,
  didYouMean,
  isInteger,
  isString,
  isTimestamp,
  loadReference,
  quotedList,
  sameType,
  timeFromMillis,
  typeName,
} from '@freshet/core/internal';
import { call, castExpr, type Expr } from '@freshet/functions';
import type { PlanningEnvironment } from '../environment.js';
import { internalFunction, proctime } from '../expressions/planner-functions.js';
import { columnId, inliner, ref } from '../expressions/references.js';
import { newColumn, project } from '../logical/build.js';
import type { NamedExpr, Plan, ScanNode, TableNode } from '../logical/plan.js';
import { whyNotRemade } from '../parallel/source-recipe.js';
import { connectorRequest, readCommonOptions } from './connector-request.js';
import type { TableScope } from './name-snapshot.js';
import { type ResolvedColumn, resolveColumns, resolveWatermark, storedFields, storedName } from './table-columns.js';
import type { OpenedTable, WatermarkRule } from './table-entry.js';

/** Finds the table's source, and gives the plan that makes the table's columns from what the source reads. */
export async function openTable(node: TableNode, environment: PlanningEnvironment): Promise<Plan> {
  const { entry } = node;
  const definition = { ...entry.definition, options: { ...entry.definition.options, ...node.options } };
  const columns = resolveColumns(definition, node.scope);
  const request = connectorRequest(entry, definition, columns, environment);
  if (entry.only === 'sink')
    throw new ValidationError(`Table '${request.name}' was registered as a sink, and cannot be read.`);
  const source = entry.source ?? (await createTableSource(environment.plugins, request));
  const fields = entry.sourceFields ?? storedFields(columns);
  const options = readCommonOptions(definition, request.name, environment);
  const threads = Math.max(1, options.scanParallelism ?? environment.settings.parallelism);
  const table: OpenedTable = {
    entry,
    name: request.name,
    fields,
    primaryKey: request.primaryKey.map((name) => fields.findIndex((field) => field.name === name)),
    options,
    threads,
    request,
    whyNotRemade: threads > 1 ? await whyNotRemade(source, environment.plugins) : undefined,
    statistics: (await source.statistics?.()) ?? {},
  };
  checkChangelogMode(table, source);

  const reads = new SourceReads(table, source);
  const items: NamedExpr[] = [];
  for (const column of columns.filter(({ expr }) => !expr))
    items.push({ column: column.column, expr: await reads.exprFor(column) });
  for (const { column, expr } of columns) if (expr) items.push({ column, expr: inliner(items)(expr) });
  const eventTime = await planEventTime(definition, columns, items, table, source, node.scope);
  // Which records are bad depends on the fields that a scan reads, and a stream divides itself among its scans.
  const isSharable = table.options.deadLetterTable === undefined && source.replayable !== false;
  const scan: ScanNode = {
    kind: 'scan',
    table,
    source,
    identity: isSharable ? JSON.stringify([entry.path, entry.isInferred, node.options]) : undefined,
    fields: reads.fields,
    metadata: reads.metadata,
    eventTime,
    pushedFilters: [],
    span: node.span,
  };
  const keys = table.primaryKey.map((index) => ref(reads.fields[index].column));
  const input: Plan = source.changelogMode === 'upsert' ? { kind: 'normalize', input: scan, keys } : scan;
  const exprOf = ({ column, name }: ResolvedColumn): Expr =>
    eventTime && name === definition.watermark?.column ? ref(eventTime.column) : inliner(items)(ref(column));
  return project(
    input,
    columns.map((column, i) => ({ column: node.columns[i], expr: exprOf(column) })),
  );
}

function checkChangelogMode(
  { name, options, primaryKey }: OpenedTable,
  { changelogMode = 'append' }: TableSource,
): void {
  if (changelogMode === 'upsert' && primaryKey.length === 0) {
    throw new ValidationError(
      `Table '${name}' is read as upserts, which go by key. Add PRIMARY KEY (…) NOT ENFORCED to it.`,
    );
  }
  if (options.updateMode === 'append' && changelogMode !== 'append') {
    throw new ValidationError(
      `Table '${name}' has 'update-mode' = 'append', but its source gives updates. Remove that option.`,
    );
  }
}

/** The scan's columns, and how each stored column of the table comes from them. */
class SourceReads {
  readonly fields: ScanNode['fields'];
  readonly metadata: ScanNode['metadata'][number][] = [];

  constructor(
    private readonly table: OpenedTable,
    private readonly source: TableSource,
  ) {
    this.fields = table.fields.map(({ name, type }, index) => ({ column: newColumn(name, type), index }));
  }

  async exprFor({ definition, name, type }: ResolvedColumn): Promise<Expr> {
    if (definition.kind === 'proctime') return proctime();
    if (definition.kind === 'metadata') return this.readMetadata(definition.key, name, type);
    if (definition.kind === 'rowtime') return this.readTimestamp(definition.origin, name, type);
    const field = this.readField(storedName(definition) as string);
    if (sameType(field.type, type)) return field;
    throw new ValidationError(
      `Column '${name}' is ${typeName(type)}, but its field is ${typeName(field.type)}. Make them the same.`,
    );
  }

  private readField(name: string): Expr {
    const found = this.fields.find(({ column }) => column.name === name);
    if (found) return ref(found.column);
    const hint =
      didYouMean(
        name,
        this.table.fields.map((field) => field.name),
      ) || ' Declare it as a column.';
    throw new ValidationError(`The source of table '${this.table.name}' has no field '${name}'.${hint}`);
  }

  private readMetadata(key: string, name: string, type: DataType): Expr {
    const keys = Object.keys(this.source.applyMetadata ? (this.source.readableMetadata ?? {}) : {});
    if (!keys.includes(key)) {
      const hint = didYouMean(key, keys) || ` It has ${quotedList(keys) || 'none'}.`;
      throw new ValidationError(
        `Column '${name}' reads the metadata '${key}', which the source of '${this.table.name}' lacks.${hint}`,
      );
    }
    return ref(this.metadata[this.metadata.push({ column: newColumn(name, type), key }) - 1].column);
  }

  private async readTimestamp(origin: TimestampOrigin, name: string, type: DataType): Promise<Expr> {
    if (origin.kind === 'from-source') {
      return fromMillis(this.readMetadata('timestamp', name, DataTypes.TIMESTAMP_LTZ(3)), type);
    }
    if (origin.kind === 'custom') {
      const extractor = await loadReference<TimestampExtractor>(origin.extractor, 'extract');
      return fromMillis(
        extraction(
          extractor,
          extractor.fields.map((field) => this.readField(field)),
        ),
        type,
      );
    }
    const field = this.readField(origin.field);
    if (isInteger(field.type)) return fromMillis(field, type);
    if (isString(field.type) || isTimestamp(field.type))
      return sameType(field.type, type) ? field : castExpr(field, type, 'cast');
    throw new ValidationError(
      `The event time '${name}' cannot come from a field of type ${typeName(field.type)}. Use a BIGINT, TIMESTAMP or string.`,
    );
  }
}

export const TIME_FROM_MILLIS = internalFunction('FROM_MILLIS', {
  code: ([millis], { type }, compiler) =>
    `${compiler.bind(timeFromMillis)}(Number(${millis}), ${isTimestamp(type) ? type.precision : 3})`,
});

function fromMillis(millis: Expr, type: Field['type']): Expr {
  return call(TIME_FROM_MILLIS, [millis], { ...type, nullable: millis.type.nullable });
}

function extraction(extractor: TimestampExtractor, fields: readonly Expr[]): Expr {
  const converters = fields.map(({ type }) => valueToJavaScript(type));
  const extract = (...values: Value[]): number => {
    const time = extractor.extract(...(values.map((value, i) => converters[i](value)) as never[]));
    if (time !== null && Number.isSafeInteger(Number(time))) return Number(time);
    throw new DataError(
      `A timestamp extractor gave ${String(time)}. It must give a Date, or whole milliseconds since 1970.`,
    );
  };
  const fn = internalFunction('EXTRACT_TIMESTAMP', {
    handlesNulls: true,
    canFail: () => true,
    code: (args, _call, compiler) => `${compiler.bind(extract)}(${args.join(', ')})`,
  });
  return call(fn, fields, DataTypes.BIGINT().notNull());
}

async function planEventTime(
  definition: CatalogTable,
  columns: readonly ResolvedColumn[],
  items: readonly NamedExpr[],
  table: OpenedTable,
  source: TableSource,
  scope: TableScope,
): Promise<ScanNode['eventTime']> {
  const resolved = resolveWatermark(definition, columns, scope);
  if (!resolved) return undefined;
  const expr = inliner(items)(ref(resolved.time.column));
  const column = { ...resolved.time.column, id: columnId(expr) ?? resolved.time.column.id };
  const overScan = inliner([
    ...items.filter((item) => item.column !== resolved.time.column),
    { column: resolved.time.column, expr: ref(column) },
  ]);
  let watermark: WatermarkRule = resolved.expr
    ? { kind: 'expression', expr: overScan(resolved.expr) }
    : { kind: 'from-source' };
  if (definition.watermark?.kind === 'custom') {
    const strategy = await loadReference<WatermarkStrategy>(definition.watermark.strategy, 'createGenerator');
    const args = (strategy.fields ?? []).map((name) => {
      const read = columns.find((other) => other.name === name);
      if (read) return overScan(ref(read.column));
      throw new ValidationError(`The watermark strategy of '${table.name}' reads '${name}', which is no column of it.`);
    });
    watermark = { kind: 'custom', strategy, args };
  }
  if (watermark.kind === 'from-source' && !source.emitsWatermarks) {
    throw new ValidationError(
      `The source of '${table.name}' has no watermarks of its own. Give '${column.name}' a delay instead.`,
    );
  }
  return { column, expr, watermark };
}

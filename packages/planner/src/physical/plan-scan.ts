import type { Field, Projection } from '@freshet/core';
import { castExpr, type Expr, input } from '@freshet/functions';
import { inliner, ref } from '../expressions/references.js';
import type { Plan, ScanNode } from '../logical/plan.js';
import { columnsOf, exprsOf, nodesOf } from '../logical/traverse.js';
import { mapWatermarkRule } from '../tables/table-entry.js';
import { type Builder, isIdentity, over } from './builder.js';
import type { SourceAccess, SourceNode } from './nodes.js';

type Path = readonly number[];

/** For each column, the paths of fields by which the plan reads it. An empty path is the whole column. */
export function nestedUses(plan: Plan): ReadonlyMap<number, Path[]> {
  const uses = new Map<number, Path[]>();
  const visit = (expr: Expr, path: Path): void => {
    if (expr.kind === 'field') visit(expr.row, [expr.index, ...path]);
    else if (expr.kind === 'call') for (const arg of expr.args) visit(arg, []);
    else if (expr.kind === 'input') (uses.get(expr.index) ?? uses.set(expr.index, []).get(expr.index))?.push(path);
  };
  for (const node of nodesOf(plan)) {
    const passesOn = (expr: Expr): boolean =>
      node.kind === 'project' &&
      node.items.some((item) => item.expr === expr && expr.kind === 'input' && item.column.id === expr.index);
    for (const expr of exprsOf(node)) if (!passesOn(expr)) visit(expr, []);
  }
  return uses;
}

function nestedProjection(paths: readonly Path[]): Projection | undefined {
  if (paths.length === 0 || paths.some((path) => path.length === 0)) return undefined;
  const indexes = [...new Set(paths.map(([first]) => first))].sort((a, b) => a - b);
  return indexes.map((index) =>
    withNested(
      index,
      paths.filter(([first]) => first === index).map((path) => path.slice(1)),
    ),
  );
}

function withNested(index: number, paths: readonly Path[]): Projection[number] {
  const nested = nestedProjection(paths);
  return nested ? { index, nested } : { index };
}

function projectionOf(scan: ScanNode, builder: Builder): Projection {
  return scan.fields.map(({ column, index, paths }) => withNested(index, paths ?? builder.nestedUse(column.id)));
}

function metadataKeys({ metadata }: ScanNode): string[] {
  return [...new Set(metadata.map(({ key }) => key))];
}

/** Applies the source's remaining abilities, and works out what is left for the engine to do to each row. */
export function accessSource(
  scan: ScanNode,
  builder: Builder,
  projection = projectionOf(scan, builder),
): SourceAccess & { readonly fieldPositions: ReadonlyMap<number, number> } {
  let source = scan.source;
  const projects = source.applyProjection !== undefined;
  source = source.applyProjection?.(projection) ?? source;
  const producedFields: Field[] = projects
    ? scan.fields.map(({ index }) => scan.table.fields[index])
    : [...scan.table.fields];
  const fieldPositions = new Map(scan.fields.map(({ column, index }, i) => [column.id, projects ? i : index]));
  const items = scan.fields.map(({ column }) => ({
    column,
    expr: input(fieldPositions.get(column.id) as number, column.type) as Expr,
  }));

  const keys = metadataKeys(scan);
  const firstKey = producedFields.length;
  for (const key of keys)
    producedFields.push({ name: key, type: scan.source.readableMetadata?.[key] as Field['type'] });
  if (keys.length > 0) source = source.applyMetadata?.(keys) ?? source;
  for (const { column, key } of scan.metadata) {
    const position = firstKey + keys.indexOf(key);
    items.push({ column, expr: castExpr(input(position, producedFields[position].type), column.type, 'cast') });
  }
  if (scan.limit !== undefined) source = source.applyLimit?.(scan.limit) ?? source;

  const exprs = items.map(({ expr }) => expr);
  if (scan.eventTime && columnsOf(scan).length > exprs.length) exprs.push(inliner(items)(scan.eventTime.expr));
  const rowsFit = isIdentity(exprs, producedFields.length);
  const { name: tableName, entry } = scan.table;
  return {
    tableName,
    isInferred: entry.isInferred,
    source,
    producedFields,
    exprs: rowsFit ? undefined : exprs,
    fieldPositions,
  };
}

export function planScan(scan: ScanNode, builder: Builder): SourceNode {
  const projection = projectionOf(scan, builder);
  const { fieldPositions: _, ...access } = accessSource(scan, builder, projection);
  const position = over(scan);
  const { eventTime, table } = scan;
  const node: SourceNode = {
    kind: 'source',
    inputs: [],
    label: [builder.label('Source', scan), access.source.explainSource?.()].filter(Boolean).join(' '),
    updating: (scan.source.changelogMode ?? 'append') !== 'append',
    stateId: builder.stateIds.of('source', scan),
    ...access,
    identity: scan.identity && JSON.stringify([scan.identity, projection, scan.limit]),
    eventTime: eventTime && {
      name: eventTime.column.name,
      time: position(ref(eventTime.column)),
      watermark: mapWatermarkRule(eventTime.watermark, position),
    },
    idleTimeout: table.options.idleTimeout,
    deadLetters: builder.deadLettersOf(scan),
  };
  const count = builder.threadsFor(scan, node);
  if (count === 1) return node;
  const { timeZone: _zone, ...request } = table.request;
  const recipe = { request, filters: scan.offeredFilters, projection, metadata: metadataKeys(scan) };
  return { ...node, threads: { count, recipe } };
}

import type {
  CatalogTable,
  CatalogView,
  Field,
  OptionValues,
  TableSink,
  TableSource,
  TableStatistics,
  WatermarkStrategy,
} from '@freshet/core';
import type { ConnectorRequest, commonTableOptions } from '@freshet/core/internal';
import type { Expr } from '@freshet/functions';
import type { Catalogs } from './catalogs.js';

export type ObjectPath = readonly [catalog: string, database: string, name: string];

/** A table that a name stands for. One registered as an object has its source or sink here, and no connector. */
export interface TableEntry {
  readonly path: ObjectPath;
  readonly definition: CatalogTable;
  /** Set if it was registered to be only read, or only written to. */
  readonly only?: 'source' | 'sink';
  readonly source?: TableSource;
  /** The fields of that source's rows, where they are not the table's physical columns in order. */
  readonly sourceFields?: readonly Field[];
  readonly sink?: TableSink;
  /** Set if a query named files, whose path is then the table's name. */
  readonly isInferred?: boolean;
}

export interface ViewEntry {
  readonly path: ObjectPath;
  readonly definition: CatalogView;
  /** For a view of a Table, whose query depends on the columns of what it reads. `Catalogs.find` calls it. */
  readonly define?: (catalogs: Catalogs) => Promise<CatalogView>;
}

export type CatalogEntry = TableEntry | ViewEntry;

export function isView(entry: CatalogEntry): entry is ViewEntry {
  return entry.definition.kind === 'view';
}

export type CommonTableOptions = OptionValues<typeof commonTableOptions>;

/** A table whose source has been found. */
export interface OpenedTable {
  readonly entry: TableEntry;
  readonly name: string;
  /** The fields that the outside system holds. */
  readonly fields: readonly Field[];
  /** Positions in `fields`. Empty when it has none. */
  readonly primaryKey: readonly number[];
  readonly options: CommonTableOptions;
  readonly statistics: TableStatistics;
  readonly request: ConnectorRequest;
  /** How many were asked to read it. */
  readonly threads: number;
  /** Why others cannot make the source from `request`, if they were asked to and cannot. */
  readonly whyNotRemade: string | undefined;
}

export type WatermarkRule =
  | { readonly kind: 'expression'; readonly expr: Expr }
  | { readonly kind: 'from-source' }
  | { readonly kind: 'custom'; readonly strategy: WatermarkStrategy; readonly args: readonly Expr[] };

export function mapWatermarkRule(rule: WatermarkRule, map: (expr: Expr) => Expr): WatermarkRule {
  if (rule.kind === 'expression') return { ...rule, expr: map(rule.expr) };
  return rule.kind === 'custom' ? { ...rule, args: rule.args.map(map) } : rule;
}

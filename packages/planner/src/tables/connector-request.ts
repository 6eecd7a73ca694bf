import { type CatalogTable, ValidationError } from '@freshet/core';
import {
  COMMON_TABLE_KEYS,
  type ConnectorRequest,
  commonTableOptions,
  expandEnvironment,
  messageOf,
  readOptions,
} from '@freshet/core/internal';
import type { PlanningEnvironment } from '../environment.js';
import { type ResolvedColumn, storedFields, storedName } from './table-columns.js';
import type { CommonTableOptions, TableEntry } from './table-entry.js';

/** What discovery needs to know of a table, under the outside system's names for its columns. */
export function connectorRequest(
  { path }: TableEntry,
  table: CatalogTable,
  columns: readonly ResolvedColumn[],
  { timeZone }: PlanningEnvironment,
): ConnectorRequest {
  if (columns.length === 0) throw new ValidationError(`Table '${path[2]}' has no columns. Declare them.`);
  const stored = (names: readonly string[]): string[] =>
    names.flatMap((name) =>
      table.columns.filter((column) => column.name === name).flatMap((column) => storedName(column) ?? []),
    );
  const partitionKeys = stored(table.partitionKeys);
  return {
    name: path[2],
    path,
    table: { ...table, partitionKeys },
    fields: storedFields(columns),
    primaryKey: stored(table.primaryKey),
    timeZone,
  };
}

export function readCommonOptions(
  table: CatalogTable,
  name: string,
  environment: PlanningEnvironment,
): CommonTableOptions {
  let options: CommonTableOptions;
  try {
    const common = Object.entries(table.options).filter(([key]) => COMMON_TABLE_KEYS.includes(key));
    options = readOptions(commonTableOptions, expandEnvironment(Object.fromEntries(common)));
  } catch (error) {
    throw new ValidationError(`In table '${name}': ${messageOf(error)}`);
  }
  if ((options.sinkParallelism ?? 1) > 1)
    environment.warn(`Table '${name}' has a 'sink.parallelism' above 1, but one thread writes a table.`);
  return options;
}

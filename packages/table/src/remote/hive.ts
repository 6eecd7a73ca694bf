import { resolve } from 'node:path';
import type { Catalog, Properties } from '@freshet/core';
import { expandEnvironment } from '@freshet/core/internal';
import type { PlanningEnvironment } from '@freshet/planner';
import { catalogOptions } from '../session/catalog-options.js';
import type { Declarations } from './declarations.js';

/** A HiveCatalog that a program has constructed keeps its options under this. */
const OWN_OPTIONS = Symbol.for('freshet.hive-options');

function optionsOf(catalog: Catalog): Properties | undefined {
  return catalogOptions.get(catalog) ?? Reflect.get(catalog, OWN_OPTIONS);
}

/** Hive's tables and functions cannot be declared one by one: Flink must read the same metastore. False for another catalog. */
export function declareHive(
  catalog: string,
  environment: PlanningEnvironment,
  declarations: Declarations,
  printing: boolean,
): boolean {
  const found = environment.catalogs.byName.get(catalog);
  const given = found && optionsOf(found);
  if (given?.type !== 'hive') return false;
  const { 'store-credentials': _, ...options }: Record<string, string> = printing ? given : expandEnvironment(given);
  if (!options['metastore.uris'] && process.env.HIVE_CONF_DIR) options['hive-conf-dir'] ??= process.env.HIVE_CONF_DIR;
  for (const key of ['hive-conf-dir', 'hadoop-conf-dir'])
    if (options[key] !== undefined && !options[key].startsWith('${env:')) options[key] = resolve(options[key]);
  declarations.catalog(catalog, options);
  return true;
}

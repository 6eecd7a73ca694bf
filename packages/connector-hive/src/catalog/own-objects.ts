// Freshet's tables, views and functions as the Metastore keeps them. Tables and views are laid out as Flink's are.
import {
  type CatalogFunction,
  type CatalogTable,
  type CatalogView,
  type Properties,
  ValidationError,
} from '@freshet/core';
import { checkStoredVersion, prefixed, tableFromProperties, tableToProperties } from '@freshet/core/internal';
import { Enums, type HiveFunction, type HiveTable } from '../metastore/structs.js';
import { storageIn, under, withoutKeys } from '../storage.js';

const VERSION = '1';
const FLINK = 'flink.';
const Keys = {
  version: 'freshet.version',
  catalog: 'freshet.view.catalog',
  database: 'freshet.view.database',
  generic: 'is_generic',
} as const;
const OWN_FUNCTION = /^freshet:(\d+):(.*)$/s;

function checkVersion(version: string, name: string | undefined): void {
  checkStoredVersion(version, VERSION, {
    subject: `The definition of '${name}'`,
    plugin: 'connector-hive',
    otherwise: 'use the release that stored it',
  });
}

/** Whether it was declared by Freshet or Flink, and is not Hive's own. */
export function isGeneric({ parameters = {} }: HiveTable): boolean {
  const flag = parameters[Keys.generic];
  if (flag !== undefined) return flag.toLowerCase() === 'true';
  return ['connector', 'connector.type', 'schema.0.name'].some((key) => Object.hasOwn(parameters, FLINK + key));
}

function flatTable(table: CatalogTable): Properties {
  const flat = tableToProperties({ ...table, comment: undefined });
  if (Object.keys(flat).some((key) => /^schema\..*\.serialized$/.test(key))) {
    throw new ValidationError(
      "The Metastore cannot keep an object of this process. Name the extractor or strategy as './my-module.js#MyClass'.",
    );
  }
  const comma = table.primaryKey.find((name) => name.includes(','));
  if (comma !== undefined) throw new ValidationError(`The Metastore cannot keep the key '${comma}'. Remove its comma.`);
  // What could not be read back is not written.
  tableFromProperties(flat);
  return table.primaryKey.length > 0
    ? { ...flat, 'schema.primary-key.name': `PK_${table.primaryKey.join('_')}` }
    : flat;
}

/** `existing` is the object that it replaces, or else its name and owner. */
export function storeGeneric(
  definition: CatalogTable | CatalogView,
  existing: HiveTable,
  catalogName: string,
): HiveTable {
  const isOurs = (key: string): boolean => /^(flink\.|freshet\.|comment$)/.test(key);
  const parameters = {
    ...withoutKeys(existing.parameters, isOurs),
    [Keys.generic]: 'true',
    [Keys.version]: VERSION,
    ...(definition.comment !== undefined && { comment: definition.comment }),
  };
  const base = {
    storage: { ...storageIn('text'), columns: [] },
    partitionKeys: [],
    type: 'MANAGED_TABLE',
    ...existing,
  };
  if (definition.kind === 'table')
    return { ...base, parameters: { ...parameters, ...prefixed(FLINK, flatTable(definition)) } };
  const { query, columnNames = [], catalog, database } = definition;
  return {
    ...base,
    type: 'VIRTUAL_VIEW',
    originalQuery: query,
    expandedQuery: query,
    parameters: {
      ...parameters,
      ...Object.fromEntries(columnNames.map((name, i) => [`${FLINK}schema.${i}.name`, name])),
      // Another session may know this catalog by another name.
      ...(catalog !== catalogName && { [Keys.catalog]: catalog }),
      [Keys.database]: database,
    },
  };
}

export function loadGeneric(table: HiveTable, catalogName: string): CatalogTable | CatalogView {
  const { parameters = {} } = table;
  checkVersion(parameters[Keys.version] ?? VERSION, table.name);
  // Flink 1.11 put the schema under a second prefix.
  const flat = {
    ...withoutKeys(under(FLINK, parameters), (key) => key.startsWith('generic.table.')),
    ...under(`${FLINK}generic.table.`, parameters),
  };
  const comment = parameters.comment ?? flat.comment;
  if (table.type !== 'VIRTUAL_VIEW') return { ...tableFromProperties(flat), comment };
  const columnNames: string[] = [];
  while (Object.hasOwn(flat, `schema.${columnNames.length}.name`))
    columnNames.push(flat[`schema.${columnNames.length}.name`]);
  return {
    kind: 'view',
    query: table.expandedQuery ?? table.originalQuery ?? '',
    columnNames: columnNames.length > 0 ? columnNames : undefined,
    catalog: parameters[Keys.catalog] ?? catalogName,
    database: parameters[Keys.database] ?? table.database ?? '',
    comment,
  };
}

/** A Hive function is only a class's name, so any other is written in that place. */
export function storeFunction(definition: CatalogFunction): HiveFunction {
  const { implementation, language, resources = [], options = {} } = definition;
  const isHives = language === 'JAVA' && Object.keys(options).length === 0;
  return {
    type: Enums.JAVA_FUNCTION,
    className: isHives ? implementation : `freshet:${VERSION}:${JSON.stringify(definition)}`,
    resources: isHives ? resources.map((uri) => ({ type: Enums.JAR, uri })) : [],
  };
}

export function loadFunction({ name, className = '', resources = [] }: HiveFunction): CatalogFunction {
  const [, version, json] = OWN_FUNCTION.exec(className) ?? [];
  if (version === undefined) {
    return {
      implementation: className.replace(/^flink:(python:)?/, ''),
      language: className.startsWith('flink:python:') ? 'PYTHON' : 'JAVA',
      resources: resources.flatMap(({ uri }) => uri ?? []),
    };
  }
  checkVersion(version, name);
  try {
    const definition = JSON.parse(json) as CatalogFunction;
    if (typeof definition.implementation === 'string' && typeof definition.language === 'string') return definition;
  } catch {
    // Reported below.
  }
  throw new ValidationError(
    `The function '${name}' is damaged in the Metastore. Drop it in Hive, and create it again.`,
  );
}

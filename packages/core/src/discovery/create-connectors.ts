import type { CatalogTable } from '../catalog/catalog-table.js';
import { tableToProperties } from '../catalog/table-to-properties.js';
import type { FactoryContext, FactoryKinds, Properties, TableContext } from '../contracts/factory.js';
import type { TableSink } from '../contracts/sink.js';
import type { TableSource } from '../contracts/source.js';
import { isFreshetError, messageOf, ValidationError } from '../errors/errors.js';
import { looksSecret } from '../errors/secrets.js';
import { currentGuard } from '../guard.js';
import { keysOf } from '../options/read-options.js';
import type { Field } from '../types/data-type.js';
import type { TimeZone } from '../values/time-zone.js';
import type { FactoryRequest } from './discovery-errors.js';
import type { PluginRegistry } from './plugin-registry.js';
import { commonTableOptions } from './table-options.js';

export interface ConnectorRequest {
  readonly name: string;
  /** Catalog, database and name. */
  readonly path?: readonly string[];
  readonly table: CatalogTable;
  readonly fields: readonly Field[];
  readonly primaryKey: readonly string[];
  readonly timeZone: TimeZone;
}

/**
 * Takes the place of tables' connectors in a test, once given to `env.use()`. It gives undefined for a table that
 * keeps its own. No factory is looked for and no variable read for the others.
 */
export interface StandIns {
  standInSource(request: ConnectorRequest): StandInSource | undefined;
  standInSink(request: ConnectorRequest): TableSink | undefined;
}

export interface StandInSource extends TableSource {
  /** Its batches' watermarks count beside those that the table declares. */
  readonly standsIn: true;
}

export const COMMON_TABLE_KEYS = Object.values(commonTableOptions).flatMap(keysOf);

/** Replaces each `${env:NAME}` in the values. */
export function expandEnvironment(properties: Properties): Properties {
  const expand = (key: string, value: string): string =>
    value.replace(/\$\{env:([^}]*)\}/g, (_, name: string) => {
      currentGuard()?.variable(name);
      const found = Object.hasOwn(process.env, name) ? process.env[name] : undefined;
      if (found !== undefined) return found;
      throw new ValidationError(
        `The option '${key}' reads the environment variable ${name}, which is not set. Set it.`,
      );
    });
  return Object.fromEntries(Object.entries(properties).map(([key, value]) => [key, expand(key, value)]));
}

/** The factories that made a source or a sink, its formats' included, by what was asked for. */
const makers = new WeakMap<object, ReadonlyMap<FactoryRequest, unknown>>();

/** Whether discovery would lead to the same source without what the program gave to `use`. */
export async function isFromInstalledPlugins(source: TableSource, plugins: PluginRegistry): Promise<boolean> {
  const installed = plugins.installedOnly();
  for (const [request, factory] of makers.get(source) ?? []) {
    if ((await installed.find(request).catch(() => undefined)) !== factory) return false;
  }
  return makers.has(source);
}

export async function createTableSource(plugins: PluginRegistry, request: ConnectorRequest): Promise<TableSource> {
  const standIn = plugins.standIns?.standInSource(request);
  if (standIn) return standIn;
  return create(plugins, request, 'source', (factory, context) => factory.createTableSource(context));
}

export async function createTableSink(plugins: PluginRegistry, request: ConnectorRequest): Promise<TableSink> {
  const standIn = plugins.standIns?.standInSink(request);
  if (standIn) return standIn;
  return create(plugins, request, 'sink', (factory, context) => factory.createTableSink(context));
}

async function create<Kind extends 'source' | 'sink', T extends object>(
  plugins: PluginRegistry,
  request: ConnectorRequest,
  kind: Kind,
  make: (factory: FactoryKinds[Kind], context: TableContext) => T | Promise<T>,
): Promise<T> {
  try {
    const options = expandEnvironment(request.table.options);
    for (const selector of ['connector', 'format']) refuseBothGenerations(options, selector);
    const used = new Map<FactoryRequest, unknown>();
    const find: PluginRegistry['find'] = async (wanted) => {
      const found = await plugins.find(wanted);
      used.set(wanted, found);
      return found;
    };
    const factory = await find({ kind, properties: options, commonKeys: COMMON_TABLE_KEYS });
    const made = await make(factory, tableContext(find, request, options));
    if (made instanceof Object) makers.set(made, used);
    return made;
  } catch (cause) {
    const error = isFreshetError(cause) ? cause : new ValidationError(messageOf(cause), { cause });
    error.message = `Cannot ${kind === 'source' ? 'read' : 'write to'} table '${request.name}'. ${error.message}`;
    throw plugins.secrets.redactError(error);
  }
}

/** Lets `plugins.secrets` know the options that the table's connector declares secret, if one can be found. */
export async function rememberSecrets(plugins: PluginRegistry, { options }: CatalogTable): Promise<void> {
  // A reference to the environment is no secret, and a key such as 'password' is masked without this.
  const properties = Object.fromEntries(
    Object.entries(options).map(([key, value]) => [key, looksSecret(key) || value.startsWith('${env:') ? '' : value]),
  );
  const kinds = ['source', 'sink'] as const;
  await Promise.allSettled(kinds.map((kind) => plugins.find({ kind, properties, commonKeys: COMMON_TABLE_KEYS })));
}

function refuseBothGenerations(options: Properties, selector: string): void {
  if (Object.hasOwn(options, selector) && Object.hasOwn(options, `${selector}.type`)) {
    throw new ValidationError(`It has both '${selector}' and '${selector}.type'. Keep one.`);
  }
}

function tableContext(find: PluginRegistry['find'], request: ConnectorRequest, options: Properties): TableContext {
  const findFormat = async <Kind extends 'deserialization' | 'serialization'>(kind: Kind, key: string) => {
    const keyPrefix = key.replace(/format(\.type)?$/, '');
    const context = formatContext(options, keyPrefix);
    const commonKeys = ['format.property-version'];
    return { factory: await find({ kind, properties: context.properties, commonKeys, keyPrefix }), context };
  };
  return {
    properties: tableToProperties({ ...request.table, options }),
    legacy: Object.hasOwn(options, 'connector.type'),
    tableName: request.name,
    fields: request.fields,
    primaryKey: request.primaryKey,
    partitionKeys: request.table.partitionKeys,
    get timeZone() {
      return request.timeZone.id;
    },
    async decodingFormat(key = 'format') {
      const { factory, context } = await findFormat('deserialization', key);
      return factory.createDecodingFormat(context);
    },
    async encodingFormat(key = 'format') {
      const { factory, context } = await findFormat('serialization', key);
      return factory.createEncodingFormat(context);
    },
  };
}

/** The properties that belong to the format under `prefix`, with that prefix taken off. */
function formatContext(options: Properties, prefix: string): FactoryContext {
  const under = Object.entries(options)
    .filter(([key]) => key.startsWith(prefix))
    .map(([key, value]) => [key.slice(prefix.length), value]);
  const format = under.find(([key]) => key === 'format' || key === 'format.type')?.[1];
  const own = under.filter(([key]) => key === 'format' || key.startsWith('format.') || key.startsWith(`${format}.`));
  return { properties: Object.fromEntries(own), legacy: own.some(([key]) => key === 'format.type') };
}

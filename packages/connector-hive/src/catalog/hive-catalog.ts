import { userInfo } from 'node:os';
import {
  type Catalog,
  type CatalogDatabase,
  type CatalogFunction,
  type CatalogPartition,
  type CatalogTable,
  type CatalogView,
  type DefinedFactory,
  type PartitionSpec,
  type Properties,
  ValidationError,
} from '@freshet/core';
import { describeFactory, didYouMean, readOptions } from '@freshet/core/internal';
import { Enums, type HiveTable } from '../metastore/structs.js';
import { catalogOptions } from '../options.js';
import { hadoopLocation } from '../storage.js';
import { alteredHiveTable, declaresHiveTable, loadHiveTable, newHiveTable } from './hive-tables.js';
import { KeptPartitions } from './kept-partitions.js';
import { isGeneric, loadFunction, loadGeneric, storeFunction, storeGeneric } from './own-objects.js';
import { type OpenMetastore, openMetastore, refuseClearSecrets } from './settings.js';

function owner(): string {
  try {
    return process.env.HADOOP_USER_NAME || userInfo().username;
  } catch {
    // A container may run as a user who has no name.
    return 'freshet';
  }
}

/** Hive 4 takes any name, and makes a path of it that DROP later deletes. */
function storedName(name: string): string {
  if (!/^\.|[/\\]/.test(name)) return name.toLowerCase();
  throw new ValidationError(
    `'${name}' becomes the name of a directory. Choose one without a slash or a dot at its start.`,
  );
}

const isHiveTable = (definition: CatalogTable | CatalogView): definition is CatalogTable =>
  definition.kind === 'table' && declaresHiveTable(definition);

/** Keeps databases, tables, views and functions in a Hive Metastore, which stores their names in lower case. */
export class HiveCatalog implements Catalog {
  readonly defaultDatabase: string;
  private readonly properties: Properties;
  private readonly storesCredentials: boolean;
  private opened: OpenMetastore | undefined;

  /**
   * `name` is the one under which it is registered. `configuration` is the directory of `hive-site.xml`, or the
   * options of `CREATE CATALOG`. Nothing is read before the first use.
   */
  constructor(
    private readonly name: string,
    defaultDatabase?: string | null,
    configuration: string | Properties = {},
    hiveVersion?: string,
  ) {
    this.properties = {
      ...(typeof configuration === 'string' ? { 'hive-conf-dir': configuration } : configuration),
      ...(defaultDatabase && { 'default-database': defaultDatabase }),
      ...(hiveVersion && { 'hive-version': hiveVersion }),
    };
    const known = Object.values(catalogOptions).map(({ key }) => key);
    const unknown = Object.keys(this.properties).find((key) => !known.includes(key));
    if (unknown) throw new ValidationError(`A HiveCatalog has no option '${unknown}'.${didYouMean(unknown, known)}`);
    const options = readOptions(catalogOptions, this.properties);
    this.defaultDatabase = options.defaultDatabase.toLowerCase();
    this.storesCredentials = options.storeCredentials;
    // A job on Flink opens the same catalog there.
    Reflect.set(this, Symbol.for('freshet.hive-options'), { type: 'hive', ...this.properties });
  }

  async listDatabases(): Promise<readonly string[]> {
    return (await this.open()).metastore.listDatabases();
  }

  async getDatabase(name: string): Promise<CatalogDatabase | undefined> {
    const database = await (await this.open()).metastore.getDatabase(name);
    return database && { comment: database.description, options: database.parameters ?? {} };
  }

  async createDatabase(name: string, { comment, options }: CatalogDatabase): Promise<void> {
    const { location, ...parameters } = this.admitted(options);
    await (await this.open()).metastore.createDatabase({
      name: storedName(name),
      description: comment,
      location: location === undefined ? undefined : hadoopLocation(location),
      parameters,
      owner: owner(),
      ownerType: Enums.USER,
    });
  }

  async alterDatabase(name: string, { comment, options }: CatalogDatabase): Promise<void> {
    if (options.location !== undefined) throw new ValidationError("A database's 'location' cannot change. Remove it.");
    const { metastore } = await this.open();
    const existing = await metastore.getDatabase(name);
    await metastore.alterDatabase(name, { ...existing, description: comment, parameters: this.admitted(options) });
  }

  async dropDatabase(name: string): Promise<void> {
    await (await this.open()).metastore.dropDatabase(name);
  }

  async listTables(database: string): Promise<readonly string[]> {
    return (await this.open()).metastore.listTables(database);
  }

  async listViews(database: string): Promise<readonly string[]> {
    return (await this.open()).metastore.listViews(database);
  }

  async getTable(database: string, name: string): Promise<CatalogTable | CatalogView | undefined> {
    const { metastore, access } = await this.open();
    const table = await metastore.getTable(database, name);
    if (!table || isGeneric(table)) return table && loadGeneric(table, this.name);
    if (!table.type?.endsWith('_VIEW')) return loadHiveTable(table, access);
    throw new ValidationError(
      `'${name}' is a Hive view, and Hive views are not supported. Query its tables, or declare a view here under another name.`,
    );
  }

  async createTable(database: string, name: string, definition: CatalogTable | CatalogView): Promise<boolean> {
    const { metastore, defaultFormat } = await this.open();
    if (definition.kind === 'table') this.admitted(definition.options);
    const identity = { database: database.toLowerCase(), name: storedName(name), owner: owner() };
    return metastore.createTable(
      isHiveTable(definition)
        ? { ...identity, ...newHiveTable(definition, defaultFormat) }
        : storeGeneric(definition, identity, this.name),
    );
  }

  async putTable(database: string, name: string, definition: CatalogTable | CatalogView): Promise<void> {
    const { metastore, access } = await this.open();
    const found = await metastore.getTable(database, name);
    if (!found && (await this.createTable(database, name, definition))) return;
    const existing = found ?? (await this.require(database, name));
    if (isHiveTable(definition) === isGeneric(existing)) {
      throw new ValidationError(`'${name}' cannot change between a Hive table and another kind. Drop it first.`);
    }
    if (definition.kind === 'table') this.admitted(definition.options);
    const changed = isHiveTable(definition)
      ? alteredHiveTable(definition, existing, access)
      : storeGeneric(definition, existing, this.name);
    await metastore.alterTable(database, name, changed);
  }

  async renameTable(database: string, name: string, newName: string): Promise<void> {
    const renamed = { ...(await this.require(database, name)), name: storedName(newName) };
    await (await this.open()).metastore.alterTable(database, name, renamed);
  }

  async dropTable(database: string, name: string): Promise<void> {
    await (await this.open()).metastore.dropTable(database, name);
  }

  async listFunctions(database: string): Promise<readonly string[]> {
    return (await this.open()).metastore.listFunctions(database);
  }

  async getFunction(database: string, name: string): Promise<CatalogFunction | undefined> {
    const found = await (await this.open()).metastore.getFunction(database, name);
    return found && loadFunction(found);
  }

  async putFunction(database: string, name: string, definition: CatalogFunction): Promise<void> {
    this.admitted(definition.options ?? {});
    const created = { owner: owner(), ownerType: Enums.USER, createTime: Math.floor(Date.now() / 1000) };
    await (await this.open()).metastore.putFunction(database, name, {
      database,
      name,
      ...created,
      ...storeFunction(definition),
    });
  }

  async dropFunction(database: string, name: string): Promise<void> {
    await (await this.open()).metastore.dropFunction(database, name);
  }

  async listPartitions(database: string, table: string): Promise<readonly CatalogPartition[] | undefined> {
    return (await this.partitionsOf(database, table))?.list();
  }

  async createPartition(database: string, table: string, partition: CatalogPartition): Promise<void> {
    this.admitted(partition.options);
    await (await this.partitionsOf(database, table))?.create(partition);
  }

  async dropPartition(database: string, table: string, spec: PartitionSpec): Promise<void> {
    await (await this.partitionsOf(database, table))?.drop(spec);
  }

  private async partitionsOf(database: string, name: string): Promise<KeptPartitions | undefined> {
    const { metastore, options } = await this.open();
    const table = await this.require(database, name);
    return isGeneric(table) ? undefined : new KeptPartitions(metastore, table, options.defaultPartitionName);
  }

  private async require(database: string, name: string): Promise<HiveTable> {
    const table = await (await this.open()).metastore.getTable(database, name);
    if (table) return table;
    throw new ValidationError(
      `There is no table '${database}.${name}' in the Metastore. Another process may have dropped it.`,
    );
  }

  private admitted(options: Properties): Properties {
    if (!this.storesCredentials) refuseClearSecrets(options);
    return options;
  }

  private async open(): Promise<OpenMetastore> {
    this.opened ??= await openMetastore(this.properties);
    return this.opened;
  }
}

/** `CREATE CATALOG c WITH ('type' = 'hive', …)`. */
export const hiveCatalog: DefinedFactory<'catalog'> = {
  ...describeFactory({ type: 'hive' }, catalogOptions),
  async createCatalog(name, { properties }) {
    const { type: _type, 'property-version': _version, ...options } = properties;
    const catalog = new HiveCatalog(name, undefined, options);
    const { defaultDatabase } = catalog;
    if (await catalog.getDatabase(defaultDatabase)) return catalog;
    const hint = didYouMean(defaultDatabase, await catalog.listDatabases()) || " Change 'default-database'.";
    throw new ValidationError(`The Metastore has no database '${defaultDatabase}'.${hint}`);
  },
};

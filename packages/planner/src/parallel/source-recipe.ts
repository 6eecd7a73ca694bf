import type { Filter, Projection, TableSource } from '@freshet/core';
import {
  type ConnectorRequest,
  createTableSource,
  isFromInstalledPlugins,
  type PluginRegistry,
  type TimeZone,
} from '@freshet/core/internal';

/** Plain data from which another thread makes the same source. Partitions are pruned by the thread that lists splits. */
export interface SourceRecipe {
  readonly request: Omit<ConnectorRequest, 'timeZone'>;
  readonly filters: readonly Filter[] | undefined;
  readonly projection: Projection;
  readonly metadata: readonly string[];
}

export async function followRecipe(
  { request, filters, projection, metadata }: SourceRecipe,
  plugins: PluginRegistry,
  timeZone: TimeZone,
): Promise<TableSource> {
  let source = await createTableSource(plugins, { ...request, timeZone });
  if (filters) source = source.applyFilters?.(filters).source ?? source;
  source = source.applyProjection?.(projection) ?? source;
  return metadata.length > 0 ? (source.applyMetadata?.(metadata) ?? source) : source;
}

/** Why the table's source cannot be made again in another thread, if it cannot. */
export async function whyNotRemade(source: TableSource, plugins: PluginRegistry): Promise<string | undefined> {
  if (!source.parallel) return 'its source cannot be read in parallel';
  return (await isFromInstalledPlugins(source, plugins))
    ? undefined
    : "workers find only plugins among the application's dependencies, and its source was given by the program";
}

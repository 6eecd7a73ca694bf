import type { Filter, TableContext, TableSource } from '@freshet/core';
import { counted, lookupPolicy } from '@freshet/core/internal';
import type { JdbcOptions } from '../options.js';
import { planTable, warnOfIdleParameters } from '../table-plan.js';
import { countValues, isExact } from './conditions.js';
import { openLookup } from './lookup.js';
import { type RangeSplit, rangeSplits } from './partitions.js';
import type { ScanPosition } from './progress.js';
import type { ReadPlan } from './read-plan.js';
import { scan } from './scan.js';

type JdbcSource = TableSource<RangeSplit, ScanPosition>;

// Each may take two parameters, and a lookup's keys need room beside them.
const MOST_FILTER_VALUES = 10_000;

export function createJdbcSource(options: JdbcOptions, context: TableContext): JdbcSource {
  return sourceOf({
    ...planTable(options, context, options.query),
    splits: rangeSplits(options, context.legacy),
    lookupPolicy: lookupPolicy(options),
    projected: context.fields,
    filters: [],
  });
}

function sourceOf(plan: ReadPlan): JdbcSource {
  const { options } = plan;
  const pushesFilters = options.filterPolicy === 'always' && options.query === undefined;
  const servesLookups = !plan.lookupPolicy.full && options.table !== undefined;
  return {
    bounded: true,
    parallel: true,
    splits(job) {
      warnOfIdleParameters(plan, job);
      return plan.splits;
    },
    read: (context) => scan(plan, context),
    applyFilters: pushesFilters ? (filters) => applyFilters(plan, filters) : undefined,
    applyProjection: (projection) =>
      sourceOf({ ...plan, projected: projection.map(({ index }) => plan.fields[index]) }),
    applyLimit: (limit) => sourceOf({ ...plan, limit }),
    openLookup: servesLookups ? (keyColumns, job) => openLookup(plan, keyColumns, job) : undefined,
    explainSource: () => explain(plan),
  };
}

/**
 * How the database compares depends on its columns, which are not known while planning. So most filters remain with
 * the engine, and are also sent as far as the scan then finds it safe.
 */
function applyFilters(plan: ReadPlan, offered: readonly Filter[]): { source: JdbcSource; remaining: Filter[] } {
  let room = MOST_FILTER_VALUES;
  const filters = offered.filter((filter) => {
    const fits = countValues(filter) <= room;
    if (fits) room -= countValues(filter);
    return fits;
  });
  const remaining = offered.filter((filter) => !filters.includes(filter) || !isExact(filter));
  return { source: sourceOf({ ...plan, filters }), remaining };
}

function explain({ database, options, projected, filters, limit, splits }: ReadPlan): string {
  return [
    `${options.query === undefined ? options.table : 'a query'} in ${database.label}`,
    `columns [${projected.map(({ name }) => name).join(', ')}]`,
    ...(filters.length > 0 ? [counted(filters.length, 'filter')] : []),
    ...(limit === undefined ? [] : [`limit ${limit}`]),
    ...(splits.length > 1 ? [counted(splits.length, 'partition')] : []),
  ].join(', ');
}

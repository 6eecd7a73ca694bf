import { type OptionValues, option } from '@freshet/core';
import type { PluginRegistry, TimeZone } from '@freshet/core/internal';
import type { Catalogs } from './tables/catalogs.js';

export const plannerSettings = {
  runtimeMode: option.enum(['automatic', 'batch', 'streaming'], {
    key: 'execution.runtime-mode',
    default: 'automatic',
    help: 'With `automatic`, a job runs in batch when all its sources are bounded, and else in streaming.',
  }),
  disabledRules: option.list({
    key: 'table.optimizer.disabled-rules',
    default: '',
    help: 'The optimizer rules to leave out, by name, with `;` between them.',
  }),
  defaultSortLimit: option.integer({
    key: 'table.exec.sort.default-limit',
    default: '-1',
    help: 'In batch, the limit of an `ORDER BY` that has neither `LIMIT` nor `OFFSET`. Below 1 there is none.',
  }),
  predicatePushdown: option.boolean({
    key: 'table.optimizer.source.predicate-pushdown-enabled',
    default: 'true',
    help: 'Whether filters are offered to sources.',
  }),
  reuseSubPlans: option.boolean({
    key: 'table.optimizer.reuse-sub-plan-enabled',
    aliases: ['table.optimizer.reuse-sub-plan'],
    default: 'true',
    help: 'Whether a part that stands twice in a job is computed once. Without it, no source is reused either.',
  }),
  reuseSources: option.boolean({
    key: 'table.optimizer.reuse-source-enabled',
    default: 'true',
    help: 'Whether a table that a job scans twice is read once.',
  }),
  reorderJoins: option.boolean({
    key: 'table.optimizer.join-reorder-enabled',
    default: 'false',
    help: "Whether a batch job's inner joins are ordered by the sizes of their tables. A streaming job keeps its order, which its state depends on.",
  }),
  parallelism: option.integer({
    key: 'parallelism.default',
    aliases: ['table.exec.resource.default-parallelism'],
    default: '1',
    min: -1,
    help: "[How many threads](tuning.md#parallelism) read each table, the job's own included. No more are used than the machine has cores.",
  }),
  aggregatePhases: option.enum(['AUTO', 'TWO_PHASE', 'ONE_PHASE'], {
    key: 'table.optimizer.agg-phase-strategy',
    default: 'AUTO',
    help: 'Whether rows are [aggregated locally](tuning.md#local-global-aggregation) first. `AUTO` does so where several threads read them.',
  }),
  splitsDistinct: option.boolean({
    key: 'table.optimizer.distinct-agg.split.enabled',
    aliases: ['table.optimizer.distinct-agg.split-enabled'],
    default: 'false',
    help: "Whether `COUNT(DISTINCT …)` keeps a group's values [in buckets](tuning.md#distinct-aggregates). It changes the layout of state.",
  }),
  distinctBuckets: option.integer({
    key: 'table.optimizer.distinct-agg.split.bucket-num',
    default: '1024',
    min: 1,
    help: 'The number of those buckets.',
  }),
};

/** What planning needs from a session. */
export interface PlanningEnvironment {
  readonly catalogs: Catalogs;
  readonly plugins: PluginRegistry;
  readonly settings: OptionValues<typeof plannerSettings> & { readonly miniBatch?: boolean };
  readonly timeZone: TimeZone;
  warn(message: string): void;
}

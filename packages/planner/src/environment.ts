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
};

/** What planning needs from a session. */
export interface PlanningEnvironment {
  readonly catalogs: Catalogs;
  readonly plugins: PluginRegistry;
  readonly settings: OptionValues<typeof plannerSettings>;
  readonly timeZone: TimeZone;
  warn(message: string): void;
}

import { type RuntimeMode, ValidationError } from '@freshet/core';
import { didYouMean, quotedList } from '@freshet/core/internal';
import type { EvaluationContext } from '@freshet/functions';
import type { PlanningEnvironment } from '../environment.js';
import type { OutputNode, Plan } from '../logical/plan.js';
import { outerRefsOf } from '../logical/traverse.js';
import { connectJoins } from './connect-joins.js';
import { decorrelate } from './decorrelate.js';
import { deriveFilters } from './derive-filters.js';
import { dropUnusedWatermarks } from './drop-unused-watermarks.js';
import { extractRanks } from './extract-ranks.js';
import { limitSorts } from './limit-sorts.js';
import { mergeProjections } from './merge-projections.js';
import { pruneColumns } from './prune-columns.js';
import { pushFilters } from './push-filters.js';
import { prunePartitions, pushFiltersIntoSources, pushLimitsIntoSources } from './push-into-sources.js';
import { reorderJoins } from './reorder-joins.js';
import { resolveVersions } from './resolve-versions.js';
import { shareDistinctValues } from './share-distinct-values.js';
import { simplifyExpressions } from './simplify-expressions.js';
import { splitAsyncCalls } from './split-async-calls.js';
import { splitDistinct } from './split-distinct.js';

interface RuleContext extends EvaluationContext {
  readonly mode: RuntimeMode;
  readonly sinkReadsWatermarks: boolean;
  readonly reordersJoins: boolean;
  readonly sortLimit: number;
  readonly distinctBuckets: number | undefined;
  warn(message: string): void;
}

interface Rule {
  readonly name: string;
  /** Whether it cannot be left out: plans need it, or a setting of its own decides. */
  readonly required?: boolean;
  apply(plan: Plan, context: RuleContext): Plan;
}

/** In the order in which they run. A rule stands twice where a later one gives it more to do. */
const RULES: readonly Rule[] = [
  { name: 'decorrelate', required: true, apply: decorrelate },
  { name: 'limit-sorts', required: true, apply: (plan, { sortLimit }) => limitSorts(plan, sortLimit) },
  { name: 'share-distinct-values', apply: shareDistinctValues },
  {
    name: 'split-distinct',
    required: true,
    apply: (plan, { distinctBuckets, warn }) => (distinctBuckets ? splitDistinct(plan, distinctBuckets, warn) : plan),
  },
  { name: 'simplify-expressions', apply: simplifyExpressions },
  { name: 'push-filters', apply: pushFilters },
  { name: 'split-async-calls', required: true, apply: splitAsyncCalls },
  { name: 'connect-joins', apply: (plan, { reordersJoins }) => (reordersJoins ? reorderJoins : connectJoins)(plan) },
  { name: 'extract-ranks', apply: extractRanks },
  { name: 'resolve-versions', required: true, apply: resolveVersions },
  {
    name: 'drop-unused-watermarks',
    required: true,
    apply: (plan, { mode, sinkReadsWatermarks }) =>
      dropUnusedWatermarks(plan, mode === 'streaming', sinkReadsWatermarks),
  },
  { name: 'push-filters', apply: pushFilters },
  { name: 'derive-filters', apply: (plan, { mode }) => (mode === 'batch' ? deriveFilters(plan) : plan) },
  { name: 'prune-partitions', apply: prunePartitions },
  { name: 'push-filters-into-sources', apply: pushFiltersIntoSources },
  { name: 'merge-projections', apply: mergeProjections },
  { name: 'prune-columns', apply: pruneColumns },
  { name: 'merge-projections', apply: mergeProjections },
  { name: 'push-limits-into-sources', apply: pushLimitsIntoSources },
];

export const OPTIONAL_RULES: readonly string[] = [
  ...new Set(RULES.filter((rule) => !rule.required).map(({ name }) => name)),
];

export function optimize(
  plan: OutputNode,
  mode: RuntimeMode,
  sinkReadsWatermarks: boolean,
  environment: PlanningEnvironment,
): OutputNode {
  const { disabledRules, predicatePushdown } = environment.settings;
  const unknown = disabledRules.find((name) => !OPTIONAL_RULES.includes(name));
  if (unknown !== undefined) {
    const hint = didYouMean(unknown, OPTIONAL_RULES) || ` It can name ${quotedList(OPTIONAL_RULES)}.`;
    throw new ValidationError(
      `'table.optimizer.disabled-rules' names '${unknown}', which is no rule that can be left out.${hint}`,
    );
  }
  const skipped = predicatePushdown ? disabledRules : [...disabledRules, 'push-filters-into-sources'];
  const context: RuleContext = {
    mode,
    sinkReadsWatermarks,
    reordersJoins: mode === 'batch' && environment.settings.reorderJoins,
    sortLimit: mode === 'batch' ? environment.settings.defaultSortLimit : -1,
    distinctBuckets: environment.settings.splitsDistinct ? environment.settings.distinctBuckets : undefined,
    warn: (message) => environment.warn(message),
    timeZone: environment.timeZone,
    now: () => Date.now(),
  };
  return RULES.filter(({ name }) => !skipped.includes(name)).reduce((before: Plan, rule) => {
    const after = rule.apply(before, context);
    if (outerRefsOf(after).size > 0) throw new Error(`The rule '${rule.name}' lost a column that the plan reads.`);
    return after;
  }, plan) as OutputNode;
}

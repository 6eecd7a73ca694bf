import type { Row } from '@freshet/core';
import { ValueMap } from '@freshet/core/internal';
import type { AggregateNode } from '@freshet/planner';
import { type Accumulators, compileAggregator } from '../codegen/aggregator.js';
import { compileKey } from '../codegen/rows.js';
import { Partitions } from '../spill/partitions.js';
import { estimateItems } from '../state/estimate-size.js';
import { standingKeys } from './group-aggregate.js';
import type { Operator, OperatorContext } from './operator.js';

/** One pass over some of the rows. */
interface Pass {
  readonly groups: ValueMap<Accumulators>;
  readonly round: number;
  /** Once memory is full, the rows of groups that are not in it. */
  overflow?: Partitions;
}

/** GROUP BY in batch. A group is wholly in memory or wholly on disk, so each sees its rows in their order. */
export function hashAggregate(node: AggregateNode, context: OperatorContext): Operator {
  const { output, evaluation, spill } = context;
  const aggregator = compileAggregator(node.keys.length, node.calls, false, evaluation);
  const keyOf = compileKey(node.keys, evaluation);
  // Half is left for the groups in memory to grow into.
  const budget = (context.settings.aggregateMemory ?? context.memoryShare) / 2;

  const take = (pass: Pass, rows: readonly Row[]): void => {
    const { groups, overflow } = pass;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const key = keyOf(row);
      const slot = groups.find(key);
      if (slot >= 0) aggregator.add(groups.values[slot], row);
      else if (overflow) overflow.add(key, row);
      else aggregator.add(groups.values[groups.append(key, aggregator.create())], row);
    }
    if (!overflow && estimateItems(groups.keys) + estimateItems(groups.values) > budget) {
      pass.overflow = new Partitions(spill, pass.round);
    }
  };

  const emit = async ({ groups: { keys, values }, round, overflow }: Pass): Promise<void> => {
    for (let slot = 0; slot < keys.length; slot++) {
      output.push(aggregator.output(keys[slot], values[slot]));
      if (output.full) await output.flush();
    }
    keys.length = 0;
    values.length = 0;
    for (const file of overflow?.seal().files ?? []) {
      const pass: Pass = { groups: new ValueMap(), round: round + 1 };
      for (const rows of file?.batches() ?? []) take(pass, rows);
      file?.remove();
      await emit(pass);
    }
  };

  const first: Pass = { groups: new ValueMap(), round: 0 };
  for (const key of standingKeys(node, evaluation)) first.groups.append(key, aggregator.create());
  const sieve = context.keyFilters.sieveAt(node, 0);
  return { process: ({ rows }) => take(first, sieve.sift(rows)), finish: () => emit(first) };
}

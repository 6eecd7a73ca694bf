import type { Row } from '@freshet/core';
import type { AggregateNode } from '@freshet/planner';
import { compileAggregator } from '../codegen/aggregator.js';
import { compileGrouping, Groups } from '../codegen/grouping.js';
import { compileKey, compileRow } from '../codegen/rows.js';
import { Partitions } from '../spill/partitions.js';
import { estimateItems } from '../state/estimate-size.js';
import type { Operator, OperatorContext } from './operator.js';

/** One pass over some of the rows. */
interface Pass {
  readonly groups: Groups;
  readonly round: number;
  /** Once memory is full, the rows of groups that are not in it. */
  overflow?: Partitions;
}

/** GROUP BY in batch. A group is wholly in memory or wholly on disk, so each sees its rows in their order. */
export function hashAggregate(node: AggregateNode, context: OperatorContext): Operator {
  const { output, evaluation, spill } = context;
  const aggregator = compileAggregator(node.keys.length, node.calls, false, evaluation);
  const grouping = compileGrouping(node, evaluation);
  const keyOf = compileKey(node.keys, evaluation);
  // Half is left for the groups in memory to grow into.
  const budget = (context.settings.aggregateMemory ?? context.memoryShare) / 2;

  const take = (pass: Pass, rows: readonly Row[]): void => {
    const { groups } = pass;
    for (const row of grouping.add(groups, rows)) pass.overflow?.add(keyOf(row), row);
    if (!pass.overflow && estimateItems(groups.keys) + estimateItems(groups.values) > budget) {
      pass.overflow = new Partitions(spill, pass.round);
      groups.closed = true;
    }
  };

  /** Gives the first group that it has left. */
  const emitUntilFull = (groups: Groups, from: number): number => {
    let number = from;
    for (; number < groups.values.length && !output.full; number++)
      output.push(aggregator.output(groups.keyAt(number, node.keys.length), groups.values[number]));
    return number;
  };

  const emit = async ({ groups, round, overflow }: Pass): Promise<void> => {
    for (let number = 0; number < groups.values.length; number = emitUntilFull(groups, number)) await output.flush();
    groups.clear();
    for (const file of overflow?.seal().files ?? []) {
      const pass: Pass = { groups: new Groups(), round: round + 1 };
      for (const rows of file?.batches() ?? []) take(pass, rows);
      file?.remove();
      await emit(pass);
    }
  };

  const first: Pass = { groups: new Groups(), round: 0 };
  for (const key of node.standingGroups) grouping.open(first.groups, ...compileRow(key, evaluation)([]));
  const sieve = context.keyFilters.sieveAt(node, 0);
  return { process: ({ rows }) => take(first, sieve.sift(rows)), finish: () => emit(first) };
}

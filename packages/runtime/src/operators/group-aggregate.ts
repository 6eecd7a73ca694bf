import { isRetraction, type Row, type Value } from '@freshet/core';
import { detach, rowsEqual, ValueMap, valuesEqual } from '@freshet/core/internal';
import type { EvaluationContext } from '@freshet/functions';
import type { AggregateNode } from '@freshet/planner';
import { type Accumulators, type Aggregator, compileAggregator } from '../codegen/aggregator.js';
import { compileKey } from '../codegen/rows.js';
import type { StateTable } from '../state/state-table.js';
import { MiniBatch } from './mini-batch.js';
import { kindAt, type Operator, type OperatorContext } from './operator.js';

/** The keys of the groups that have a row even without input. */
export function standingKeys({ standingGroups }: AggregateNode, evaluation: EvaluationContext): Value[] {
  return standingGroups.map((exprs) => detach(compileKey(exprs, evaluation)([])));
}

/** The groups of a streaming GROUP BY. Undefined stands for a group that does not exist. */
class Groups {
  private readonly aggregator: Aggregator;
  private readonly table: StateTable<Accumulators>;
  private readonly standing: readonly Value[];

  constructor(
    node: AggregateNode,
    private readonly context: OperatorContext,
  ) {
    this.aggregator = compileAggregator(node.keys.length, node.calls, node.inputs[0].updating, context.evaluation);
    this.table = context.state.expiringTable('groups');
    this.standing = standingKeys(node, context.evaluation);
  }

  edit(key: Value): Accumulators | undefined {
    return this.table.edit(key);
  }

  result(key: Value, group: Accumulators | undefined): Row | undefined {
    return group && this.aggregator.output(key, group);
  }

  /** Applies a row to the group that `edit` gave, and gives the group as it is then. */
  apply(key: Value, known: Accumulators | undefined, row: Row, retracts: boolean): Accumulators | undefined {
    if (!retracts) {
      const group = known ?? this.aggregator.create();
      if (!known) this.table.set(key, group);
      this.aggregator.add(group, row);
      return group;
    }
    // The row that this retracts has been forgotten.
    if (known === undefined || known[0] === 0) return known;
    this.aggregator.retract(known, row);
    if (known[0] > 0 || this.standing.some((it) => valuesEqual(it, key))) return known;
    this.table.delete(key);
    return undefined;
  }

  emitChange(before: Row | undefined, after: Row | undefined): void {
    const { output, expires } = this.context;
    if (!before || !after) {
      if (before) output.push(before, '-D');
      if (after) output.push(after);
      // Where state expires, even an unchanged result is sent, so that later operators do not take the key for idle.
    } else if (expires || !rowsEqual(before, after)) {
      output.push(before, '-U');
      output.push(after, '+U');
    }
  }

  showStanding(): void {
    for (const key of this.standing.filter((it) => !this.table.get(it))) {
      const group = this.aggregator.create();
      this.table.set(key, group);
      this.context.output.push(this.aggregator.output(key, group));
    }
  }
}

/** GROUP BY on a stream: each row that changes its group's result retracts the old result and emits the new one. */
export function groupAggregate(node: AggregateNode, context: OperatorContext): Operator {
  const groups = new Groups(node, context);
  const keyOf = compileKey(node.keys, context.evaluation);
  const miniBatch = MiniBatch.of(context.settings, context.evaluation.now);
  const open = node.eager ? () => groups.showStanding() : undefined;
  if (miniBatch) return { open, ...inMiniBatches(groups, keyOf, miniBatch, context) };
  return {
    open,
    finish: () => groups.showStanding(),
    process(batch) {
      const { rows } = batch;
      for (let i = 0; i < rows.length; i++) {
        const key = keyOf(rows[i]);
        const group = groups.edit(key);
        const before = groups.result(key, group);
        const changed = groups.apply(key, group, rows[i], isRetraction(kindAt(batch, i)));
        groups.emitChange(before, groups.result(key, changed));
      }
    },
  };
}

interface ChangedGroup {
  readonly shown: Row | undefined;
  group: Accumulators | undefined;
  /** The batch in which `group` came from the table. After it, the group may move to disk or expire. */
  batchNumber: number;
}

/** Rows are applied at once, and none is held. What waits is each changed group's last shown result. */
function inMiniBatches(
  groups: Groups,
  keyOf: (row: Row) => Value,
  miniBatch: MiniBatch,
  { output }: OperatorContext,
): Operator {
  let changed = new ValueMap<ChangedGroup>();
  let batchNumber = 0;
  const apply = (row: Row, retracts: boolean): void => {
    const key = keyOf(row);
    let change = changed.get(key);
    const group = change?.batchNumber === batchNumber ? change.group : groups.edit(key);
    if (!change) {
      change = { shown: groups.result(key, group), group, batchNumber };
      changed.append(key, change);
    }
    change.group = groups.apply(key, group, row, retracts);
    change.batchNumber = batchNumber;
  };
  const release = async (): Promise<void> => {
    const { keys, values } = changed;
    changed = new ValueMap();
    miniBatch.restart();
    for (let slot = 0; slot < keys.length; slot++) {
      groups.emitChange(values[slot].shown, groups.result(keys[slot], values[slot].group));
      if (output.full) await output.flush();
    }
  };
  return {
    release,
    tick: release,
    nextTick: () => miniBatch.deadline,
    async finish() {
      await release();
      groups.showStanding();
    },
    async process(batch) {
      batchNumber++;
      for (let i = 0; i < batch.rows.length; i++) {
        apply(batch.rows[i], isRetraction(kindAt(batch, i)));
        if (miniBatch.count()) await release();
      }
    },
  };
}

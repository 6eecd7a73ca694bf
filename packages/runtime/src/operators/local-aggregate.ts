import type { Row } from '@freshet/core';
import { detach } from '@freshet/core/internal';
import { compileExpr, type EvaluationContext } from '@freshet/functions';
import type { LocalAggregateNode, PhysicalNode } from '@freshet/planner';
import type { Accumulators } from '../codegen/aggregator.js';
import { compileGrouping, Groups } from '../codegen/grouping.js';
import type { Operator, OperatorContext } from './operator.js';
import { WindowGrid } from './windows/window-time.js';

/** More groups than this no longer fit the processor's cache. */
const MOST_GROUPS = 16_384;
/** Fewer rows say too little about how well they fold. */
const LEAST_SAMPLE = 512;
/** After rows that folded by less than half, this many times as many pass as they are. */
const REST_AFTER_MISS = 16;

/** How many of the input's rows a row that reaches `node` stands for. */
export function rowsIn(row: Row | undefined, node: PhysicalNode): number {
  const [input] = node.inputs;
  return input.kind === 'local-aggregate' ? ((row?.[input.inputWidth] as Accumulators | undefined)?.[0] ?? 1) : 1;
}

function slicer({ slices }: LocalAggregateNode, evaluation: EvaluationContext): ((row: Row) => number) | undefined {
  if (!slices) return undefined;
  const [grid, timeOf] = [new WindowGrid(slices.shape), compileExpr(slices.time, evaluation)];
  return (row) => {
    const time = timeOf(row) as number | null;
    return time === null ? -Infinity : grid.sliceOf(slices.local ? evaluation.timeZone.toLocal(time) : time);
  };
}

/** Folds rows until `release`, which its owner calls before any watermark or checkpoint. */
export function holdingAggregate(
  node: LocalAggregateNode,
  { output, evaluation }: Pick<OperatorContext, 'output' | 'evaluation'>,
): Required<Pick<Operator, 'process' | 'release'>> {
  const groups = new Groups();
  let partials: Row[] = [];
  let [folded, toPass] = [0, 0];
  const grouping = compileGrouping(node, evaluation, {
    sliceOf: slicer(node, evaluation),
    opened: (row, group) => partials.push([...detach(row), group as Row]),
  });

  const release: NonNullable<Operator['release']> = () => {
    const rows = partials;
    if (folded >= LEAST_SAMPLE && rows.length * 2 > folded) toPass = folded * REST_AFTER_MISS;
    [partials, folded] = [[], 0];
    groups.clear();
    return output.send({ rows });
  };

  return {
    release,
    process(batch) {
      if (toPass > 0) {
        toPass -= batch.rows.length;
        return output.send(batch);
      }
      grouping.add(groups, batch.rows);
      folded += batch.rows.length;
      return partials.length >= MOST_GROUPS ? release() : undefined;
    },
  };
}

/** Outside a worker's fragment it folds each batch by itself. */
export function localAggregate(node: LocalAggregateNode, context: OperatorContext): Operator {
  const { process, release } = holdingAggregate(node, context);
  return {
    async process(batch, input) {
      await process(batch, input);
      await release();
    },
  };
}

import type { MaybePromise, Row } from '@freshet/core';
import { detach } from '@freshet/core/internal';
import { compileExpr } from '@freshet/functions';
import type { HashJoinNode } from '@freshet/planner';
import { PARTITION_COUNT, Partitions } from '../../spill/partitions.js';
import { RowQueue } from '../../spill/row-queue.js';
import type { SpillFile } from '../../spill/spill-space.js';
import { estimateItems } from '../../state/estimate-size.js';
import type { Operator, OperatorContext } from '../operator.js';
import { type Band, HeldRows } from './held-rows.js';
import { joinSides } from './join-kernel.js';

/** What the index takes for a row with a key of its own. */
const INDEX_BYTES_PER_ROW = 100;
/** The share of its partitions that a join keeps each time that its memory is full. */
const KEPT_SHARE = 0.7;
/** Fewer would save too little to be worth their memory. */
const FEWEST_RESIDENT = PARTITION_COUNT / 4;

function heapSize(rows: readonly Row[]): number {
  return estimateItems(rows) + rows.length * INDEX_BYTES_PER_ROW;
}

function bandOf({ band, build }: HashJoinNode, { evaluation }: OperatorContext): Band | undefined {
  if (!band) return undefined;
  const [heldTime, probeTime] = [build, 1 - build].map((side) => compileExpr(band.times[side], evaluation));
  return {
    heldTime,
    probeTime,
    lower: build === 1 ? band.lower : -band.upper,
    upper: build === 1 ? band.upper : -band.lower,
  };
}

/**
 * A join in batch. It holds the build side, which is read first. As that outgrows memory, both sides' rows go to disk
 * for more and more keys. Probing rows come early only from a plan that is shared, and wait for their turn.
 */
export function hashJoin(node: HashJoinNode, context: OperatorContext): Operator {
  const { output, spill, keyFilters } = context;
  const sides = joinSides(node, output, context.evaluation);
  const [building, probing] = [sides[node.build], sides[1 - node.build]];
  const band = bandOf(node, context);
  const { nestedLoopMemory, joinMemory } = context.settings;
  const budget = (node.keys[0].length === 0 ? nestedLoopMemory : undefined) ?? joinMemory ?? context.memoryShare;
  let gathered: Row[] = [];
  let gatheredBytes = 0;
  let held: HeldRows | undefined;
  let onDisk: readonly Partitions[] | undefined;
  /** The partitions below this number are in memory. */
  let resident = PARTITION_COUNT;
  const early = new RowQueue(spill, budget / 2);
  const sieves = [0, 1].map((side) => keyFilters.sieveAt(node, side));

  /** Writes the rows of the partitions that are on disk, and gives the others. */
  const residentOf = (rows: readonly Row[], side: number): readonly Row[] => {
    if (!onDisk) return rows;
    const kept: Row[] = [];
    for (const row of rows) {
      const partition = onDisk[side].numberOf(sides[side].keyOf(row) ?? null);
      if (partition < resident) kept.push(row);
      else onDisk[side].addTo(partition, row);
    }
    return kept;
  };

  const gather = (rows: readonly Row[]): void => {
    for (const row of rows) gathered.push(detach(row));
    gatheredBytes += heapSize(rows);
    while (gatheredBytes > budget) {
      onDisk ??= [new Partitions(spill), new Partitions(spill)];
      resident = resident > FEWEST_RESIDENT ? Math.floor(resident * KEPT_SHARE) : 0;
      gathered = residentOf(gathered, node.build) as Row[];
      gatheredBytes = heapSize(gathered);
    }
  };

  /** A partition that is still too large, as that of a hot key is, is held a part at a time. */
  const joinPartition = async (buildFile: SpillFile | undefined, probeFile: SpillFile | undefined): Promise<void> => {
    const matched = new Uint8Array(probeFile?.rowCount ?? 0);
    const pass = async (rows: readonly Row[], isLast: boolean): Promise<void> => {
      const part = new HeldRows(rows, building, probing, output, band);
      let index = 0;
      for (const batch of probeFile?.batches() ?? []) {
        for (const row of batch) {
          if (part.probe(row)) matched[index] = 1;
          if (isLast) probing.emitVerdict(row, matched[index] === 1);
          index++;
          if (output.full) await output.flush();
        }
      }
      await part.finish();
    };
    let [rows, bytes]: [Row[], number] = [[], 0];
    for (const batch of buildFile?.batches() ?? []) {
      if (bytes > budget) {
        await pass(rows, false);
        [rows, bytes] = [[], 0];
      }
      for (const row of batch) rows.push(row);
      bytes += heapSize(batch);
    }
    await pass(rows, true);
    buildFile?.remove();
    probeFile?.remove();
  };

  const take = (rows: readonly Row[], side: number): MaybePromise<void> => {
    if (side === node.build) return gather(residentOf(rows, side));
    return held ? held.probeAll(residentOf(rows, side)) : early.add(rows);
  };

  return {
    process: ({ rows }, side) => take(sieves[side].sift(rows), side),
    async endInput(side) {
      if (side !== node.build) return;
      held = new HeldRows(gathered, building, probing, output, band);
      if (onDisk) onDisk[side].seal();
      else if (context.settings.runtimeFilters) keyFilters.offer(node, gathered, held.index.keys);
      for (const rows of early.drain()) await take(rows, 1 - side);
    },
    async finish() {
      await held?.finish();
      [held, gathered] = [undefined, []];
      keyFilters.withdraw(node);
      onDisk?.[1 - node.build].seal();
      for (let i = resident; onDisk && i < PARTITION_COUNT; i++) {
        await joinPartition(onDisk[node.build].files[i], onDisk[1 - node.build].files[i]);
      }
    },
  };
}

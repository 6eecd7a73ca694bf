import type { Row } from '@freshet/core';
import { detach } from '@freshet/core/internal';
import { compileExpr } from '@freshet/functions';
import type { SortNode, TimeSortNode } from '@freshet/planner';
import { compileComparator } from '../../codegen/rows.js';
import { shareEventLoop } from '../../job/event-loop.js';
import { mergeRuns } from '../../spill/merge-runs.js';
import type { SpillFile } from '../../spill/spill-space.js';
import { estimateItems } from '../../state/estimate-size.js';
import { Timeline } from '../../state/timeline.js';
import type { Operator, OperatorContext } from '../operator.js';
import { WindowTime } from '../windows/window-time.js';

/** Rows are sorted this many at a time and then merged, since one sort of them all would hold the event loop. */
const PIECE_ROWS = 8192;

/** A stable sort in batch. Rows that outgrow memory go to disk in sorted runs, which are merged. */
export function sort(node: SortNode, context: OperatorContext): Operator {
  const { output, spill } = context;
  const compare = compileComparator(node.order, context.evaluation);
  const budget = context.settings.sortMemory ?? context.memoryShare;
  // Each run that is being merged holds a file open, and a block of rows.
  const mostRunsAtOnce = context.settings.sortFileHandles;
  let runs: SpillFile[] = [];
  let pieces: Row[][] = [];
  let unsorted: Row[] = [];
  let heldBytes = 0;

  const closePiece = (): void => {
    if (unsorted.length > 0) pieces.push(unsorted.sort(compare));
    unsorted = [];
  };
  const takeHeld = (): Iterable<readonly Row[]> => {
    closePiece();
    const held = pieces.map((piece) => [piece]);
    [pieces, heldBytes] = [[], 0];
    return held.length > 0 ? mergeRuns(held, compare) : [];
  };
  const toRun = async (batches: Iterable<readonly Row[]>): Promise<SpillFile> => {
    const run = spill.newFile();
    for (const rows of batches) {
      for (const row of rows) run.add(row);
      await shareEventLoop();
      context.job.signal.throwIfAborted();
    }
    return run.seal();
  };
  const merged = (files: readonly SpillFile[]): Iterable<readonly Row[]> =>
    mergeRuns(
      files.map((file) => file.batches()),
      compare,
    );
  const mergeToFewerRuns = async (): Promise<void> => {
    const many = runs;
    runs = [];
    while (many.length > 0) {
      const some = many.splice(0, mostRunsAtOnce);
      runs.push(await toRun(merged(some)));
      for (const run of some) run.remove();
    }
  };

  return {
    async process({ rows }) {
      for (const row of rows) unsorted.push(detach(row));
      if (unsorted.length >= PIECE_ROWS) closePiece();
      heldBytes += estimateItems(rows);
      if (heldBytes > budget) runs.push(await toRun(takeHeld()));
    },
    async finish() {
      if (runs.length > 0 && heldBytes > 0) runs.push(await toRun(takeHeld()));
      while (runs.length > mostRunsAtOnce) await mergeToFewerRuns();
      for (const rows of runs.length > 0 ? merged(runs) : takeHeld()) {
        for (const row of rows) {
          output.push(row);
          if (output.full) await output.flush();
        }
      }
      for (const run of runs) run.remove();
    },
  };
}

export function timeSort(node: TimeSortNode, context: OperatorContext): Operator {
  const { output, state, evaluation } = context;
  const time = new WindowTime({ clock: 'rowtime', local: false }, context);
  const timeOf = compileExpr(node.time, evaluation);
  const compare = compileComparator(node.order, evaluation);
  const waiting = new Timeline<Row>(state, 'waiting');
  return {
    process({ rows }) {
      for (const row of rows) {
        // An outer join can pad a time away. Such a row has no place in the order, and goes with the next ones.
        const at = (timeOf(row) as number | null) ?? Math.max(time.passed + 1, Number.MIN_SAFE_INTEGER);
        if (at <= time.passed) context.dropLateRow();
        else waiting.add(at, detach(row));
      }
    },
    ...time.hooks(
      async (now) => {
        for (const [, rows] of waiting.due(now)) {
          for (const row of rows.sort(compare)) output.push(row);
          if (output.full) await output.flush();
        }
      },
      () => waiting.earliest,
    ),
  };
}

import type { Row } from '@freshet/core';
import { detach } from '@freshet/core/internal';
import { estimateItems } from '../state/estimate-size.js';
import type { SpillFile, SpillSpace } from './spill-space.js';

/** Rows that wait in their order: in memory up to a budget, and the rest on disk. */
export class RowQueue {
  private readonly batches: Row[][] = [];
  private bytes = 0;
  private file: SpillFile | undefined;

  constructor(
    private readonly space: SpillSpace,
    private readonly budget: number,
  ) {}

  add(rows: readonly Row[]): void {
    this.bytes += estimateItems(rows);
    if (this.bytes > this.budget) this.file ??= this.space.newFile();
    if (this.file) for (const row of rows) this.file.add(row);
    else this.batches.push(rows.map(detach));
  }

  /** Gives them all, once. */
  *drain(): Generator<readonly Row[], void> {
    yield* this.batches.splice(0);
    yield* this.file?.batches() ?? [];
    this.file?.remove();
  }
}

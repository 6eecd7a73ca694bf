import type { Row, Value } from '@freshet/core';
import { hashValue } from '@freshet/core/internal';
import type { SpillFile, SpillSpace } from './spill-space.js';

const BITS = 7;
export const PARTITION_COUNT = 1 << BITS;

/** Rows on disk, shared out by key. Each `round` shares the same keys out differently. */
export class Partitions {
  readonly files: (SpillFile | undefined)[] = Array(PARTITION_COUNT).fill(undefined);

  constructor(
    private readonly space: SpillSpace,
    private readonly round = 0,
  ) {}

  numberOf(key: Value): number {
    return Math.imul(hashValue(key), 0x9e3779b1 + this.round * 0x7f4a7c16) >>> (32 - BITS);
  }

  add(key: Value, row: Row): void {
    this.addTo(this.numberOf(key), row);
  }

  addTo(at: number, row: Row): void {
    this.files[at] ??= this.space.newFile();
    this.files[at].add(row);
  }

  seal(): this {
    for (const file of this.files) file?.seal();
    return this;
  }
}

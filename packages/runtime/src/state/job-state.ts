import type { StateStore } from '@freshet/core';
import { shareEventLoop } from '../job/event-loop.js';
import { type ChangeLog, LogReplay } from './change-log.js';
import { DiskTable } from './disk-table.js';
import type { KeyedTable } from './keyed-table.js';
import { OperatorTables, type StatePolicy } from './operator-tables.js';

export interface Overflow {
  readonly store: StateStore;
  /** The heap that all operators' state may take together. */
  readonly cacheBytes: number;
  /** How many operators share it. */
  readonly shares: number;
}

/** The state of every operator of a job. */
export class JobState implements StatePolicy {
  log: ChangeLog | undefined;
  private readonly operators = new Map<string, OperatorTables>();
  private diskTables = 0;

  constructor(
    readonly now: () => number,
    private readonly overflow?: Overflow,
  ) {}

  operator(id: string): OperatorTables {
    const tables = this.operators.get(id) ?? new OperatorTables(id, this);
    this.operators.set(id, tables);
    return tables;
  }

  heapBudget(): number {
    return this.overflow ? this.overflow.cacheBytes / Math.max(1, this.overflow.shares) : Infinity;
  }

  hasSpareHeap(): boolean {
    let used = 0;
    for (const operator of this.operators.values()) used += operator.heapSize();
    return used <= (this.overflow?.cacheBytes ?? Infinity);
  }

  openDiskTable(): DiskTable {
    if (!this.overflow) throw new Error('State on the heap has no disk to move to.');
    return new DiskTable(this.overflow.store, this.diskTables++);
  }

  /** Roughly how much of the current log is still needed. */
  loggedBytes(): number {
    let bytes = 0;
    for (const { tables } of this.operators.values()) for (const table of tables.values()) bytes += table.loggedBytes();
    return bytes;
  }

  /** Adds what has changed to the current log. */
  async logChanges(): Promise<void> {
    const log = this.log;
    if (!log) throw new Error('There is no log to add changes to.');
    await this.inTurns((table) => table.logChanges(log));
    log.flush();
  }

  /** Writes everything to a new log, which from now on takes the changes. */
  async startLog(log: ChangeLog): Promise<void> {
    this.log = log;
    await this.inTurns((table) => table.logAll(log));
    log.flush();
  }

  /** Replays a log. `targets` gives the operator that each stored id goes to, and the others are left out. */
  restore(blocks: Iterable<Buffer>, targets: ReadonlyMap<string, string>): void {
    let last: { fullName: string; operator?: OperatorTables; name: string } = { fullName: '', name: '' };
    const locate = (fullName: string): typeof last => {
      if (fullName === last.fullName) return last;
      const id = fullName.slice(0, fullName.lastIndexOf(':'));
      const target = targets.get(id);
      last = {
        fullName,
        operator: target === undefined ? undefined : this.operator(target),
        name: fullName.slice(id.length + 1),
      };
      return last;
    };
    const replay = new LogReplay({
      put: (table, key, value) => locate(table).operator?.table(last.name).set(key, value),
      remove: (table, key) => locate(table).operator?.table(last.name).delete(key),
      drop: (table) => locate(table).operator?.drop(last.name),
    });
    for (const block of blocks) {
      replay.take(block);
      for (const operator of this.operators.values()) operator.trim();
    }
  }

  sweep(): void {
    for (const operator of this.operators.values()) operator.sweep();
  }

  /** The job waits for this, so state stands still while the rest of the process goes on. */
  private async inTurns(work: (table: KeyedTable<unknown>) => Iterable<void>): Promise<void> {
    for (const operator of this.operators.values())
      for (const table of operator.tables.values()) for (const _ of work(table)) await shareEventLoop();
  }
}

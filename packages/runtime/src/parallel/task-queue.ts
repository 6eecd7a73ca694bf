import type { FragmentRunner } from './fragment-runner.js';
import type { Task } from './parcel.js';
import { OwnRun, type TaskRun } from './task-run.js';
import type { WorkerLane } from './worker-lane.js';

/** How many tasks for each thread may be begun or waiting for their turn. */
const TASKS_AHEAD = 4;

export interface Queued {
  readonly task: Task;
  /** Whether it is so short that a worker may be given it behind another. */
  readonly isShort: boolean;
  run?: TaskRun;
}

/** Bounded tasks in the order in which their rows are due. Workers take the earliest, and the job's thread helps out. */
export class TaskQueue {
  private entries: Queued[] = [];

  constructor(
    private readonly runner: FragmentRunner,
    private readonly lanes: readonly WorkerLane[],
    private readonly changed: () => void,
  ) {}

  get first(): Queued | undefined {
    return this.entries[0];
  }

  get hasRoom(): boolean {
    return this.entries.length < this.window;
  }

  private get window(): number {
    return TASKS_AHEAD * (this.lanes.length + 1);
  }

  add(entries: readonly Queued[]): void {
    this.entries = this.entries.concat(entries);
  }

  /** Drops the first `count` tasks, and puts others in their place. */
  async replace(count: number, ...entries: readonly Queued[]): Promise<void> {
    const dropped = this.entries.splice(0, count, ...entries);
    await Promise.all(dropped.map(({ run }) => (run?.ended === false ? run.cancel() : undefined)));
  }

  taskAt(index: number): Task {
    return this.entries[index].task;
  }

  countLeading(test: (task: Task) => boolean): number {
    const count = this.entries.findIndex(({ task }) => !test(task));
    return count < 0 ? this.entries.length : count;
  }

  feedWorkers(): void {
    for (const backlog of [0, 1]) {
      for (const lane of this.lanes) {
        const next = lane.status === 'open' && lane.unfinished === backlog ? this.unclaimed() : undefined;
        if (next && (backlog === 0 || next.isShort)) next.run = lane.run(next.task);
      }
    }
  }

  /** Gives the job's own thread something to do while the first task has no parcel for it. */
  work(): void {
    const [first] = this.entries;
    const begun = this.entries.slice(0, this.window).find(({ run }) => run instanceof OwnRun && !run.ended);
    const chosen = first.run ? (begun ?? this.unclaimed()) : first;
    if (!chosen) return;
    chosen.run ??= new OwnRun(this.runner.run(chosen.task), this.changed);
    (chosen.run as OwnRun).advance();
  }

  close(): Promise<void> {
    return this.replace(this.entries.length);
  }

  private unclaimed(): Queued | undefined {
    return this.entries.slice(0, this.window).find(({ run }) => !run);
  }
}

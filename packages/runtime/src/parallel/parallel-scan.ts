import type { JobContext, Storable } from '@freshet/core';
import { rangesOf, type SplitRanges } from '@freshet/core/internal';
import { type Fragment, packPlan, type SourceNode, type StepNode } from '@freshet/planner';
import type { RunContext } from '../job/run-context.js';
import { scanSpecOf } from '../job/scan-rows.js';
import { briefly } from '../job/split-reader.js';
import { FragmentRunner } from './fragment-runner.js';
import type { FragmentPlan } from './messages.js';
import { isEndless, type Parcel, type Task } from './parcel.js';
import { type Queued, TaskQueue } from './task-queue.js';
import type { TaskRun } from './task-run.js';
import { WorkerLane } from './worker-lane.js';

const RANGE_BYTES = 4 * 1024 * 1024;
/** Each range starts with a wait for the disk. Those that end as a few groups can be longer, if there are enough. */
const [LONGEST_FOLDED_RANGE, FEWEST_RANGES] = [16 * 1024 * 1024, 32];
/** Less is read before a worker has started. */
const LEAST_SHARED_BYTES = 16 * 1024 * 1024;
/** A split's ranges are given up when the wrong guesses outnumber the right ones by this many. */
const MOST_MISSES = 3;

/**
 * Reads a scan in several threads, and gives each split's parcels in the order in which one thread would have read
 * them. So results, watermarks and positions are those of one thread, and a checkpoint suits any parallelism.
 */
export class ParallelScan {
  private readonly node: SourceNode;
  private readonly runner: FragmentRunner;
  private readonly lanes: WorkerLane[] = [];
  private readonly queue: TaskQueue;
  /** Bounded splits that are not yet in the queue, in the order in which they will be read. */
  private readonly expected: Task[] = [];
  private readonly waiters: (() => void)[] = [];
  private hasAskedForWorkers = false;
  private endlessSplits = 0;
  /** Of the bounded splits that have not been read to their end. */
  private expectedBytes = 0;

  constructor(
    private readonly fragment: Fragment,
    private readonly run: RunContext,
    private readonly context: JobContext,
  ) {
    this.node = fragment.source;
    this.runner = new FragmentRunner({ scan: scanSpecOf(this.node), steps: fragment.steps }, run.evaluation, context);
    this.queue = new TaskQueue(this.runner, this.lanes, this.changed);
    context.signal.addEventListener('abort', this.changed);
  }

  /** Bounded splits must then be read in this order. */
  expect(task: Task): void {
    this.expected.push(task);
    this.expectedBytes += task.split.bytes ?? 0;
  }

  /** An endless split stays with its thread, so the workers must be there before it is read. */
  async open(hasEndlessSplits: boolean): Promise<void> {
    if (!hasEndlessSplits && !this.run.workers.testRangeBytes) return;
    this.startWorkers();
    while (this.lanes.some(({ status }) => status === 'opening') && !this.context.signal.aborted) await this.change();
  }

  read(task: Task): AsyncIterable<Parcel> {
    if (!isEndless(task.split, this.node.source)) return this.inOrder(task);
    const open = this.lanes.filter(({ status }) => status === 'open');
    const lane = open.at(this.endlessSplits++ % (open.length + 1));
    return lane ? this.parcelsOf(() => lane.run(task)) : this.runner.run(task);
  }

  /** The context's signal has aborted. */
  async close(): Promise<void> {
    for (const lane of this.lanes) lane.close();
    const closing = async (): Promise<void> => {
      await this.queue.close();
      while (this.lanes.some(({ status }) => status === 'closing')) await this.change();
    };
    await briefly(closing());
  }

  private readonly changed = (): void => {
    if (!this.context.signal.aborted) this.queue.feedWorkers();
    for (const wake of this.waiters.splice(0)) wake();
  };

  private change(): Promise<void> {
    return new Promise((resolve) => this.waiters.push(resolve));
  }

  private startWorkers(): void {
    const { threads, tableName } = this.node;
    if (this.hasAskedForWorkers || !threads) return;
    this.hasAskedForWorkers = true;
    const { source: _, ...scan } = scanSpecOf(this.node);
    const steps = this.fragment.steps.map((step): StepNode => ({ ...step, inputs: [] }));
    const plan = packPlan<FragmentPlan>({ scan, steps, recipe: threads.recipe });
    let hasWarned = false;
    const refused = (reason: string): void => {
      if (!hasWarned)
        this.context.warn(`Table '${tableName}' is read without a worker that could not start: ${reason}`);
      hasWarned = true;
    };
    const owner = { changed: this.changed, warn: this.context.warn, refused };
    this.lanes.push(...this.run.workers.take(threads.count).map((worker) => new WorkerLane(worker, plan, owner)));
  }

  private isWorthWorkers(): boolean {
    if (this.expected.some(({ split }) => split.bytes === undefined)) return this.expected.length > 1;
    return this.expectedBytes >= LEAST_SHARED_BYTES;
  }

  private async fillQueue(): Promise<void> {
    while (this.queue.hasRoom && this.expected.length > 0) {
      const task = this.expected.shift() as Task;
      const rangeBytes = this.rangeBytes();
      const isShort = (task.split.bytes ?? Infinity) <= rangeBytes * 2;
      const cuts = this.lanes.length > 0 && !isShort;
      // What is wrong with a split is reported when its turn comes.
      const ranges = cuts ? await this.ranges?.cut({ ...this.context, ...task }, rangeBytes).catch(() => []) : [];
      const parts = ranges?.map((range, i): Queued => ({ task: { ...task, range, guesses: i > 0 }, isShort: true }));
      this.queue.add(parts?.length ? parts : [{ task, isShort }]);
    }
    this.queue.feedWorkers();
  }

  private rangeBytes(): number {
    const longest = this.fragment.steps.at(-1)?.kind === 'local-aggregate' ? LONGEST_FOLDED_RANGE : RANGE_BYTES;
    const share = Math.ceil(this.expectedBytes / FEWEST_RANGES);
    return this.run.workers.testRangeBytes ?? Math.min(longest, Math.max(RANGE_BYTES, share));
  }

  private get ranges(): SplitRanges | undefined {
    return rangesOf(this.node.source);
  }

  private async *inOrder({ split, position: start }: Task): AsyncGenerator<Parcel, void> {
    const { queue, ranges } = this;
    if (!this.hasAskedForWorkers && !queue.first && this.isWorthWorkers()) this.startWorkers();
    let [position, misses] = [start, 0];
    for (await this.fillQueue(); queue.first?.task.split === split; await this.fillQueue()) {
      const { first } = queue;
      const parcels = this.parcelsOf(
        () => first.run,
        () => queue.work(),
      );
      const base = first.task.guesses ? position : undefined;
      if (base !== undefined) {
        const guess = (await parcels.next()).value?.position;
        const isRight = guess !== undefined && ranges?.meets(base, guess) === true;
        misses += isRight ? -1 : 1;
        if (!isRight) {
          await this.readAgain(first.task, base, misses >= MOST_MISSES);
          continue;
        }
      }
      for await (const parcel of parcels) {
        if (parcel.position !== undefined)
          position = base === undefined ? parcel.position : ranges?.join(base, parcel.position);
        yield { ...parcel, position };
      }
      if (this.context.signal.aborted) return;
      await queue.replace(1);
    }
    this.expectedBytes -= split.bytes ?? 0;
  }

  /** Replaces a range whose start was guessed wrongly, or else all that are left of its split. */
  private async readAgain(task: Task, position: Storable, toTheEnd: boolean): Promise<void> {
    const count = toTheEnd ? this.queue.countLeading(({ split }) => split === task.split) : 1;
    const range = this.queue.taskAt(count - 1).range;
    await this.queue.replace(count, { task: { ...task, position, range, guesses: false }, isShort: false });
  }

  private async *parcelsOf(runOf: () => TaskRun | undefined, whileWaiting?: () => void): AsyncGenerator<Parcel, void> {
    let run: TaskRun | undefined;
    while (!this.context.signal.aborted) {
      run ??= runOf();
      const parcel = run?.take();
      if (parcel) yield parcel;
      else if (run?.ended) return;
      else {
        whileWaiting?.();
        await this.change();
      }
    }
  }
}

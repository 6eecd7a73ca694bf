import { setMaxListeners } from 'node:events';
import type { StateStore } from '@freshet/core';
import { messageOf } from '@freshet/core/internal';
import { type JobPlan, physicalNodesOf, type SinkTarget } from '@freshet/planner';
import type { CheckpointStore, Snapshot } from '../checkpoints/checkpoint-store.js';
import type { Manifest } from '../checkpoints/manifest.js';
import { planSharing } from '../checkpoints/shared-state.js';
import { OpenFunctions } from '../functions/open-functions.js';
import { WorkerPool } from '../parallel/worker-pool.js';
import type { SpillSpace } from '../spill/spill-space.js';
import { JobState } from '../state/job-state.js';
import { CommitPoints } from './commit-points.js';
import { Graph } from './graph.js';
import { HeapGuard, heapCapacity } from './heap-guard.js';
import { HeldWatermarkWatch } from './held-watermark-watch.js';
import type { JobOptions } from './job-options.js';
import type { Tally } from './progress.js';
import type { RunContext } from './run-context.js';
import { SinkRunner } from './sink-runner.js';
import { SourceRunner } from './source-runner.js';

const USUAL_CHECKPOINT_MILLIS = 10_000;
const COMMIT_MILLIS = 1000;

/** A request for a savepoint or a stop, which is met between batches. */
export interface Command {
  readonly stop: boolean;
  readonly savepointDirectory?: string;
  resolve(savepoint: string | undefined): void;
  reject(error: unknown): void;
}

export interface AttemptSetup {
  readonly plan: JobPlan;
  readonly options: JobOptions;
  readonly tally: Tally;
  readonly spill: SpillSpace;
  readonly store: CheckpointStore | undefined;
  readonly stateStore: StateStore | undefined;
  readonly snapshot: Snapshot | undefined;
  /** What every checkpoint of this run says. */
  readonly identity: Pick<Manifest, 'runId' | 'origin' | 'pipelines'>;
  readonly commands: Command[];
}

/** One run of a job, from a checkpoint or from the start, to its end or its failure. */
export class Attempt {
  readonly graph: Graph;
  private readonly run: RunContext;
  private readonly aborter = new AbortController();
  private readonly sinks = new Map<string, SinkRunner>();
  private readonly guard: HeapGuard;
  private readonly commits: CommitPoints;
  private now: number;
  private owners: Manifest['owners'];

  constructor(private readonly setup: AttemptSetup) {
    const { plan, options, tally, spill, stateStore } = setup;
    const { settings, clock, timeZone, warn } = options;
    const nodes = plan.pipelines.flatMap(({ root }) => physicalNodesOf(root));
    const spilling = nodes.filter(({ kind }) => kind === 'sort' || kind === 'hash-join' || kind === 'hash-aggregate');
    const shares = nodes.filter(({ stateId, kind }) => stateId !== undefined && kind !== 'source').length;
    const cacheBytes = settings.stateCache ?? heapCapacity() / 5;
    setMaxListeners(0, this.aborter.signal);
    this.now = clock.now();
    this.run = {
      job: { signal: this.aborter.signal, clock, warn },
      settings,
      evaluation: { timeZone, now: () => this.now },
      state: new JobState(() => this.now, stateStore && { store: stateStore, cacheBytes, shares }),
      spill,
      workers: WorkerPool.of(options),
      tally,
      checkpointed: setup.store !== undefined,
      streaming: plan.mode === 'streaming',
      showsWatermarks: plan.showsWatermarks,
      memoryShare: heapCapacity() / 4 / Math.max(1, spilling.length),
    };
    this.graph = new Graph(this.run, (target) => this.sinkFor(target));
    this.commits = new CommitPoints(this.run, this.graph, this.sinks, setup.store, () => this.manifest());
    this.guard = new HeapGuard(
      stateStore || shares === 0
        ? "One key's rows or values must fit in memory, and so must a table that is loaded for lookups."
        : "Keep state on disk with SET 'state.backend.type' = 'lmdb', or forget idle keys with 'table.exec.state.ttl'.",
    );
  }

  /** Stops at once, and commits nothing more. */
  cancel(): void {
    this.aborter.abort();
    this.graph.wake();
  }

  async execute(): Promise<'finished' | 'stopped' | 'restore'> {
    const { plan, options, tally } = this.setup;
    const functions = new OpenFunctions(options.settings, tally.metrics);
    try {
      await functions.open(plan.functions, this.aborter.signal);
      await this.open();
      const outcome = await this.process();
      for (const sink of this.sinks.values()) await (outcome === 'restore' ? sink.abort() : sink.close());
      await functions.close();
      return outcome;
    } catch (error) {
      await this.commits.abandon();
      await Promise.allSettled([...this.sinks.values()].map((sink) => sink.abort()));
      throw error;
    } finally {
      this.aborter.abort();
      await this.graph.close();
      await this.run.workers.close();
      await functions.close().catch((error) => options.warn(messageOf(error)));
    }
  }

  private sinkFor(target: SinkTarget): SinkRunner {
    const stored = this.setup.snapshot?.manifest.sinks;
    // A sink that the checkpoint does not know of may still have written after it.
    const restored = stored && (stored[target.id] ?? { checkpoint: 0, finished: false });
    const sink = this.sinks.get(target.id) ?? new SinkRunner(target, this.run, restored);
    this.sinks.set(target.id, sink);
    return sink;
  }

  private async open(): Promise<void> {
    const { plan, snapshot, store, identity } = this.setup;
    const unfinished = plan.pipelines.filter(({ target }) => !this.sinkFor(target).record.finished);
    for (const node of plan.pipelines.flatMap(({ root }) => physicalNodesOf(root))) {
      if (node.kind === 'source' && node.deadLetters) this.sinkFor(node.deadLetters);
    }
    const roots = unfinished.map(({ root }) => root);
    const { reused, owners, restores } = planSharing(roots, plan.twins, snapshot?.manifest);
    for (const targets of restores) this.run.state.restore(this.guarded(snapshot?.blocks() ?? []), targets);
    this.owners = owners;
    this.graph.reuse(reused);
    for (const { root, target } of unfinished) this.graph.add(root, this.sinkFor(target));
    // A sink is opened only once a checkpoint knows of it, so that whatever it leaves behind is cleared up on resuming.
    if (store && !snapshot) await store.cut(this.manifest()).then((publish) => publish());
    for (const sink of this.sinks.values()) await sink.open(identity.runId, plan.mode);
    await this.graph.open();
  }

  private *guarded<T>(items: Iterable<T>): Iterable<T> {
    for (const item of items) {
      this.guard.check();
      yield item;
    }
  }

  private async process(): Promise<'finished' | 'stopped' | 'restore'> {
    const { graph, setup, commits } = this;
    const { clock, settings, restoreAfterEachBatch } = setup.options;
    const { streaming, checkpointed, state, tally } = this.run;
    const usualInterval = checkpointed ? (settings.checkpointInterval ?? USUAL_CHECKPOINT_MILLIS) : COMMIT_MILLIS;
    const interval = streaming && (checkpointed || !setup.plan.bounded) ? usualInterval : Infinity;
    const held = new HeldWatermarkWatch(graph, setup.options.warn);
    let [nextCommit, nextSweep] = [this.now + interval, this.now];
    if (graph.ended) return 'finished';
    while (!graph.ended) {
      this.aborter.signal.throwIfAborted();
      const now = clock.now();
      if (streaming) this.now = Math.max(this.now, now);
      if (setup.commands.length > 0 && (await this.obey(setup.commands[0]))) return 'stopped';
      if (graph.nextTick() <= this.now) await graph.tick(this.now);
      if (nextSweep <= now) {
        state.sweep();
        nextSweep = now + graph.shortestRetention / 4;
      }
      if (commits.canComplete) {
        await commits.complete();
        nextCommit = Math.max(nextCommit, clock.now() + settings.checkpointPause);
      }
      if (nextCommit <= now && !commits.isUnderWay) {
        await commits.begin();
        held.check(now);
        // A checkpoint holds the job up, so one that outlasts its interval is followed by time to work.
        const ended = clock.now();
        nextCommit = Math.max(
          now + interval,
          ended + Math.max(settings.checkpointPause, Math.min(interval, ended - now)),
        );
      }
      const rowsBefore = tally.counters.rowsRead;
      // A checkpoint that is under way wakes the job when it is stored.
      if (!(await graph.step()) && setup.commands.length === 0 && !commits.canComplete)
        await graph.wait(commits.isUnderWay ? Infinity : Math.min(nextCommit, nextSweep, graph.nextTick()));
      this.guard.check();
      if (restoreAfterEachBatch && tally.counters.rowsRead > rowsBefore && !graph.ended) {
        await commits.make(false);
        return 'restore';
      }
    }
    this.aborter.signal.throwIfAborted();
    await commits.make(false);
    return 'finished';
  }

  /** Gives whether the job is to stop. */
  private async obey(command: Command): Promise<boolean> {
    this.setup.commands.shift();
    try {
      if (command.stop) await SourceRunner.drain(this.graph.sources);
      command.resolve(await this.commits.make(command.stop, command.savepointDirectory));
    } catch (error) {
      command.reject(error);
      throw error;
    }
    return command.stop;
  }

  private manifest(): Manifest {
    const sinks = Object.fromEntries([...this.sinks].map(([id, { record }]) => [id, record]));
    return {
      ...this.setup.identity,
      sinks,
      owners: this.owners,
      losses: this.run.tally.losses(),
      time: this.run.job.clock.now(),
    };
  }
}

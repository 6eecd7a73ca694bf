import { type CheckpointStore, localPath, writeSavepoint } from '../checkpoints/checkpoint-store.js';
import type { Manifest } from '../checkpoints/manifest.js';
import { JobState } from '../state/job-state.js';
import { remember } from './figures.js';
import type { Graph } from './graph.js';
import type { RunContext } from './run-context.js';
import type { SinkRunner } from './sink-runner.js';

/** A commit point whose sinks have prepared, and whose state has been taken. */
interface Cut {
  readonly savepoint: string | undefined;
  /** Stores the checkpoint, and then has the sinks commit. */
  commit(): Promise<void>;
  /** Counts the checkpoint, and tells the sources of it. */
  announce(): Promise<void>;
}

/**
 * Makes a job's output permanent, with the checkpoint between its two phases. One is under way at a time.
 * Rows need only wait for the cut: the disk can do its part while they flow.
 */
export class CommitPoints {
  private underWay: { readonly cut: Cut; readonly stored: Promise<void>; settled: boolean } | undefined;

  constructor(
    private readonly run: RunContext,
    private readonly graph: Graph,
    private readonly sinks: ReadonlyMap<string, SinkRunner>,
    private readonly store: CheckpointStore | undefined,
    private readonly manifest: () => Manifest,
  ) {}

  get isUnderWay(): boolean {
    return this.underWay !== undefined;
  }

  /** Whether one is under way for which `complete` need not wait. */
  get canComplete(): boolean {
    return this.underWay?.settled === true;
  }

  /** Makes a whole commit point while the job waits. Gives the savepoint's path. */
  async make(stopping: boolean, savepointDirectory?: string): Promise<string | undefined> {
    await this.holdingRows(() => this.complete());
    const cut = await this.holdingRows(async () => {
      const taken = await this.cut(stopping, savepointDirectory);
      await taken.commit();
      await this.store?.removeSpare();
      return taken;
    });
    await cut.announce();
    return cut.savepoint;
  }

  /** Cuts a checkpoint, and leaves it to be stored. The graph is woken when `complete` is due. */
  async begin(): Promise<void> {
    const { store } = this;
    if (!store) return void (await this.make(false));
    const cut = await this.holdingRows(() => this.cut(false));
    const committed = cut.commit();
    for (const sink of this.sinks.values()) sink.holdUntil(committed);
    const underWay = { cut, stored: committed.then(() => store.removeSpare()), settled: false };
    const settle = (): void => {
      underWay.settled = true;
      this.graph.wake();
    };
    underWay.stored.then(settle, settle);
    this.underWay = underWay;
  }

  /** Ends the one that is under way, and throws if it failed. */
  async complete(): Promise<void> {
    const { underWay } = this;
    this.underWay = undefined;
    await underWay?.stored;
    await underWay?.cut.announce();
  }

  /** The job has failed. Its sinks and its folder are in use until this resolves. */
  async abandon(): Promise<void> {
    await this.underWay?.stored.catch(() => undefined);
  }

  private async cut(stopping: boolean, savepointDirectory?: string): Promise<Cut> {
    const { store, graph } = this;
    const { state, streaming, tally, job } = this.run;
    const sinks = [...this.sinks.values()];
    const time = job.clock.now();
    if (store || stopping || savepointDirectory) await graph.release();
    // Dead-letter tables end with the job.
    if (graph.ended) for (const sink of sinks) sink.end();
    for (const sink of sinks) await sink.prepare(stopping);
    const manifest = this.manifest();
    const parent = savepointDirectory && localPath(savepointDirectory, 'execution.checkpointing.savepoint-dir');
    const savepoint = parent && (await writeSavepoint(parent, manifest, state));
    const publish = await store?.cut(manifest, streaming ? (graph.ended ? new JobState(() => 0) : state) : undefined);
    const positions = new Map(store ? graph.sources.map((source) => [source, source.cutPositions()]) : []);
    return {
      savepoint,
      async commit() {
        await publish?.();
        for (const sink of sinks) await sink.commit();
      },
      async announce() {
        if (!store) return;
        tally.counters.checkpoints++;
        remember(tally.recentCheckpoints, { time, durationMillis: job.clock.now() - time, savepoint });
        for (const [source, moved] of positions) await source.checkpointCompleted(moved);
      },
    };
  }

  private async holdingRows<T>(work: () => Promise<T>): Promise<T> {
    const { job, tally } = this.run;
    const since = job.clock.now();
    const result = await work();
    if (this.store) tally.counters.checkpointMillis += job.clock.now() - since;
    return result;
  }
}

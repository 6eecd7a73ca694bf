import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { FreshetError, isFreshetError, type StateStore, ValidationError } from '@freshet/core';
import { messageOf } from '@freshet/core/internal';
import type { JobPlan } from '@freshet/planner';
import { CheckpointStore, localPath, openSavepoint, type Snapshot } from '../checkpoints/checkpoint-store.js';
import { checkSameQuery, pipelineRecords } from '../checkpoints/match-plan.js';
import { SpillSpace } from '../spill/spill-space.js';
import { Attempt, type AttemptSetup, type Command } from './attempt.js';
import { type FailureFigures, type JobFigures, operatorFigures, remember } from './figures.js';
import type { JobOptions } from './job-options.js';
import { type JobProgress, Tally } from './progress.js';
import { isDiskFull, isLasting, restartStrategy } from './restart-strategy.js';
import { UnreplayableSources } from './unreplayable-sources.js';

export type JobOutcome = 'finished' | 'stopped' | 'cancelled';

/** A running job. It starts when it is made, and starts again from its last checkpoint as its restart strategy allows. */
export class Job {
  /** Rejects if the job fails for good. */
  readonly done: Promise<JobOutcome>;
  private readonly options: JobOptions;
  private readonly tally: Tally;
  private readonly spill: SpillSpace;
  private readonly unreplayable: UnreplayableSources;
  private readonly commands: Command[] = [];
  private readonly canceller = new AbortController();
  private readonly halted = new AbortController();
  private readonly failures: FailureFigures[] = [];
  private restarting = false;
  private attempt: Attempt | undefined;
  private ended = false;

  constructor(
    readonly plan: JobPlan,
    options: JobOptions,
  ) {
    const { settings, plugins } = options;
    this.options = { ...options, warn: (message) => options.warn(plugins.secrets.redact(message)) };
    this.tally = new Tally(this.options.warn);
    this.spill = new SpillSpace(settings.scratchDirectory ?? tmpdir(), settings);
    this.unreplayable = new UnreplayableSources(plan);
    if (this.isDurable || (settings.checkpointInterval !== undefined && plan.mode === 'streaming'))
      this.unreplayable.refuse('checkpoint');
    if (settings.savepointPath !== undefined && options.folder !== undefined) this.unreplayable.refuse('savepoint');
    this.unreplayable.claim();
    this.done = this.run().catch((error) => Promise.reject(plugins.secrets.redactError(this.explained(error))));
  }

  progress(): JobProgress {
    const metrics = this.tally.metrics.values();
    return { ...this.tally.counters, watermark: this.attempt?.graph.watermark(), ...(metrics && { metrics }) };
  }

  figures(): JobFigures {
    const redact = (text: string): string => this.options.plugins.secrets.redact(text);
    const { watermark, ...counters } = this.progress();
    return {
      progress: { ...counters, watermark: watermark && { ...watermark, heldBy: redact(watermark.heldBy) } },
      operators: operatorFigures(this.plan.pipelines, this.attempt?.graph.meters ?? [], redact),
      checkpoints: [...this.tally.recentCheckpoints],
      failures: this.failures.map(({ time, message }) => ({ time, message: redact(message) })),
      restarting: this.restarting,
    };
  }

  /** Writes a savepoint, and goes on. Gives its path. */
  async savepoint(directory = this.options.settings.savepointDirectory): Promise<string> {
    if (directory === undefined)
      throw new ValidationError(
        "A savepoint needs a directory. Pass one, or set 'execution.checkpointing.savepoint-dir'.",
      );
    if (this.plan.mode === 'batch')
      throw new ValidationError('A batch job has no savepoints. Run it in streaming mode.');
    this.unreplayable.refuse('savepoint');
    const path = await this.command(false, directory);
    if (path === undefined) throw new FreshetError('The job ended before the savepoint could be taken.');
    return path;
  }

  /**
   * Commits the output so far and stops, at a checkpoint if there are any. Gives the path of the savepoint, if one was
   * written. A job that nothing could resume and whose output is only of use whole is cancelled instead.
   */
  async stop(savepointDirectory = this.options.settings.savepointDirectory): Promise<string | undefined> {
    if (savepointDirectory !== undefined) this.unreplayable.refuse('savepoint');
    const resumable = this.plan.mode === 'streaming' && (this.isDurable || savepointDirectory !== undefined);
    const savepoint = resumable || !this.plan.bounded ? this.command(true, savepointDirectory) : this.cancel();
    this.halted.abort();
    const [path] = await Promise.all([savepoint, this.done]);
    return path ?? undefined;
  }

  /** Stops at once. Output that has not been committed is dropped. */
  async cancel(): Promise<undefined> {
    this.canceller.abort();
    this.halted.abort();
    this.attempt?.cancel();
    await this.done.catch(() => undefined);
  }

  private get isDurable(): boolean {
    return this.options.settings.checkpointDirectory !== undefined && this.options.folder !== undefined;
  }

  private command(stop: boolean, savepointDirectory: string | undefined): Promise<string | undefined> {
    return new Promise((resolve, reject) => {
      if (this.ended) return resolve(undefined);
      this.commands.push({ stop, savepointDirectory, resolve, reject });
      this.attempt?.graph.wake();
    });
  }

  private async run(): Promise<JobOutcome> {
    let store: CheckpointStore | undefined;
    try {
      store = this.openStore();
      if (store && this.isDurable) this.spill.claim(`${hostname()} ${store.directory}`);
      return await this.runAttempts(store);
    } catch (error) {
      if (this.canceller.signal.aborted) return 'cancelled';
      throw error;
    } finally {
      this.ended = true;
      for (const command of this.commands.splice(0)) command.resolve(undefined);
      await store?.close();
      this.spill.remove();
      this.tally.reportLosses();
      await this.unreplayable.release();
    }
  }

  private openStore(): CheckpointStore | undefined {
    const { settings, folder, warn } = this.options;
    if (settings.checkpointDirectory !== undefined && folder !== undefined) {
      if (this.plan.mode === 'batch' && settings.checkpointInterval !== undefined) {
        warn(
          "A batch job takes a checkpoint only at its end. To resume from the middle, SET 'execution.runtime-mode' = 'streaming'.",
        );
      }
      return new CheckpointStore(
        join(localPath(settings.checkpointDirectory, 'execution.checkpointing.dir'), folder),
        settings,
      );
    }
    if (settings.checkpointInterval === undefined || this.plan.mode === 'batch') return undefined;
    if (folder !== undefined)
      warn("Without 'execution.checkpointing.dir', checkpoints end with this process. Set it to be able to resume.");
    return new CheckpointStore(this.spill.newDirectory(), settings, false);
  }

  private async runAttempts(store: CheckpointStore | undefined): Promise<JobOutcome> {
    const { settings, clock, warn, folder } = this.options;
    // Starting again from nothing would show a SELECT's rows twice.
    const nextDelay = store || folder !== undefined ? restartStrategy(settings, store !== undefined) : () => undefined;
    for (let first = true; ; first = false) {
      try {
        const outcome = await this.runAttempt(store, first);
        if (outcome !== 'restore') return outcome;
      } catch (error) {
        const unproven = settings.restartStrategy === 'fallback' && this.tally.counters.rowsRead === 0;
        const delay = this.halted.signal.aborted || isLasting(error) || unproven ? undefined : nextDelay(clock.now());
        const { obstacle } = this.unreplayable;
        if (delay !== undefined && obstacle) warn(`${obstacle}, so the job does not restart: that would lose rows.`);
        if (delay === undefined || obstacle) throw error;
        warn(`The job failed, and restarts in ${(delay / 1000).toFixed(1)} s: ${messageOf(error)}`);
        remember(this.failures, { time: clock.now(), message: messageOf(error) });
        this.restarting = true;
        await clock.sleep(delay, this.halted.signal);
        this.restarting = false;
        if (this.halted.signal.aborted) throw error;
        this.tally.counters.restarts++;
      }
    }
  }

  private async runAttempt(store: CheckpointStore | undefined, first: boolean): ReturnType<Attempt['execute']> {
    const { plan, options, tally, spill, commands } = this;
    const { snapshot, origin } = this.findSnapshot(store);
    const pipelines = pipelineRecords(plan, (text) => options.plugins.secrets.redact(text));
    if (snapshot && first) {
      checkSameQuery(snapshot, pipelines, plan.mode === 'streaming', options.settings.allowChangedQuery, options.warn);
      this.announce(snapshot, store);
    }
    tally.resume(snapshot?.manifest.losses);
    const identity: AttemptSetup['identity'] = { runId: snapshot?.manifest.runId ?? newRunId(), origin, pipelines };
    const stateStore = await this.openStateStore();
    try {
      this.canceller.signal.throwIfAborted();
      this.attempt = new Attempt({ plan, options, tally, spill, store, stateStore, snapshot, identity, commands });
      return await this.attempt.execute();
    } finally {
      await stateStore?.close();
      spill.removeFiles();
    }
  }

  /** A savepoint counts until the job that started from it has a checkpoint of its own. */
  private findSnapshot(store: CheckpointStore | undefined): { snapshot?: Snapshot; origin?: string } {
    const { settings, folder, warn } = this.options;
    if (settings.savepointPath === undefined || folder === undefined) {
      const snapshot = store?.latest(warn);
      return { snapshot, origin: snapshot?.manifest.origin };
    }
    const savepoint = openSavepoint(settings.savepointPath);
    const origin = `${savepoint.manifest.runId} ${savepoint.manifest.time} ${savepoint.manifest.log?.length}`;
    let latest: Snapshot | undefined;
    try {
      latest = store?.latest(warn);
    } catch (error) {
      warn(`Starting from the savepoint. ${messageOf(error)}`);
    }
    return { snapshot: latest?.manifest.origin === origin ? latest : savepoint, origin };
  }

  private announce({ path, manifest }: Snapshot, store: CheckpointStore | undefined): void {
    const finished = this.plan.pipelines.filter(({ target }) => manifest.sinks[target.id]?.finished);
    for (const { target } of finished) {
      this.options.warn(
        `The insert into '${target.tableName}' has already finished, and is not run again. To start afresh, remove ${store?.directory ?? path}.`,
      );
    }
    if (finished.length < this.plan.pipelines.length) this.options.warn(`Resuming from ${path}.`);
  }

  private async openStateStore(): Promise<StateStore | undefined> {
    const given = this.options.settings.stateBackend.toLowerCase();
    if (given === 'hashmap' || given === 'heap') return undefined;
    const properties = { 'state.backend.type': given === 'rocksdb' ? 'lmdb' : given };
    const backend = await this.options.plugins.find({ kind: 'state-backend', properties, commonKeys: [] });
    return backend.openStateStore(this.spill.newStateDirectory());
  }

  /** Turns a failure of the disk under checkpoints or scratch files into advice. */
  private explained(error: unknown): unknown {
    if (
      isFreshetError(error) ||
      (!(error instanceof Error && 'syscall' in error && 'path' in error) && !isDiskFull(error))
    )
      return error;
    const { checkpointDirectory, scratchDirectory = tmpdir() } = this.options.settings;
    const places = [
      checkpointDirectory && `checkpoints in ${checkpointDirectory} ('execution.checkpointing.dir')`,
      `scratch files in ${scratchDirectory} ('io.tmp.dirs')`,
    ];
    const fault = isDiskFull(error) ? 'The disk is full' : 'A file cannot be used';
    const advice = isDiskFull(error)
      ? 'Free some room or choose another place'
      : 'Check that place and its permissions';
    return new FreshetError(
      `${fault}: ${messageOf(error)}. The job keeps ${places.filter(Boolean).join(', and ')}. ${advice}, and run it again.`,
      { cause: error },
    );
  }
}

// Not crypto.randomUUID(), since loading that slows the start of every command.
function newRunId(): string {
  const part = (): string =>
    Math.floor(Math.random() * 2 ** 48)
      .toString(16)
      .padStart(12, '0');
  return `${part()}-${part()}`;
}

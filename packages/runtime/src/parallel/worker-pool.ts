import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { JobOptions } from '../job/job-options.js';
import type { FromWorker, ToWorker, WorkerSetup } from './messages.js';

export interface WorkerListener {
  receive(message: FromWorker): void;
  /** The worker is gone, or never came up. */
  lost(error: unknown): void;
}

/** One worker, which any number of a job's scans share. */
export class PooledWorker {
  private readonly listeners: WorkerListener[] = [];
  private worker: Worker | undefined;
  private failure: { readonly error: unknown } | undefined;

  constructor(setup: WorkerSetup) {
    try {
      // The program's own flags, such as --input-type, can keep a worker from starting.
      this.worker = new Worker(new URL('./thread.js', import.meta.url), { workerData: setup, execArgv: [] })
        .on('message', (message: FromWorker) => this.listeners[message.scan].receive(message))
        .on('error', (error) => this.lose(error))
        .on('exit', (code) => this.lose(new Error(`It ended with code ${code}.`)));
    } catch (error) {
      this.lose(error);
    }
  }

  /** Gives the number that the scan has in messages. */
  listen(listener: WorkerListener): number {
    const { failure } = this;
    if (failure) queueMicrotask(() => listener.lost(failure.error));
    return this.listeners.push(listener) - 1;
  }

  post(message: ToWorker): void {
    this.worker?.postMessage(message);
  }

  async stop(): Promise<void> {
    this.failure ??= { error: new Error('Its job has ended.') };
    await this.worker?.terminate();
  }

  private lose(error: unknown): void {
    if (this.failure) return;
    this.failure = { error };
    for (const listener of this.listeners) listener.lost(error);
  }
}

/** The workers of one attempt at a job. None starts before a scan has work for it. */
export class WorkerPool {
  private readonly workers: PooledWorker[] = [];

  private constructor(
    private readonly setup: () => WorkerSetup,
    /** For tests: files are cut into ranges of this size, workers start for any input, and the job waits for them. */
    readonly testRangeBytes: number | undefined,
  ) {}

  static of({ plugins: { applicationDirectories }, timeZone, testRangeBytes }: JobOptions): WorkerPool {
    return new WorkerPool(() => ({ applicationDirectories, timeZone: timeZone.id }), testRangeBytes);
  }

  /** Those that make up so many threads with the job's own. */
  take(threads: number): readonly PooledWorker[] {
    const count = Math.min(threads, this.testRangeBytes ? threads : availableParallelism()) - 1;
    while (this.workers.length < count) this.workers.push(new PooledWorker(this.setup()));
    return this.workers.slice(0, count);
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.splice(0).map((worker) => worker.stop()));
  }
}

import type { Clock } from '@freshet/core';
import type { PluginRegistry, TimeZone } from '@freshet/core/internal';
import type { RuntimeSettings } from '../settings.js';

export interface JobOptions {
  readonly settings: RuntimeSettings;
  readonly timeZone: TimeZone;
  readonly clock: Clock;
  readonly plugins: PluginRegistry;
  /** The job's folder under the checkpoint directory. A job without one, such as a SELECT, cannot be resumed by another process. */
  readonly folder: string | undefined;
  /** For tests of operators: takes a checkpoint after every batch of input, and goes on from what it stored. */
  readonly restoreAfterEachBatch?: boolean;
  /** For tests of workers: see `WorkerPool`. */
  readonly testRangeBytes?: number;
  readonly warn: (message: string) => void;
}

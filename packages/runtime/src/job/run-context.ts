import type { JobContext } from '@freshet/core';
import type { EvaluationContext } from '@freshet/functions';
import type { WorkerPool } from '../parallel/worker-pool.js';
import type { RuntimeSettings } from '../settings.js';
import type { SpillSpace } from '../spill/spill-space.js';
import type { JobState } from '../state/job-state.js';
import type { Tally } from './progress.js';

/** What all parts of one attempt at a job share. */
export interface RunContext {
  readonly job: JobContext;
  readonly settings: RuntimeSettings;
  readonly evaluation: EvaluationContext;
  readonly state: JobState;
  readonly spill: SpillSpace;
  readonly workers: WorkerPool;
  readonly tally: Tally;
  readonly checkpointed: boolean;
  readonly streaming: boolean;
  readonly showsWatermarks: boolean;
  /** The bytes of heap that each operator that can spill may hold. */
  readonly memoryShare: number;
}

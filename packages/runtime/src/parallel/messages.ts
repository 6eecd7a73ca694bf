import type { Packed, SourceRecipe, StepNode } from '@freshet/planner';
import type { ScanSpec } from '../job/scan-rows.js';
import type { PackedParcel } from './pack-parcel.js';
import type { Task } from './parcel.js';

/** What a worker knows of its job from the start. */
export interface WorkerSetup {
  readonly applicationDirectories: readonly string[];
  readonly timeZone: string;
}

export interface FragmentPlan {
  readonly scan: Omit<ScanSpec, 'source'>;
  readonly steps: readonly StepNode[];
  readonly recipe: SourceRecipe;
}

/** Each names a scan, and some one of its tasks, by number. */
export type ToWorker = { readonly scan: number } & (
  | { readonly kind: 'open'; readonly plan: Packed<FragmentPlan> }
  | { readonly kind: 'run'; readonly id: number; readonly task: Task }
  /** The job has taken parcels of this weight, so the task may run further ahead. */
  | { readonly kind: 'taken'; readonly id: number; readonly weight: number }
  | { readonly kind: 'cancel'; readonly id: number }
  | { readonly kind: 'close' }
);

export type FromWorker = { readonly scan: number } & (
  | { readonly kind: 'opened' }
  | { readonly kind: 'refused'; readonly reason: string }
  | { readonly kind: 'parcel'; readonly id: number; readonly parcel: PackedParcel }
  | { readonly kind: 'done'; readonly id: number }
  | { readonly kind: 'warning'; readonly message: string }
  | { readonly kind: 'closed' }
);

/** The bytes of parcels by which a task may be ahead of the job. */
export const BOUNDED_LEAD = 8 * 1024 * 1024;
/** Endless splits are many, and are all read at once. */
export const ENDLESS_LEAD = 256 * 1024;

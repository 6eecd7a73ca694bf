import { FreshetError } from '@freshet/core';
import { messageOf } from '@freshet/core/internal';
import type { Packed } from '@freshet/planner';
import type { FragmentPlan, FromWorker } from './messages.js';
import { type PackedParcel, unpackParcel } from './pack-parcel.js';
import { EMPTY_PARCEL, type Task } from './parcel.js';
import type { TaskRun } from './task-run.js';
import type { PooledWorker, WorkerListener } from './worker-pool.js';

interface Inbox {
  readonly parcels: PackedParcel[];
  ended: boolean;
  failure?: { readonly error: unknown };
}

export interface LaneOwner {
  changed(): void;
  warn(message: string): void;
  /** The worker will take no tasks of this scan. */
  refused(reason: string): void;
}

/** One scan's use of one worker. */
export class WorkerLane implements WorkerListener {
  status: 'opening' | 'open' | 'closing' | 'closed' = 'opening';
  private readonly scan: number;
  /** Of the tasks that the worker has not finished. */
  private readonly inboxes = new Map<number, Inbox>();
  private tasksGiven = 0;

  constructor(
    private readonly worker: PooledWorker,
    plan: Packed<FragmentPlan>,
    private readonly owner: LaneOwner,
  ) {
    this.scan = worker.listen(this);
    worker.post({ kind: 'open', scan: this.scan, plan });
  }

  get unfinished(): number {
    return this.inboxes.size;
  }

  run(task: Task): TaskRun {
    const { worker, scan } = this;
    const [id, inbox]: [number, Inbox] = [this.tasksGiven++, { parcels: [], ended: false }];
    worker.post({ kind: 'run', scan, id, task });
    this.inboxes.set(id, inbox);
    return {
      get ended() {
        return inbox.ended;
      },
      take() {
        const packed = inbox.parcels.shift();
        if (!packed) return inbox.failure && { ...EMPTY_PARCEL, failure: inbox.failure };
        if (!inbox.ended) worker.post({ kind: 'taken', scan, id, weight: packed.weight });
        return unpackParcel(packed);
      },
      cancel: async () => worker.post({ kind: 'cancel', scan, id }),
    };
  }

  /** Has the worker's source let go of its connections, which is done when the status is `closed`. */
  close(): void {
    if (this.status === 'open') this.worker.post({ kind: 'close', scan: this.scan });
    this.status = this.status === 'open' ? 'closing' : 'closed';
  }

  receive(message: FromWorker): void {
    if (message.kind === 'parcel') this.inboxes.get(message.id)?.parcels.push(message.parcel);
    else if (message.kind === 'done') this.end(message.id);
    else if (message.kind === 'warning') this.owner.warn(message.message);
    else if (message.kind === 'closed') this.status = 'closed';
    else if (message.kind === 'refused') this.lost(message.reason);
    else if (this.status === 'opening') this.status = 'open';
    this.owner.changed();
  }

  lost(cause: unknown): void {
    if (this.status === 'opening') this.owner.refused(messageOf(cause));
    this.status = 'closed';
    const advice = "If it does so again, run without workers: SET 'parallelism.default' = '1'.";
    const error = new FreshetError(`A worker thread failed: ${messageOf(cause)}\n${advice}`, { cause });
    for (const id of this.inboxes.keys()) this.end(id, { error });
    this.owner.changed();
  }

  private end(id: number, failure?: Inbox['failure']): void {
    Object.assign(this.inboxes.get(id) ?? {}, { ended: true, failure });
    this.inboxes.delete(id);
  }
}

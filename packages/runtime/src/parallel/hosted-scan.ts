import { setMaxListeners } from 'node:events';
import type { TableSource } from '@freshet/core';
import type { TimeZone } from '@freshet/core/internal';
import { shareEventLoop } from '../job/event-loop.js';
import { systemClock } from '../job/system-clock.js';
import { FragmentRunner } from './fragment-runner.js';
import { BOUNDED_LEAD, ENDLESS_LEAD, type FragmentPlan, type FromWorker } from './messages.js';
import { packParcel } from './pack-parcel.js';
import { EMPTY_PARCEL, isEndless, type Parcel, type Task } from './parcel.js';

interface Running {
  /** The weight of the parcels that the job has yet to take. */
  lead: number;
  cancelled: boolean;
  wake?: () => void;
}

/** A worker's side of a scan: it runs bounded tasks in turn, and endless ones side by side. */
export class HostedScan {
  private readonly runner: FragmentRunner;
  private readonly stopper = new AbortController();
  private readonly running = new Map<number, Running>();
  private readonly endless: Promise<void>[] = [];
  private bounded: Promise<void> = Promise.resolve();

  constructor(
    private readonly scan: number,
    plan: FragmentPlan,
    private readonly source: TableSource,
    timeZone: TimeZone,
    private readonly post: (message: FromWorker) => void,
  ) {
    const { signal } = this.stopper;
    setMaxListeners(0, signal);
    this.runner = new FragmentRunner(
      { scan: { ...plan.scan, source }, steps: plan.steps },
      { timeZone, now: Date.now },
      { signal, clock: systemClock, warn: (message) => post({ kind: 'warning', scan, message }) },
    );
  }

  run(id: number, task: Task): void {
    const running: Running = { lead: 0, cancelled: false };
    this.running.set(id, running);
    if (isEndless(task.split, this.source)) this.endless.push(this.deliver(id, task, running, ENDLESS_LEAD));
    else this.bounded = this.bounded.then(() => this.deliver(id, task, running, BOUNDED_LEAD));
  }

  taken(id: number, weight: number): void {
    const running = this.running.get(id);
    if (running) running.lead -= weight;
    running?.wake?.();
  }

  cancel(id: number): void {
    const running = this.running.get(id);
    if (running) running.cancelled = true;
    running?.wake?.();
  }

  async close(): Promise<void> {
    this.stopper.abort();
    for (const id of this.running.keys()) this.cancel(id);
    await Promise.all([this.bounded, ...this.endless]);
  }

  private async deliver(id: number, task: Task, running: Running, mostLead: number): Promise<void> {
    const send = (parcel: Parcel): void => {
      const packed = packParcel(parcel);
      running.lead += packed.weight;
      this.post({ kind: 'parcel', scan: this.scan, id, parcel: packed });
    };
    try {
      for await (const parcel of running.cancelled ? [] : this.runner.run(task)) {
        send(parcel);
        await shareEventLoop();
        while (running.lead > mostLead && !running.cancelled) {
          await new Promise<void>((resolve) => {
            running.wake = resolve;
          });
        }
        if (running.cancelled) break;
      }
    } catch (error) {
      send({ ...EMPTY_PARCEL, failure: { error } });
    }
    this.running.delete(id);
    this.post({ kind: 'done', scan: this.scan, id });
  }
}

import type { Row, SourceBatch, SourceSplit, Storable } from '@freshet/core';
import type { Parcel } from '../parallel/parcel.js';
import { systemClock } from './system-clock.js';

const CLOSE_MILLIS = 5000;

export type Arrival<T> = { readonly value: T } | { readonly done: true } | { readonly error: unknown };

/** Waits for something to close, but not for ever. */
export async function briefly(work: unknown): Promise<void> {
  const ended = new AbortController();
  await Promise.race([work, systemClock.sleep(CLOSE_MILLIS, ended.signal)]).finally(() => ended.abort());
}

/** Asks an iterator for one item at a time, and holds the answer until the job takes it. */
export class Prefetch<T> {
  arrival: Arrival<T> | undefined;
  private arriving: Promise<void> | undefined;
  private iterator: AsyncIterator<T> | Iterator<T> | undefined;

  constructor(
    private readonly start: () => AsyncIterable<T> | Iterable<T>,
    private readonly wake: () => void,
  ) {}

  request(): void {
    this.arrival = undefined;
    const arrive = (arrival: Arrival<T>): void => {
      this.arrival = arrival;
      this.wake();
    };
    this.arriving = this.next().then(
      (result) => arrive(result.done ? { done: true } : { value: result.value }),
      (error) => arrive({ error }),
    );
  }

  /** A busy iterator lets go only when its signal aborts, so the caller aborts that first. One that ignores it is left. */
  async close(): Promise<void> {
    await briefly(this.iterator?.return?.());
  }

  /** Waits for the answer of an iterator whose signal has aborted. */
  async lastArrival(): Promise<Arrival<T> | undefined> {
    await briefly(this.arriving);
    return this.arrival;
  }

  private async next(): Promise<IteratorResult<T>> {
    if (!this.iterator) {
      const items = this.start();
      this.iterator = Symbol.asyncIterator in items ? items[Symbol.asyncIterator]() : items[Symbol.iterator]();
    }
    return this.iterator.next();
  }
}

/** What a checkpoint holds of a split that has been started. */
export interface SplitRecord {
  readonly position?: Storable;
  readonly watermark: number;
  readonly bytes: number;
  readonly finished: boolean;
}

/** A split that is being read. */
export interface SplitReader {
  readonly split: SourceSplit;
  readonly batches: Prefetch<SourceBatch | Parcel>;
  /** Gives the watermark that a row allows, from its time. */
  readonly generate: (row: Row, time: number) => number | null | undefined;
  position: Storable | undefined;
  watermark: number;
  bytes: number;
  /** Since when it has had neither rows nor a backlog. Infinity while it has a backlog. */
  waitingSince: number;
  idle: boolean;
}

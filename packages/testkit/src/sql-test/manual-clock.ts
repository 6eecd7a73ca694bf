import type { Clock } from '@freshet/core';

interface Sleeper {
  readonly until: number;
  wake(): void;
}

/** Stands still until it is moved. A job with nothing to do sleeps on it, so it also tells when jobs are at rest. */
export class ManualClock implements Clock {
  private readonly sleepers = new Set<Sleeper>();

  constructor(
    private time = 0,
    private readonly onSleep: () => void = () => {},
  ) {}

  get sleeping(): number {
    return this.sleepers.size;
  }

  now(): number {
    return this.time;
  }

  sleep(millis: number, signal: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      if (signal.aborted || millis <= 0) return resolve();
      const wake = (): void => {
        this.sleepers.delete(sleeper);
        signal.removeEventListener('abort', wake);
        resolve();
      };
      const sleeper = { until: this.time + millis, wake };
      signal.addEventListener('abort', wake);
      this.sleepers.add(sleeper);
      this.onSleep();
    });
  }

  advance(millis: number): void {
    this.time += millis;
    for (const { until, wake } of this.sleepers) if (until <= this.time) wake();
  }
}

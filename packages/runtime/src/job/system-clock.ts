import type { Clock } from '@freshet/core';

const LONGEST_TIMER = 2 ** 31 - 1;

export const systemClock: Clock = {
  now: () => Date.now(),
  sleep: (millis, signal) =>
    new Promise((resolve) => {
      if (signal.aborted) return resolve();
      let timer: NodeJS.Timeout;
      const wake = (): void => {
        clearTimeout(timer);
        signal.removeEventListener('abort', wake);
        resolve();
      };
      const wait = (left: number): void => {
        timer = left > LONGEST_TIMER ? setTimeout(wait, LONGEST_TIMER, left - LONGEST_TIMER) : setTimeout(wake, left);
      };
      signal.addEventListener('abort', wake);
      wait(millis);
    }),
};

/** Calls `ring` after `millis`, unless the function that it gives is called first. */
export function setAlarm(clock: Clock, millis: number, ring: () => void): () => void {
  // A busy job waits between any two batches, and a signal costs far more than a timer.
  if (clock === systemClock && millis <= LONGEST_TIMER) {
    const timer = setTimeout(ring, millis);
    return () => clearTimeout(timer);
  }
  const aborter = new AbortController();
  clock.sleep(millis, aborter.signal).then(ring);
  // Without a reason, each abort would make an exception, stack and all.
  return () => aborter.abort('woken');
}

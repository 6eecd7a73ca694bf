import type { RuntimeSettings } from '../settings.js';

const FALLBACK_ATTEMPTS = 10;

/** Gives the wait before the next attempt, or undefined to give up. */
export type RestartStrategy = (now: number) => number | undefined;

function exponentialDelay(settings: RuntimeSettings, attempts: number): RestartStrategy {
  let [inARow, lastStart] = [0, -Infinity];
  return (now) => {
    if (now - lastStart >= settings.backoffReset) inARow = 0;
    if (inARow >= attempts) return undefined;
    const wait = settings.backoffInitial * settings.backoffMultiplier ** inARow++;
    const jittered = Math.min(settings.backoffMax, wait) * (1 + settings.backoffJitter * (2 * Math.random() - 1));
    const delay = Math.round(Math.max(settings.backoffInitial, Math.min(settings.backoffMax, jittered)));
    lastStart = now + delay;
    return delay;
  };
}

export function restartStrategy(settings: RuntimeSettings, checkpointed: boolean): RestartStrategy {
  let failures: number[] = [];
  switch (settings.restartStrategy) {
    case 'fixed-delay':
      return (now) => (failures.push(now) <= settings.fixedAttempts ? settings.fixedDelay : undefined);
    case 'failure-rate':
      return (now) => {
        failures = [...failures.filter((time) => now - time < settings.rateInterval), now];
        return failures.length <= settings.rateFailures ? settings.rateDelay : undefined;
      };
    case 'exponential-delay':
      return exponentialDelay(settings, settings.backoffAttempts ?? Infinity);
    case 'fallback':
      return exponentialDelay(settings, checkpointed ? (settings.backoffAttempts ?? FALLBACK_ATTEMPTS) : 0);
    default:
      return () => undefined;
  }
}

// By name, since a plugin may have its own copy of the classes.
export function isOfClass(error: unknown, name: string): boolean {
  for (let link = error; link instanceof Error; link = Object.getPrototypeOf(link))
    if (link.constructor.name === name) return true;
  return false;
}

/** Whether the same input would only fail in the same way again. */
export function isLasting(error: unknown): boolean {
  return isOfClass(error, 'ValidationError') || isOfClass(error, 'DataError') || isDiskFull(error);
}

export function isDiskFull(error: unknown): boolean {
  return (
    error instanceof Error &&
    (/^(ENOSPC|EDQUOT|EFBIG)$/.test((error as NodeJS.ErrnoException).code ?? '') || isDiskFull(error.cause))
  );
}

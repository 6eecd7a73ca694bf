import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';

/**
 * V8 shares each young collection among threads. Once workers fill the cores, it spends longer waiting for those than
 * they save. The setting holds for the whole process, so only the command makes it, and never the library.
 */
export function collectAloneWhenCoresAreFull(): void {
  let threads = 1;
  process.on('worker', (worker) => {
    worker.once('exit', () => threads--);
    if (++threads < availableParallelism()) return;
    // Not before it has started, since Node's own compiled code is of no use under other flags.
    worker.once('online', () => createRequire(import.meta.url)('node:v8').setFlagsFromString('--no-parallel-scavenge'));
  });
}

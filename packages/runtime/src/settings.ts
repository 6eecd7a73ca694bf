import { type OptionValues, option } from '@freshet/core';
import { durationType, integerType, type OptionType } from '@freshet/core/internal';
import { batchSettings } from './batch-settings.js';
import { functionSettings } from './functions/function-settings.js';

/** Flink 1.9 writes -1 for a limit that is not set. */
function orMinusOne<Unset>({ name, parse }: OptionType<number>, unset: Unset): OptionType<number | Unset> {
  return { name, parse: (text) => (/^-1( ?ms)?$/.test(text.trim()) ? unset : parse(text)) };
}

const checkpointSettings = {
  checkpointDirectory: option.string({
    key: 'execution.checkpointing.dir',
    aliases: ['state.checkpoints.dir'],
    help: 'Turns checkpoints on. Each job keeps them in a folder of its own under this path or `file://` URL.',
  }),
  checkpointInterval: option.duration({
    key: 'execution.checkpointing.interval',
    min: 1,
    help: 'The time between checkpoints. With a directory it is 10 s unless set. Without one, they serve only restarts inside the process.',
  }),
  checkpointPause: option.duration({
    key: 'execution.checkpointing.min-pause',
    default: '0 ms',
    help: 'The least time from the end of one checkpoint to the start of the next.',
  }),
  retainedCheckpoints: option.integer({
    key: 'execution.checkpointing.num-retained',
    aliases: ['state.checkpoints.num-retained'],
    default: '2',
    min: 1,
    help: 'How many are kept. An older one is used if the newest is damaged.',
  }),
  incrementalCheckpoints: option.boolean({
    key: 'execution.checkpointing.incremental',
    aliases: ['state.backend.incremental'],
    default: 'true',
    help: 'Whether a checkpoint writes only the keys that have changed.',
  }),
  checkpointMode: option.enum(['EXACTLY_ONCE', 'AT_LEAST_ONCE'], {
    key: 'execution.checkpointing.mode',
    default: 'EXACTLY_ONCE',
    help: 'State is exact with either value. Each sink has its own delivery guarantee.',
  }),
  savepointDirectory: option.string({
    key: 'execution.checkpointing.savepoint-dir',
    aliases: ['state.savepoints.dir'],
    help: 'Where savepoints go. When it is set, stopping a job writes one.',
  }),
  savepointPath: option.string({
    key: 'execution.state-recovery.path',
    aliases: ['execution.savepoint.path'],
    help: 'The savepoint that a job starts from.',
  }),
  allowChangedQuery: option.boolean({
    key: 'execution.state-recovery.ignore-unclaimed-state',
    aliases: ['execution.savepoint.ignore-unclaimed-state'],
    default: 'false',
    help: 'Lets a changed query resume: state that no operator claims is dropped, and new operators start empty.',
  }),
  acceptDuplicates: option.boolean({
    key: 'execution.state-recovery.accept-duplicates',
    default: 'false',
    help: 'Lets a job resume although a sink holds output from after the checkpoint, which is then written again.',
  }),
  jobName: option.string({
    key: 'pipeline.name',
    help: "Names the job's folder of checkpoints. Without it the folders are `job-1`, `job-2` and so on, in the order of the inserts.",
  }),
};

const restartSettings = {
  restartStrategy: option.enum(
    ['fallback', 'none', 'off', 'disable', 'fixed-delay', 'failure-rate', 'exponential-delay'],
    {
      key: 'restart-strategy.type',
      aliases: ['restart-strategy'],
      default: 'fallback',
      help: 'What follows a failure. `fallback` is `none` without checkpoints; with them, up to ten exponential delays, once the job has read a row.',
    },
  ),
  fixedAttempts: option.integer({
    key: 'restart-strategy.fixed-delay.attempts',
    default: '1',
    min: 0,
    help: 'How often to restart.',
  }),
  fixedDelay: option.duration({
    key: 'restart-strategy.fixed-delay.delay',
    default: '1 s',
    help: 'The wait before each restart.',
  }),
  rateFailures: option.integer({
    key: 'restart-strategy.failure-rate.max-failures-per-interval',
    default: '1',
    min: 1,
    help: 'The job fails for good at one more failure than this within the interval.',
  }),
  rateInterval: option.duration({
    key: 'restart-strategy.failure-rate.failure-rate-interval',
    default: '1 min',
    help: 'That interval.',
  }),
  rateDelay: option.duration({
    key: 'restart-strategy.failure-rate.delay',
    default: '1 s',
    help: 'The wait before each restart.',
  }),
  backoffInitial: option.duration({
    key: 'restart-strategy.exponential-delay.initial-backoff',
    default: '1 s',
    help: 'The first wait.',
  }),
  backoffMax: option.duration({
    key: 'restart-strategy.exponential-delay.max-backoff',
    default: '1 min',
    help: 'The longest wait.',
  }),
  backoffMultiplier: option.number({
    key: 'restart-strategy.exponential-delay.backoff-multiplier',
    default: '1.5',
    min: 1,
    help: 'By how much each wait is longer than the last.',
  }),
  backoffReset: option.duration({
    key: 'restart-strategy.exponential-delay.reset-backoff-threshold',
    default: '1 h',
    help: 'After running this long, the waits start again from the first.',
  }),
  backoffJitter: option.number({
    key: 'restart-strategy.exponential-delay.jitter-factor',
    default: '0.1',
    min: 0,
    max: 1,
    help: 'The share of each wait that is added or taken off at random.',
  }),
  backoffAttempts: option.integer({
    key: 'restart-strategy.exponential-delay.attempts-before-reset-backoff',
    min: 0,
    help: 'The most restarts in a row. Without it there is no limit.',
  }),
};

const memoryHelp = (what: string): string =>
  `The heap that ${what} may hold before it spills. By default a job's operators share a quarter of the heap.`;

const stateSettings = {
  stateBackend: option.string({
    key: 'state.backend.type',
    aliases: ['state.backend'],
    default: 'hashmap',
    help: "`hashmap` keeps state on the heap. `lmdb` moves what does not fit to disk; Flink's `rocksdb` means the same.",
  }),
  stateCache: option.memorySize({
    key: 'state.backend.cache-size',
    help: 'The heap that state may take before a disk backend moves it out. By default a fifth of the heap.',
  }),
  stateTtl: option.duration({
    key: 'table.exec.state.ttl',
    default: '0 ms',
    help: 'A key of an aggregate, regular join or Top-N is forgotten after this long without a write. With 0, never.',
  }),
  stateMaxTtl: option.duration({
    key: 'table.exec.state.max-ttl',
    help: 'The time by which the room of a forgotten key is free. By default one and a half times `table.exec.state.ttl`.',
  }),
  sortMemory: option.memorySize({ key: 'table.exec.resource.sort.memory', help: memoryHelp('a batch sort') }),
  joinMemory: option.memorySize({ key: 'table.exec.resource.hash-join.memory', help: memoryHelp('a batch join') }),
  aggregateMemory: option.memorySize({
    key: 'table.exec.resource.hash-agg.memory',
    help: memoryHelp('a batch aggregate'),
  }),
  scratchDirectory: option.string({
    key: 'io.tmp.dirs',
    help: "The directory for spilled rows and state on disk. By default the system's temporary one.",
  }),
};

const miniBatchSettings = {
  miniBatch: option.boolean({
    key: 'table.exec.mini-batch.enabled',
    default: 'false',
    help: 'Whether a streaming `GROUP BY` sends one change for all that a group took in a mini-batch. It needs the next two.',
  }),
  miniBatchLatency: option.custom(orMinusOne(durationType({ min: 1 }), undefined), {
    key: 'table.exec.mini-batch.allow-latency',
    help: 'The longest that an aggregate holds a change back. A checkpoint also ends a mini-batch.',
  }),
  miniBatchSize: option.custom(orMinusOne(integerType({ min: 1 }), undefined), {
    key: 'table.exec.mini-batch.size',
    help: 'The most input rows in a mini-batch.',
  }),
};

export const runtimeSettings = {
  idleTimeout: option.custom(orMinusOne(durationType({}), 0), {
    key: 'table.exec.source.idle-timeout',
    default: '0 ms',
    help: 'After this long without data, a split no longer holds the watermark back. With 0, it always does.',
  }),
  notNullEnforcer: option.enum(['ERROR', 'DROP'], {
    key: 'table.exec.sink.not-null-enforcer',
    default: 'ERROR',
    help: 'What happens to a row with NULL in a NOT NULL column of a sink. Dropped rows are counted and reported.',
  }),
  lookupTimeout: option.duration({
    key: 'table.exec.async-lookup.timeout',
    default: '3 min',
    min: 1,
    help: 'How long a lookup may take.',
  }),
  lookupCapacity: option.integer({
    key: 'table.exec.async-lookup.buffer-capacity',
    default: '1000',
    min: 1,
    help: 'The most keys that one lookup asks for.',
  }),
  ...functionSettings,
  ...miniBatchSettings,
  ...checkpointSettings,
  ...restartSettings,
  ...stateSettings,
  ...batchSettings,
};

export type RuntimeSettings = OptionValues<typeof runtimeSettings>;

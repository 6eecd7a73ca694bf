import { type OptionValues, option } from '@freshet/core';

export const batchSettings = {
  runtimeFilters: option.boolean({
    key: 'table.optimizer.runtime-filter.enabled',
    default: 'true',
    help: 'Whether the keys that a batch join holds [filter the rows](tuning.md#runtime-filters) of the joins and aggregates that feed it.',
  }),
  nestedLoopMemory: option.memorySize({
    key: 'table.exec.resource.external-buffer-memory',
    help: 'The heap that a batch join without a key may hold before it spills. By default that of any other join.',
  }),
  spillCompression: option.boolean({
    key: 'table.exec.spill-compression.enabled',
    default: 'true',
    help: 'Whether the rows that a batch sort, join or aggregate spills are compressed, which trades time for disk.',
  }),
  spillBlockSize: option.memorySize({
    key: 'table.exec.spill-compression.block-size',
    default: '64 kb',
    min: 1,
    help: 'How much of a spill file is gathered, compressed and written at a time. Each open file holds one such block.',
  }),
  sortFileHandles: option.integer({
    key: 'table.exec.sort.max-num-file-handles',
    default: '128',
    min: 2,
    help: 'The most spilled runs that a batch sort merges at once. With more, it merges in several rounds.',
  }),
};

export type BatchSettings = OptionValues<typeof batchSettings>;

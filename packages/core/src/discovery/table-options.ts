import { option } from '../options/option.js';

/** Options that every table takes. The engine acts on them, so no connector declares them. */
export const commonTableOptions = {
  updateMode: option.enum(['append', 'retract', 'upsert'], {
    key: 'update-mode',
    help: 'Holds the table to one kind of changes. Without it, a sink takes the best kind that it and the query share.',
  }),
  idleTimeout: option.duration({
    key: 'scan.watermark.idle-timeout',
    help: 'After this long without data, a split no longer holds the watermark back. Overrides `table.exec.source.idle-timeout`.',
  }),
  emitStrategy: option.enum(['on-event', 'on-periodic'], {
    key: 'scan.watermark.emit.strategy',
    help: 'Both values give a watermark after every row, which is the most often that a periodic one can come.',
  }),
  deadLetterTable: option.string({
    key: 'scan.dead-letter.table',
    help: 'The table that takes the records that cannot be read, so that they do not stop the job.',
  }),
  scanParallelism: option.integer({
    key: 'scan.parallelism',
    min: 1,
    help: 'How many threads read this table, in place of `parallelism.default`.',
  }),
  sinkParallelism: option.integer({
    key: 'sink.parallelism',
    min: 1,
    help: 'One thread writes a table: more gets a warning.',
  }),
  propertyVersion: option.integer({
    key: 'property-version',
    aliases: ['connector.property-version'],
    help: 'The version of the keys. It plays no part in discovery.',
  }),
};

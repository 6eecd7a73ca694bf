import { type OptionType, type OptionValues, option } from '@freshet/core';
import { listType, messageOf, quoteData, TimeLimitedRegExp } from '@freshet/core/internal';
import { isTopicName, TOPIC_NAME_RULE } from './topic-partition.js';

const topicsType: OptionType<readonly string[]> = {
  name: 'list',
  parse(text) {
    const topics = listType.parse(text);
    if (topics.length > 0 && topics.every(isTopicName)) return [...new Set(topics)];
    throw new Error(`${TOPIC_NAME_RULE} Put semicolons between several.`);
  },
};

const topicType: OptionType<string> = {
  name: 'string',
  parse(text) {
    if (isTopicName(text)) return text;
    throw new Error(TOPIC_NAME_RULE);
  },
};

const patternType: OptionType<RegExp> = {
  name: 'regular expression',
  parse(text) {
    try {
      return new TimeLimitedRegExp(`^(?:${new RegExp(text, 'u').source})$`, 'u');
    } catch (error) {
      throw new Error(`${messageOf(error)}. Write a JavaScript regular expression, such as 'orders-.*'.`);
    }
  },
};

const offsetsType: OptionType<ReadonlyMap<number, number>> = {
  name: 'list',
  parse(text) {
    const offsets = new Map<number, number>();
    for (const pair of text.trim() === '' ? [''] : listType.parse(text)) {
      const [, partition, offset] = (/^partition:\s*(\d+)\s*,\s*offset:\s*(\d+)$/.exec(pair) ?? []).map(Number);
      if (!Number.isSafeInteger(offset)) throw new Error("Write 'partition:0,offset:42;partition:1,offset:300'.");
      if (offsets.has(partition)) throw new Error(`${quoteData(pair)} repeats a partition. Give each once.`);
      offsets.set(partition, offset);
    }
    return offsets;
  },
};

const GUARANTEES = ['none', 'at-least-once', 'exactly-once'] as const;

const connectionOptions = {
  topics: option.custom(topicsType, {
    key: 'topic',
    aliases: ['connector.topic'],
    help: 'One topic, or several between semicolons. A sink with several needs the metadata column `topic`.',
  }),
  topicPattern: option.custom(patternType, {
    key: 'topic-pattern',
    help: 'In place of `topic`: every topic whose whole name matches.',
  }),
  properties: option.string({
    key: 'properties.*',
    aliases: ['connector.properties.*'],
    help: 'The client properties. `properties.bootstrap.servers` is required.',
  }),
  privateKey: option.string({
    key: 'properties.ssl.keystore.key',
    aliases: ['connector.properties.ssl.keystore.key'],
    secret: true,
    help: "The client's private key as PEM text. It is kept out of messages, as passwords are.",
  }),
};

const layoutOptions = {
  keyFormat: option.string({ key: 'key.format', help: 'The format of keys. It must be one of plain rows.' }),
  valueFormat: option.string({ key: 'value.format', help: 'The format of values.' }),
  keyPrefix: option.string({
    key: 'key.fields-prefix',
    help: "What each key column's name starts with, and its name inside the key lacks. It needs `EXCEPT_KEY`.",
  }),
  valueFields: option.enum(['ALL', 'EXCEPT_KEY'], {
    key: 'value.fields-include',
    default: 'ALL',
    help: 'Whether the value holds the key columns too.',
  }),
};

const scanOptions = {
  boundedMode: option.enum(['unbounded', 'latest-offset', 'group-offsets', 'timestamp', 'specific-offsets'], {
    key: 'scan.bounded.mode',
    default: 'unbounded',
    help: 'Where reading ends. The end is fixed when the job starts, and is not itself read.',
  }),
  boundedOffsets: option.custom(offsetsType, {
    key: 'scan.bounded.specific-offsets',
    help: 'Such as `partition:0,offset:42;partition:1,offset:300`. Partitions not listed are not read.',
  }),
  boundedTimestamp: option.integer({ key: 'scan.bounded.timestamp-millis', min: 0, help: 'Milliseconds since 1970.' }),
  discoveryInterval: option.duration({
    key: 'scan.topic-partition-discovery.interval',
    default: '5 min',
    help: 'How often an unbounded table looks for new partitions and topics, which it reads from the start. 0 means never.',
  }),
};

const deliveryOptions = {
  guarantee: option.enum(GUARANTEES, {
    key: 'sink.delivery-guarantee',
    default: 'at-least-once',
    help: 'With `none`, a checkpoint does not wait for records on their way. `exactly-once` needs checkpoints.',
  }),
  transactionalIdPrefix: option.string({
    key: 'sink.transactional-id-prefix',
    help: 'Required for `exactly-once`. Give each sink of each job its own.',
  }),
  marksTopic: option.custom(topicType, {
    key: 'sink.commit-marks.topic',
    help: 'The compacted topic in which `exactly-once` notes its commits. Without it: `_freshet-marks-` and the prefix.',
  }),
  transactionNaming: option.enum(['INCREMENTING', 'POOLING'], {
    key: 'sink.transaction-naming-strategy',
    help: 'Gets a warning: a sink has one transactional id.',
  }),
};

export const kafkaOptions = {
  ...connectionOptions,
  version: option.enum(['universal', '0.8', '0.9', '0.10', '0.11'], {
    key: 'connector.version',
    help: 'All mean the same: the versions of the protocol are agreed with the broker.',
  }),
  format: option.string({
    key: 'format',
    aliases: ['format.type'],
    help: 'The format of values: this or `value.format`.',
  }),
  ...layoutOptions,
  keyFields: option.list({ key: 'key.fields', help: 'The columns that the key holds. It goes with `key.format`.' }),
  startupMode: option.enum(['group-offsets', 'earliest-offset', 'latest-offset', 'timestamp', 'specific-offsets'], {
    key: 'scan.startup.mode',
    aliases: ['connector.startup-mode'],
    default: 'group-offsets',
    help: 'Where reading starts, unless the job resumes from a checkpoint.',
  }),
  startupOffsets: option.custom(offsetsType, {
    key: 'scan.startup.specific-offsets',
    aliases: ['connector.specific-offsets'],
    help: "Such as `partition:0,offset:42`. Other partitions start at the group's offset, or else at the earliest.",
  }),
  numberedPartitions: option.integer({
    key: 'connector.specific-offsets.#.partition',
    min: 0,
    help: 'The same as numbered pairs: a partition.',
  }),
  numberedOffsets: option.integer({ key: 'connector.specific-offsets.#.offset', min: 0, help: 'Its offset.' }),
  startupTimestamp: option.integer({
    key: 'scan.startup.timestamp-millis',
    aliases: ['connector.startup-timestamp-millis'],
    min: 0,
    help: 'Milliseconds since 1970.',
  }),
  ...scanOptions,
  partitioner: option.string({
    key: 'sink.partitioner',
    aliases: ['connector.sink-partitioner'],
    default: 'default',
    help: '`default`, `fixed`, `round-robin`, or a partitioner of your own as `./module.js#export`.',
  }),
  partitionerClass: option.string({
    key: 'connector.sink-partitioner-class',
    help: 'The partitioner, where the key above says `custom`.',
  }),
  partitionerHandle: option.string({
    key: 'connector.sink-partitioner-serialized',
    help: 'Written by `sinkPartitionerCustom`, to find an object of the same process.',
  }),
  ...deliveryOptions,
  semantic: option.enum(GUARANTEES, { key: 'sink.semantic', help: 'Overrides `sink.delivery-guarantee`.' }),
};

export const upsertKafkaOptions = {
  ...connectionOptions,
  ...layoutOptions,
  keyFormat: { ...layoutOptions.keyFormat, required: true },
  valueFormat: { ...layoutOptions.valueFormat, required: true },
  ...scanOptions,
  bufferRows: option.integer({
    key: 'sink.buffer-flush.max-rows',
    default: '0',
    min: 0,
    max: 2 ** 24 - 1,
    help: 'Holds back up to this many keys, and writes only the last change of each. It goes with the interval.',
  }),
  bufferInterval: option.duration({
    key: 'sink.buffer-flush.interval',
    default: '0',
    help: 'The longest that a change is held back. A checkpoint also ends the wait.',
  }),
  ...deliveryOptions,
};

export type KafkaOptions = OptionValues<typeof kafkaOptions>;
export type UpsertKafkaOptions = OptionValues<typeof upsertKafkaOptions>;
export type SharedOptions = OptionValues<
  typeof connectionOptions & typeof layoutOptions & typeof scanOptions & typeof deliveryOptions
>;

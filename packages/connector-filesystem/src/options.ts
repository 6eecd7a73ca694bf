import { type OptionType, type OptionValues, option } from '@freshet/core';
import { messageOf, TimeLimitedRegExp, TimeZone } from '@freshet/core/internal';
import { localPathType } from './local-path.js';

const encodingType: OptionType<string> = {
  name: 'string',
  parse(text) {
    try {
      return new TextDecoder(text).encoding;
    } catch {
      throw new Error("Name an encoding such as 'utf-8', 'utf-16le', 'windows-1252', 'gbk' or 'shift_jis'.");
    }
  },
};

const wholeMatchType: OptionType<RegExp> = {
  name: 'regular expression',
  parse(text) {
    try {
      return new TimeLimitedRegExp(`^(?:${new RegExp(text).source})$`);
    } catch (error) {
      throw new Error(`${messageOf(error)}. Write a JavaScript regular expression, such as '.*\\.csv'.`);
    }
  },
};

const fileNameType: OptionType<string> = {
  name: 'string',
  parse(text) {
    if (/^\.{0,2}$|[/\\\0]/.test(text)) throw new Error('Write a plain file name, without a slash.');
    return text;
  },
};

const timeZoneType: OptionType<TimeZone> = { name: 'time zone', parse: (text) => TimeZone.of(text) };

const sourceOptions = {
  monitorInterval: option.duration({
    key: 'source.monitor-interval',
    min: 1,
    help: 'Keeps looking for new files this often, which makes the table unbounded. Each path is read once.',
  }),
  pathPattern: option.custom(wholeMatchType, {
    key: 'source.path.regex-pattern',
    help: 'Only files whose whole absolute path matches belong to the table.',
  }),
  encoding: option.custom(encodingType, {
    key: 'source.encoding',
    help: 'The encoding of the text, by its WHATWG name. Without it: UTF-16 after a byte-order mark, else UTF-8.',
  }),
  maxRecordSize: option.memorySize({
    key: 'source.max-record-size',
    default: '64 mb',
    min: 1024,
    max: 2 ** 30,
    help: 'A longer record, counting its line ending, stops the job.',
  }),
  reportStatistics: option.enum(['ALL', 'NONE'], {
    key: 'source.report-statistics',
    default: 'ALL',
    help: 'Whether the planner is told the size of the files.',
  }),
};

export const rollingOptions = {
  fileSize: option.memorySize({
    key: 'sink.rolling-policy.file-size',
    default: '128 mb',
    min: 1,
    help: 'A part file is closed once it holds this much, before compression.',
  }),
  rolloverInterval: option.duration({
    key: 'sink.rolling-policy.rollover-interval',
    default: '30 min',
    help: 'A part file is closed at this age.',
  }),
  inactivityInterval: option.duration({
    key: 'sink.rolling-policy.inactivity-interval',
    default: '30 min',
    help: 'A part file is closed after this long without a row.',
  }),
  checkInterval: option.duration({
    key: 'sink.rolling-policy.check-interval',
    help: 'How often age and inactivity are tested. Without it: at each commit, and each second while rows come.',
  }),
};

const layoutOptions = {
  compression: option.enum(['none', 'gzip'], {
    key: 'sink.compression',
    help: 'How files are compressed. Without it, only a single file whose name ends in `.gz` is.',
  }),
  singleFile: option.boolean({
    key: 'sink.single-file',
    help: 'Writes the one file that `path` names, in place of a directory of part files.',
  }),
  numFiles: option.integer({
    key: 'format.num-files',
    min: 1,
    help: '1 means `sink.single-file`. More means a directory of part files, and gets a warning: a job has one writer.',
  }),
  writeMode: option.enum(['NO_OVERWRITE', 'OVERWRITE'], {
    key: 'format.write-mode',
    help: 'Whether existing output is an error or is replaced. On its own it also means `sink.single-file`.',
  }),
  autoCompaction: option.boolean({
    key: 'auto-compaction',
    default: 'false',
    help: "Each commit shows all of a partition's new rows, in as few files as `compaction.file-size` allows.",
  }),
  compactionFileSize: option.memorySize({
    key: 'compaction.file-size',
    min: 1,
    help: 'With `auto-compaction`, takes the place of `sink.rolling-policy.file-size`.',
  }),
  compactionParallelism: option.integer({
    key: 'compaction.parallelism',
    min: 1,
    help: 'A job has one writer: more gets a warning.',
  }),
  shuffleByPartition: option.boolean({
    key: 'sink.shuffle-by-partition.enable',
    help: 'Each partition has one writer whatever the value, because a job has one.',
  }),
};

const partitionCommitOptions = {
  commitPolicies: option.string({
    key: 'sink.partition-commit.policy.kind',
    help: 'What is done for a complete partition: `success-file`, `custom`, or both with a comma between.',
  }),
  commitPolicyClass: option.string({
    key: 'sink.partition-commit.policy.class',
    help: 'The `custom` policy, as `./module.js#Export`.',
  }),
  commitPolicyParameters: option.list({
    key: 'sink.partition-commit.policy.class.parameters',
    help: 'Given to the `custom` policy as `parameters`.',
  }),
  successFileName: option.custom(fileNameType, {
    key: 'sink.partition-commit.success-file.name',
    default: '_SUCCESS',
    help: 'The empty file that `success-file` writes.',
  }),
  commitTrigger: option.enum(['process-time', 'partition-time'], {
    key: 'sink.partition-commit.trigger',
    default: 'process-time',
    help: 'A partition is complete when the clock passes its first row, or the watermark its time, plus the delay.',
  }),
  commitDelay: option.duration({
    key: 'sink.partition-commit.delay',
    default: '0 s',
    help: 'Usually the span of time that a partition covers.',
  }),
  watermarkZone: option.custom(timeZoneType, {
    key: 'sink.partition-commit.watermark-time-zone',
    default: 'UTC',
    help: "The zone of a partition's time. Set it to `table.local-time-zone` for a `TIMESTAMP_LTZ` rowtime.",
  }),
  extractorKind: option.enum(['default', 'custom'], {
    key: 'partition.time-extractor.kind',
    default: 'default',
    help: "How a partition's time is found.",
  }),
  extractorClass: option.string({
    key: 'partition.time-extractor.class',
    help: 'The `custom` extractor, as `./module.js#Export`.',
  }),
  timestampPattern: option.string({
    key: 'partition.time-extractor.timestamp-pattern',
    help: "A partition's time as text, such as `$dt $hour:00:00`. Without it, the first partition value.",
  }),
  timestampFormatter: option.string({
    key: 'partition.time-extractor.timestamp-formatter',
    help: 'The Java pattern of that text, out of `y M d H m s S`. Without it, `y-M-d[ H:m[:s[.S]]]`.',
  }),
};

export const filesystemOptions = {
  path: option.custom(localPathType, {
    key: 'path',
    aliases: ['connector.path'],
    required: true,
    help: 'A file, a directory or (for reading) a glob, as a path or a `file://` URL.',
  }),
  format: option.string({
    key: 'format',
    aliases: ['format.type'],
    required: true,
    help: 'The format of the files, such as `csv` or `json`.',
  }),
  defaultPartitionName: option.custom(fileNameType, {
    key: 'partition.default-name',
    default: '__DEFAULT_PARTITION__',
    help: 'Stands for a NULL or empty value in the name of a partition directory.',
  }),
  ...sourceOptions,
  ...rollingOptions,
  ...layoutOptions,
  ...partitionCommitOptions,
};

export type FilesystemOptions = OptionValues<typeof filesystemOptions>;

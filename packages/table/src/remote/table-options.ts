// A table's options as Flink's connectors take them.
import { type Field, type Properties, parseLegacyType } from '@freshet/core';
import { expandEnvironment, matchesAnyKey, type PluginRegistry } from '@freshet/core/internal';
import { takeNumbered, withCurrentKeys } from './current-keys.js';
import { locationOf } from './settings.js';
import { refuse } from './syntax.js';

type Options = Record<string, string>;

/** They change no row. */
const DROPPED = [
  'update-mode',
  '#.property-version',
  'connector.version',
  'format.derive-schema',
  'properties.zookeeper.connect',
  'source.max-record-size',
  'sink.marks-table',
  'sink.commit-marks.topic',
  'thrift.*',
  'properties.thrift.*',
];

const FRESHET_ONLY =
  /^(scan\.dead-letter\.table|source\.encoding|sink\.(compression|single-file|statement.*)|(connector|format)\..*)$/;

/** Flink's filesystem connector passes over a format's unknown keys, so all others must be caught here. */
const FORMAT_KEYS: Readonly<Record<string, readonly string[]>> = {
  csv: [
    'field-delimiter',
    'disable-quote-character',
    'quote-character',
    'allow-comments',
    'ignore-parse-errors',
    'array-element-delimiter',
    'escape-character',
    'null-literal',
    'write-bigdecimal-in-scientific-notation',
    'trim-spaces',
    'ignore-trailing-unmappable',
    'allow-trailing-comma',
    'fail-on-missing-columns',
    'empty-string-as-null',
  ],
  json: [
    'fail-on-missing-field',
    'ignore-parse-errors',
    'map-null-key.mode',
    'map-null-key.literal',
    'timestamp-format.standard',
    'encode.decimal-as-plain-number',
    'encode.ignore-null-fields',
    'decode.json-parser.enabled',
  ],
};

function isFreshetOnly(key: string): boolean {
  const [, format, name] = /^(?:key\.|value\.)?(csv|json)\.(.*)/.exec(key) ?? [];
  return format ? !FORMAT_KEYS[format].includes(name) : FRESHET_ONLY.test(key);
}

/** These values ask for what Flink does anyway. */
const PLAIN_VALUE = /^(false|0|fail|none|utf-8|\n|\\n)$/i;

export interface FlinkOptions {
  readonly options: Properties;
  /** Whether times are written as Flink 1.9's JSON has them, with a `Z` that no current format reads. */
  readonly hasZuluTimes: boolean;
}

export interface OptionsRequest {
  readonly name: string;
  readonly given: Properties;
  readonly fields: readonly Field[];
  readonly isSink: boolean;
  readonly plugins: PluginRegistry;
  readonly printing: boolean;
}

function expanded(options: Properties, plugins: PluginRegistry, printing: boolean): Options {
  const given = printing ? options : expandEnvironment(options);
  for (const [key, value] of Object.entries(given)) plugins.secrets.remember(key, value);
  return { ...given };
}

function dropOwnKeys(options: Options, no: (what: string) => never): void {
  for (const [key, value] of Object.entries(options)) {
    if (matchesAnyKey(DROPPED, key) || (isFreshetOnly(key) && PLAIN_VALUE.test(value))) delete options[key];
    else if (isFreshetOnly(key)) no(`the option '${key}'`);
    else if (/(partitioner|\.class|failure-handler)$/.test(key) && /[#/]/.test(value))
      no(`JavaScript in the option '${key}'`);
  }
}

function locate(options: Options, no: (what: string) => never): void {
  if (options.path === undefined || options.path.startsWith('${env:')) return;
  if (/[*?]|\{.*,.*\}/.test(options.path)) no("a glob for its 'path'");
  options.path = locationOf(options.path);
}

/** Those of an OPTIONS hint. */
export function hintedOptions(given: Properties, plugins: PluginRegistry, printing: boolean): Properties {
  const options = expanded(given, plugins, printing);
  const no = (what: string): never => refuse(`a hint that has ${what}`, 'Change that, or run the job locally.');
  locate(options, no);
  dropOwnKeys(options, no);
  return options;
}

export async function flinkOptions(request: OptionsRequest): Promise<FlinkOptions> {
  const { name, isSink, plugins, printing } = request;
  const given = expanded(request.given, plugins, printing);
  const options = await withCurrentKeys(given, isSink, plugins);
  const no = (what: string): never =>
    refuse(`table '${name}', which has ${what}`, 'Change that, or run the job locally.');

  dropFormatSchema(options, request.fields, no);
  adaptConnector(options, given, no);
  dropOwnKeys(options, no);
  return { options, hasZuluTimes: given['format.type'] === 'json' };
}

/** Flink takes a format's fields from the table. JSON matches them by name, but CSV must have the same in order. */
function dropFormatSchema(options: Options, fields: readonly Field[], no: (what: string) => never): void {
  const listed = takeNumbered(options, 'format.fields', 'name').flat();
  const type = options['format.schema'] === undefined ? undefined : parseLegacyType(options['format.schema']);
  const names = type?.kind === 'ROW' ? type.fields.map(({ name }) => name) : listed;
  delete options['format.schema'];
  if (!/^true$/i.test(options['json.validate-schema'] ?? '')) delete options['json.json-schema'];
  if (options.format === 'csv' && names.length > 0 && String(names) !== String(fields.map(({ name }) => name)))
    no('other fields in its format than in its schema');
}

function adaptConnector(options: Options, given: Properties, no: (what: string) => never): void {
  const version = options['connector.version'];
  switch (options.connector) {
    case 'filesystem':
      locate(options, no);
      // The old CSV has no quotes unless it names one.
      if (given['format.type'] === 'csv' && options['csv.quote-character'] === undefined)
        options['csv.disable-quote-character'] = 'true';
      break;
    case 'jdbc':
      if (options.url?.startsWith('jdbc:sqlite:')) no('a SQLite database');
      if (options['sink.delivery-guarantee'] === 'exactly-once')
        no("'sink.delivery-guarantee' = 'exactly-once' for JDBC");
      if (Object.hasOwn(given, 'connector.read.partition.column'))
        no("'connector.read.partition.column', by which Flink would skip the rows outside the bounds");
      delete options['sink.delivery-guarantee'];
      break;
    case 'kafka':
    case 'upsert-kafka':
      // Flink's default would read what aborted transactions wrote.
      options['properties.isolation.level'] ??= 'read_committed';
      // Its default of an hour is more than a broker allows unless told to.
      if (options['sink.delivery-guarantee'] === 'exactly-once')
        options['properties.transaction.timeout.ms'] ??= '900000';
      if (given['connector.type'] === 'kafka') options['properties.auto.offset.reset'] ??= 'latest';
      break;
    case 'hbase':
      if (given['connector.type'] === 'hbase')
        no("the keys of Flink 1.9, whose cells today's HBase connector reads otherwise");
      options.connector = 'hbase-2.2';
      break;
    case 'elasticsearch': {
      options.connector = `elasticsearch-${version ?? 7}`;
      const nodes = takeNumbered(options, 'connector.hosts', 'hostname', 'port', 'protocol');
      if (nodes.length > 0)
        options.hosts ??= nodes.map(([host, port, scheme]) => `${scheme}://${host}:${port}`).join(';');
      // Flink 1.9 asks for one, and only the connector for version 6 still takes it.
      if (version !== '6') delete options['document-type'];
    }
  }
}

/** Whether a batch job on Flink can read it. A connector that is not known here is taken for a stream. */
export function suitsBatch(options: Properties): boolean {
  if (/^(debezium|canal|maxwell|ogg)/.test(options.format ?? options['value.format'] ?? '')) return false;
  switch (options.connector?.replace(/-[\d.]+$/, '')) {
    case 'filesystem':
      return options['source.monitor-interval'] === undefined;
    case 'kafka':
      return (options['scan.bounded.mode'] ?? 'unbounded') !== 'unbounded';
    case 'datagen':
      return options['number-of-rows'] !== undefined;
    case 'hive':
      return options['streaming-source.enable'] !== 'true';
    default:
      return /^(jdbc|hbase|elasticsearch|cassandra)/.test(options.connector ?? '');
  }
}

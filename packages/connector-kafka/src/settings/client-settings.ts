import { type OptionType, ValidationError } from '@freshet/core';
import { booleanType, enumType, integerType, MOST_EXPANDED_BYTES } from '@freshet/core/internal';
import type { Address } from '../client/messages.js';
import { CODEC_NAMES, type CodecName } from '../records/codecs.js';
import { ClientProperties } from './client-properties.js';
import { readSecurity, type Security } from './security.js';

export interface ConsumerSettings {
  readonly groupId: string | undefined;
  readonly commitOffsets: boolean;
  readonly readCommitted: boolean;
  readonly offsetReset: 'earliest' | 'latest' | 'none' | undefined;
  readonly maxWait: number;
  readonly minBytes: number;
  readonly maxBytes: number;
  readonly maxPartitionBytes: number;
  readonly maxRecords: number;
  readonly maxBatchBytes: number;
  readonly checkCrcs: boolean;
  readonly createTopics: boolean;
  readonly patience: number | undefined;
}

export interface ProducerSettings {
  readonly codec: CodecName;
  readonly acks: 1 | -1;
  readonly idempotent: boolean;
  readonly batchSize: number;
  readonly maxRecordSize: number;
  readonly bufferSize: number;
  readonly transactionTimeout: number;
  readonly metadataMaxAge: number;
  readonly createTopics: boolean;
  readonly patience: number | undefined;
}

export interface ClientSettings {
  readonly bootstrapServers: readonly Address[];
  readonly clientId: string;
  readonly security: Security;
  readonly connectTimeout: number;
  readonly requestTimeout: number;
  readonly retryBackoff: number;
  readonly consumer: ConsumerSettings;
  readonly producer: ProducerSettings;
  /** About the properties that have no effect. */
  readonly warnings: readonly string[];
}

const serversType: OptionType<Address[]> = {
  name: 'list',
  parse(text) {
    const servers = text.split(/[,;]/).flatMap((server) => server.trim() || []);
    return (servers.length > 0 ? servers : ['']).map((server) => {
      const [, bracketed, plain, port] = /^(?:\w+:\/\/)?(?:\[([\da-f:.%\w]+)\]|([\w.-]+)):(\d+)$/i.exec(server) ?? [];
      if (Number(port) >= 1 && Number(port) <= 65535) return { host: bracketed ?? plain, port: Number(port) };
      throw new Error("Write host:port for each broker, with commas between, such as 'localhost:9092'.");
    });
  },
};

const JAVA_CLASS = 'It names a Java class, which cannot run here.';

/** Going on without these would change what is written, or weaken what the user has asked of security. */
const REFUSED: readonly (readonly [RegExp, string])[] = [
  [/^partitioner\.(class|ignore\.keys)$/, "Use 'sink.partitioner'."],
  [/^transactional\.id$/, "Use 'sink.transactional-id-prefix', with 'sink.delivery-guarantee' = 'exactly-once'."],
  [/^(interceptor\.classes|security\.providers|(sasl|ssl)\..*\.class)$/, `${JAVA_CLASS} Remove it.`],
  [/^ssl\.cipher\.suites$/, "Remove it, and choose ciphers with Node's --tls-cipher-list."],
];

const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/^zookeeper\./, "Brokers are found through 'properties.bootstrap.servers' alone."],
  [/^(enable\.auto\.commit|auto\.commit\.)/, "The group's offsets are committed after each checkpoint."],
  [/partition.discovery/, "Use 'scan.topic-partition-discovery.interval'."],
  [/^(key|value)\.(de)?serializer$/, "The table's formats turn rows into bytes and back."],
  [/^retries$/, "A write is retried for as long as 'properties.delivery.timeout.ms' says."],
  [/^linger\.ms$/, 'Records are sent as soon as the request before them is answered.'],
  [/^(sasl|ssl)\./, "It is not among those that are read under this 'properties.security.protocol'."],
];

export async function readClientSettings(values: ReadonlyMap<string, string>, table: string): Promise<ClientSettings> {
  const properties = new ClientProperties(values);
  for (const [name, value] of values) {
    const advice = REFUSED.find(([pattern]) => pattern.test(name))?.[1];
    if (advice && value !== '')
      throw new ValidationError(`The option 'properties.${name}' is not supported. ${advice}`);
  }
  const bootstrapServers = properties.parsed('bootstrap.servers', serversType);
  if (!bootstrapServers) {
    throw new ValidationError(
      "The option 'properties.bootstrap.servers' is missing. Add it, such as 'localhost:9092'.",
    );
  }
  const settings = {
    bootstrapServers,
    clientId: properties.text('client.id') ?? properties.text('client.id.prefix') ?? 'freshet',
    security: await readSecurity(properties),
    connectTimeout: properties.positive('socket.connection.setup.timeout.ms') ?? 8000,
    requestTimeout: properties.positive('request.timeout.ms') ?? 15_000,
    retryBackoff: properties.positive('retry.backoff.ms') ?? 20,
    consumer: readConsumerSettings(properties),
    producer: readProducerSettings(properties),
  };
  const warnings = properties.unused().map((name) => {
    const advice = ADVICE.find(([pattern]) => pattern.test(name))?.[1];
    const ending = properties.suggestion(name) || (advice ? ` ${advice}` : '');
    return `The option 'properties.${name}' of table '${table}' has no effect.${ending}`;
  });
  return { ...settings, warnings };
}

function readConsumerSettings(properties: ClientProperties): ConsumerSettings {
  const isolation = properties.parsed('isolation.level', enumType(['read_committed', 'read_uncommitted']));
  return {
    groupId: properties.text('group.id') || undefined,
    commitOffsets: properties.parsed('commit.offsets.on.checkpoint', booleanType) ?? true,
    readCommitted: isolation !== 'read_uncommitted',
    offsetReset: properties.parsed('auto.offset.reset', enumType(['earliest', 'latest', 'none'])),
    maxWait: properties.parsed('fetch.max.wait.ms', integerType({ min: 0, max: 2 ** 30 })) ?? 100,
    minBytes: properties.positive('fetch.min.bytes') ?? 1,
    maxBytes: properties.positive('fetch.max.bytes') ?? 50 * 2 ** 20,
    maxPartitionBytes: properties.positive('max.partition.fetch.bytes') ?? 2 ** 20,
    maxRecords: properties.positive('max.poll.records') ?? 2048,
    maxBatchBytes: properties.positive('max.decompressed.bytes') ?? MOST_EXPANDED_BYTES,
    checkCrcs: properties.parsed('check.crcs', booleanType) ?? true,
    createTopics: properties.parsed('allow.auto.create.topics', booleanType) ?? false,
    patience: properties.positive('default.api.timeout.ms'),
  };
}

function readProducerSettings(properties: ClientProperties): ProducerSettings {
  const acks = properties.parsed('acks', enumType(['all', '-1', '1'])) === '1' ? 1 : -1;
  const idempotent = properties.parsed('enable.idempotence', booleanType) ?? acks === -1;
  if (idempotent && acks !== -1) {
    throw new ValidationError("'properties.enable.idempotence' needs 'properties.acks' = 'all'. Change one of them.");
  }
  const maxRecordSize = properties.positive('max.request.size') ?? 2 ** 20;
  return {
    codec: properties.parsed('compression.type', enumType(CODEC_NAMES)) ?? 'none',
    acks,
    idempotent,
    batchSize: Math.min(properties.parsed('batch.size', integerType({ min: 0 })) ?? 2 ** 19, maxRecordSize),
    maxRecordSize,
    bufferSize: properties.positive('buffer.memory') ?? 4 * 2 ** 20,
    transactionTimeout: properties.positive('transaction.timeout.ms') ?? 60_000,
    metadataMaxAge: properties.positive('metadata.max.age.ms') ?? 300_000,
    createTopics: properties.parsed('allow.auto.create.topics', booleanType) ?? true,
    patience: properties.positive('delivery.timeout.ms'),
  };
}

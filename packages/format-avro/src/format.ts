import {
  type DecoderRequest,
  defineFormat,
  type FactoryContext,
  type Framing,
  type OptionValues,
  option,
  ValidationError,
} from '@freshet/core';
import { schemaOfFiles } from '@freshet/core/internal';
import { WRITTEN_CODECS } from './container/codecs.js';
import { ContainerDecoder } from './container/decoder.js';
import { containerEncoder } from './container/encoder.js';
import { avroFields } from './container/infer-fields.js';
import { messageDecoder, messageEncoder } from './messages.js';
import { checkSchemaFits } from './read/plan.js';
import { RecordDecoder } from './read/record-decoder.js';
import { givenSchema } from './schema/avsc.js';
import { deriveSchema } from './schema/derive.js';
import { type AvroSchema, parseSchema } from './schema/parse.js';

const avroOptions = {
  schema: option.string({
    key: 'avro.schema',
    aliases: ['format.avro-schema'],
    help: 'The schema as JSON. Without it, one is derived from the table.',
  }),
  encoding: option.enum(['binary', 'json'], { key: 'avro.encoding', default: 'binary', help: 'For messages only.' }),
  codec: option.enum(WRITTEN_CODECS, {
    key: 'avro.codec',
    help: 'The compression of the files that are written: snappy, if unset.',
  }),
  maxBlockSize: option.memorySize({
    key: 'avro.max-block-size',
    default: '256 mb',
    min: 1024,
    max: 2 ** 31,
    help: 'The most that one block of a file may take once it is decompressed.',
  }),
  legacyTimestamps: option.boolean({
    key: 'avro.timestamp_mapping.legacy',
    default: 'true',
    help: 'Derive `timestamp-…` for a TIMESTAMP. With false, derive `local-timestamp-…`.',
  }),
  recordClass: option.string({
    key: 'format.record-class',
    help: 'Refused, since Node cannot load a generated Java class. Give its schema.',
  }),
};

type AvroOptions = OptionValues<typeof avroOptions>;

function schemaOption(options: AvroOptions, { legacy }: FactoryContext): AvroSchema | undefined {
  if (options.recordClass === undefined)
    return givenSchema(options.schema, legacy ? 'format.avro-schema' : 'avro.schema');
  throw new ValidationError(
    "'format.record-class' names a Java class, which Node cannot load. Give its schema in 'format.avro-schema' instead.",
  );
}

function checkFraming({ encoding, codec }: AvroOptions, framing: Framing): void {
  if (framing === 'stream' && encoding === 'json') {
    throw new ValidationError("Avro files are always binary. Remove 'avro.encoding'.");
  }
  if (framing === 'message' && codec !== undefined) {
    throw new ValidationError("'avro.codec' is for files. Remove it, and let the connector compress its messages.");
  }
}

/** The format `avro`. */
export const avroFormat = defineFormat({
  identifier: 'avro',
  options: avroOptions,
  createDecodingFormat(options, context) {
    const given = schemaOption(options, context);
    // Files mostly share their schema, and then share their generated code.
    const known = new Map<string, RecordDecoder>();
    const decoderFor = (schema: string, { fields, projection }: DecoderRequest): RecordDecoder => {
      const key = JSON.stringify([schema, fields, projection]);
      const decoder =
        known.get(key) ?? new RecordDecoder(parseSchema(schema).node, given?.node, { fields, projection });
      known.set(key, decoder);
      return decoder;
    };
    return {
      createDecoder(request) {
        const { fields, framing, resume } = request;
        checkFraming(options, framing);
        if (given) checkSchemaFits(given.node, fields);
        if (framing === 'stream')
          return new ContainerDecoder((schema) => decoderFor(schema, request), resume, options.maxBlockSize);
        const schema = given ?? deriveSchema(fields, { ...options, isPublished: false });
        return messageDecoder(schema.node, request, options.encoding);
      },
    };
  },
  inferSchema: async (_, { samples }) => schemaOfFiles(await samples.mapFiles(avroFields)),
  createEncodingFormat(options, context) {
    const given = schemaOption(options, context);
    return {
      createEncoder({ fields, framing }) {
        checkFraming(options, framing);
        const schema = given ?? deriveSchema(fields, { ...options, isPublished: framing === 'stream' });
        return framing === 'stream'
          ? containerEncoder(fields, schema, options.codec ?? 'snappy')
          : messageEncoder(fields, schema.node, options.encoding);
      },
    };
  },
});

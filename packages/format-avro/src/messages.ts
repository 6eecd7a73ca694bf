import type { Decoder, Encoder, Field } from '@freshet/core';
import { escapeControls, messageOf } from '@freshet/core/internal';
import { ByteReader, exactText, Malformed } from './read/byte-reader.js';
import type { RowShape } from './read/plan.js';
import { RecordDecoder, reportMessage } from './read/record-decoder.js';
import type { AvroNode } from './schema/node.js';
import { parseExactJson } from './schema/parse.js';
import { ByteWriter } from './write/byte-writer.js';
import { jsonToBinary } from './write/from-json.js';
import { rowWriter } from './write/row-writer.js';
import { binaryToJson } from './write/to-json.js';

export type Encoding = 'binary' | 'json';

const ADVICE = "A message holds no schema, so the table or 'avro.schema' must describe exactly what was written.";
const REGISTRY_HINT = " It starts as a schema registry's messages do: try the format 'avro-confluent'.";

export function messageDecoder(schema: AvroNode, shape: RowShape, encoding: Encoding): Decoder {
  const records = new RecordDecoder(schema, undefined, shape);
  const out = new ByteWriter();
  return {
    decodeMessage(bytes, output) {
      const binary = encoding === 'json' ? fromJson(schema, bytes, out) : bytes;
      const problem = binary instanceof Malformed ? binary : records.message(binary, 0, output);
      if (problem)
        reportMessage(problem, bytes, bytes[0] === 0 && bytes[1] === 0 ? ADVICE + REGISTRY_HINT : ADVICE, output);
    },
  };
}

function fromJson(schema: AvroNode, bytes: Buffer, out: ByteWriter): Buffer | Malformed {
  const text = exactText(bytes);
  if (text === undefined) return new Malformed('it is not UTF-8');
  out.length = 0;
  try {
    jsonToBinary(schema, parseExactJson(text), out);
    return out.view();
  } catch (error) {
    return error instanceof Malformed ? error : new Malformed(escapeControls(messageOf(error)));
  }
}

/** `prefix` gives the bytes that go before each record. */
export function messageEncoder(
  fields: readonly Field[],
  schema: AvroNode,
  encoding: Encoding,
  prefix?: () => Uint8Array,
): Encoder {
  const write = rowWriter(fields, schema);
  const out = new ByteWriter();
  const reader = new ByteReader();
  return {
    encodeMessage(row) {
      out.length = 0;
      if (prefix) out.fixed(prefix());
      write(out, row);
      return encoding === 'json'
        ? Buffer.from(binaryToJson(schema, reader.reset(out.view(), 0, Infinity)))
        : out.take();
    },
  };
}

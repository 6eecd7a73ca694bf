import { crc32, deflateRawSync, inflateRawSync } from 'node:zlib';
import {
  type BoundedDecompress,
  ByteWriter,
  boundedSnappy,
  boundedZlib,
  boundedZstd,
  checkExpansion,
} from '@freshet/core/internal';
import { load } from '../schema/avsc.js';

export interface Codec {
  compress?(block: Buffer): Buffer;
  readonly decompress: BoundedDecompress;
}

export const WRITTEN_CODECS = ['snappy', 'deflate', 'zstandard', 'null'] as const;

const ZSTD_LEVEL = 3;

function snappy(): Codec {
  const { compressSync, uncompressSync }: typeof import('snappy') = load('snappy');
  // Unlike other users of snappy, Avro ends each block with the checksum of its plain bytes.
  return {
    compress(block) {
      const checksum = Buffer.allocUnsafe(4);
      checksum.writeUInt32BE(crc32(block));
      return Buffer.concat([compressSync(block), checksum]);
    },
    decompress(block, limit) {
      const plain = boundedSnappy(uncompressSync)(block.subarray(0, -4), limit);
      if (crc32(plain) !== block.readUInt32BE(block.length - 4)) throw new Error('its checksum is wrong');
      return plain;
    },
  };
}

function zstandard(): Codec {
  const { Decoder, Encoder }: typeof import('@toondepauw/node-zstd') = load('@toondepauw/node-zstd');
  const [encoder, decoder] = [new Encoder(ZSTD_LEVEL), new Decoder()];
  return {
    compress: (block) => encoder.encodeSync(block),
    decompress: boundedZstd((block) => decoder.decodeSync(block)),
  };
}

function bzip2(): Codec {
  const library: { decode(bytes: Buffer, output: { writeByte(byte: number): void }): void } = load('seek-bzip');
  return {
    decompress(block, limit) {
      const plain = new ByteWriter();
      library.decode(block, {
        writeByte(byte) {
          checkExpansion(plain.length + 1, limit);
          plain.byte(byte);
        },
      });
      return plain.take();
    },
  };
}

/** Each loads its library when it is called. */
export const CODECS: ReadonlyMap<string, () => Codec> = new Map<string, () => Codec>([
  ['null', () => ({ decompress: (block) => block })],
  ['deflate', () => ({ compress: deflateRawSync, decompress: boundedZlib(inflateRawSync) })],
  ['snappy', snappy],
  ['zstandard', zstandard],
  ['bzip2', bzip2],
]);

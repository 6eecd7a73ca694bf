import { createRequire } from 'node:module';
import * as zlib from 'node:zlib';
import { boundedSnappy, boundedZstd } from '@freshet/core/internal';

export interface Codec {
  compress(plain: Buffer): Buffer;
  /** Throws for damaged input, and in place of giving more than `limit` bytes. */
  decompress(packed: Buffer, limit: number): Buffer;
}

const load = createRequire(import.meta.url);

const DEFLATE_LEVEL = 3;
const BROTLI_QUALITY = 4;
const ZSTD_LEVEL = 3;

const bounded = (limit: number): zlib.ZlibOptions => ({
  maxOutputLength: Math.max(1, limit),
  chunkSize: Math.min(Math.max(1024, limit), 256 * 1024),
});

function snappy(): Codec {
  const { compressSync, uncompressSync }: typeof import('snappy') = load('snappy');
  return { compress: (plain) => compressSync(plain), decompress: boundedSnappy(uncompressSync) };
}

/** LZ4's bare blocks. The library puts the plain size before each. */
function lz4(): Codec {
  const { compressSync, uncompressSync }: typeof import('lz4-napi') = load('lz4-napi');
  return {
    compress: (plain) => compressSync(plain).subarray(4),
    decompress(packed, limit) {
      const sized = Buffer.allocUnsafe(packed.length + 4);
      // No byte of LZ4 stands for more than 255.
      sized.writeUInt32LE(Math.min(limit, packed.length * 255));
      sized.set(packed, 4);
      return uncompressSync(sized);
    },
  };
}

function zstd(): Codec {
  const { Decoder, Encoder }: typeof import('@toondepauw/node-zstd') = load('@toondepauw/node-zstd');
  const encoder = new Encoder(ZSTD_LEVEL);
  return {
    compress: (plain) => encoder.encodeSync(plain),
    decompress: boundedZstd((packed) => new Decoder().decodeSync(packed)),
  };
}

const LOADERS = {
  snappy,
  lz4,
  zstd,
  deflate: (): Codec => ({
    compress: (plain) => zlib.deflateRawSync(plain, { level: DEFLATE_LEVEL }),
    decompress: (packed, limit) => zlib.inflateRawSync(packed, bounded(limit)),
  }),
  gzip: (): Codec => ({
    compress: (plain) => zlib.gzipSync(plain, { level: DEFLATE_LEVEL }),
    decompress: (packed, limit) => zlib.unzipSync(packed, bounded(limit)),
  }),
  brotli: (): Codec => ({
    compress: (plain) =>
      zlib.brotliCompressSync(plain, { params: { [zlib.constants.BROTLI_PARAM_QUALITY]: BROTLI_QUALITY } }),
    decompress: (packed, limit) => zlib.brotliDecompressSync(packed, bounded(limit)),
  }),
};

export type CodecName = keyof typeof LOADERS;

const loaded: Partial<Record<CodecName, Codec>> = {};

/** Loads the codec's library on first use. */
export function codecNamed(name: CodecName): Codec {
  loaded[name] ??= LOADERS[name]();
  return loaded[name];
}

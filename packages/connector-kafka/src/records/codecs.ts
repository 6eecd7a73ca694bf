import {
  type BoundedDecompress,
  boundedLz4Frames,
  boundedSnappy,
  boundedZlib,
  boundedZstd,
} from '@freshet/core/internal';

/** In the order of their numbers in a batch's attributes. */
export const CODEC_NAMES = ['none', 'gzip', 'snappy', 'lz4', 'zstd'] as const;

export type CodecName = (typeof CODEC_NAMES)[number];

export interface Codec {
  compress(bytes: Buffer): Buffer;
  readonly decompress: BoundedDecompress;
}

const ZSTD_LEVEL = 3;

const LOADERS: Readonly<Record<CodecName, () => Promise<Codec>>> = {
  none: async () => ({ compress: (bytes) => bytes, decompress: (bytes) => bytes }),
  async gzip() {
    const { gzipSync, gunzipSync } = await import('node:zlib');
    return { compress: gzipSync, decompress: boundedZlib(gunzipSync) };
  },
  async snappy() {
    const { compressSync, uncompressSync } = await import('snappy');
    return javaSnappy({ compress: compressSync, decompress: boundedSnappy(uncompressSync) });
  },
  async lz4() {
    const { compressFrameSync, decompressFrameSync } = await import('lz4-napi');
    return { compress: compressFrameSync, decompress: boundedLz4Frames(decompressFrameSync) };
  },
  async zstd() {
    const { Decoder, Encoder } = await import('@toondepauw/node-zstd');
    const [encoder, decoder] = [new Encoder(ZSTD_LEVEL), new Decoder()];
    return {
      compress: (bytes) => encoder.encodeSync(bytes),
      decompress: boundedZstd((bytes) => decoder.decodeSync(bytes)),
    };
  },
};

const loaded = new Map<CodecName, Promise<Codec>>();

export function loadCodec(name: CodecName): Promise<Codec> {
  const codec = loaded.get(name) ?? LOADERS[name]();
  loaded.set(name, codec);
  return codec;
}

export type Checksum = (bytes: Buffer) => number;

let checksum: Promise<Checksum> | undefined;

export function loadChecksum(): Promise<Checksum> {
  checksum ??= import('@node-rs/crc32').then(({ crc32c }) => crc32c);
  return checksum;
}

/** A magic number, a version and the oldest version that can read it. */
const JAVA_HEADER = Buffer.from('82534e4150505900' + '00000001' + '00000001', 'hex');
const JAVA_MAGIC = JAVA_HEADER.subarray(0, 8);
const JAVA_BLOCK_BYTES = 32 * 1024;

/** Java's client puts snappy blocks in a frame of its own. Other clients write one bare block. */
function javaSnappy(block: Codec): Codec {
  return {
    compress(bytes) {
      const parts: Buffer[] = [JAVA_HEADER];
      for (let at = 0; at < bytes.length; at += JAVA_BLOCK_BYTES) {
        const compressed = block.compress(bytes.subarray(at, at + JAVA_BLOCK_BYTES));
        const length = Buffer.allocUnsafe(4);
        length.writeInt32BE(compressed.length);
        parts.push(length, compressed);
      }
      return Buffer.concat(parts);
    },
    decompress(bytes, limit) {
      if (!JAVA_MAGIC.equals(bytes.subarray(0, JAVA_MAGIC.length))) return block.decompress(bytes, limit);
      const parts: Buffer[] = [];
      for (let at = JAVA_HEADER.length, left = limit; at < bytes.length; ) {
        const end = at + 4 + bytes.readUInt32BE(at);
        parts.push(block.decompress(bytes.subarray(at + 4, end), left));
        left -= parts[parts.length - 1].length;
        at = end;
      }
      return Buffer.concat(parts);
    },
  };
}

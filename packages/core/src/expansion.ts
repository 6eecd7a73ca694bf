// The native codecs take no limit on their output, so the headers in their input are read first.
import { counted } from './errors/wording.js';

/** Decompresses, and throws `TooExpanded` in place of giving more than `limit` bytes. */
export type BoundedDecompress = (packed: Buffer, limit: number) => Buffer;

/** What one block may expand to, unless an option says otherwise. */
export const MOST_EXPANDED_BYTES = 256 * 2 ** 20;

const ZSTD_MAGIC = 0xfd2fb528;
const ZSTD_BLOCK = 128 * 1024;
const LZ4_MAGIC = 0x184d2204;
const SKIPPABLE_MAGIC = 0x184d2a5;

export class TooExpanded extends Error {
  constructor(limit: number) {
    super(`a block expands beyond ${counted(limit, 'byte')}`);
  }
}

export function checkExpansion(size: number, limit: number): void {
  if (size > limit) throw new TooExpanded(limit);
}

export function boundedZlib(
  inflate: (packed: Buffer, options: { maxOutputLength: number }) => Buffer,
): BoundedDecompress {
  return (packed, limit) => {
    try {
      return inflate(packed, { maxOutputLength: Math.max(1, limit) });
    } catch (error) {
      throw (error as { code?: string }).code === 'ERR_BUFFER_TOO_LARGE' ? new TooExpanded(limit) : error;
    }
  };
}

export function boundedSnappy(uncompress: (packed: Buffer) => Buffer | string): BoundedDecompress {
  return (packed, limit) => {
    let size = 0;
    for (let i = 0; i < 5 && (i === 0 || packed[i - 1] > 0x7f); i++) size += (packed[i] & 0x7f) * 2 ** (7 * i);
    checkExpansion(size, limit);
    return uncompress(packed) as Buffer;
  };
}

/** Gives the end of the frame at `at`, and the most that it can expand to. */
type FrameBound = (packed: Buffer, at: number) => [end: number, bound: number];

function zstdFrame(packed: Buffer, start: number): [number, number] {
  if (packed.readUInt32LE(start) !== ZSTD_MAGIC) throw new Error('a block is not zstd');
  const flags = packed[start + 4];
  const isOneSegment = (flags >> 5) & 1;
  let at = start + 6 - isOneSegment + [0, 1, 2, 4][flags & 3] + [isOneSegment, 2, 4, 8][flags >> 6];
  let bound = 0;
  for (let isLast = false; !isLast; ) {
    const header = packed.readUIntLE(at, 3);
    const [kind, size] = [(header >> 1) & 3, header >> 3];
    isLast = (header & 1) === 1;
    bound += kind === 2 ? ZSTD_BLOCK : size;
    at += 3 + (kind === 1 ? 1 : size);
  }
  return [at + (flags & 4), bound];
}

function lz4Frame(packed: Buffer, start: number): [number, number] {
  if (packed.readUInt32LE(start) !== LZ4_MAGIC) throw new Error('a block is not LZ4');
  const flags = packed[start + 4];
  const largestBlock = 2 ** (8 + 2 * ((packed[start + 5] >> 4) & 7));
  let at = start + 7 + (flags & 8) + (flags & 1) * 4;
  let bound = 0;
  for (let header = packed.readUInt32LE(at); header !== 0; header = packed.readUInt32LE(at)) {
    const size = header & 0x7fffffff;
    // No byte of LZ4 stands for more than 255.
    bound += size === header ? Math.min(largestBlock, size * 255) : size;
    at += 4 + size + (flags & 16 ? 4 : 0);
  }
  return [at + 4 + (flags & 4), bound];
}

function boundedFrames(frameBound: FrameBound, decompress: (packed: Buffer) => Buffer): BoundedDecompress {
  return (packed, limit) => {
    let total = 0;
    for (let at = 0; at < packed.length; ) {
      const isSkipped = packed.readUInt32LE(at) >>> 4 === SKIPPABLE_MAGIC;
      const [end, bound] = isSkipped ? [at + 8 + packed.readUInt32LE(at + 4), 0] : frameBound(packed, at);
      if (end > packed.length) throw new Error('a compressed frame is cut short');
      [at, total] = [end, total + bound];
    }
    // The margin is for writers that do not fill their blocks.
    if (total > 4 * limit + 512 * ZSTD_BLOCK) throw new TooExpanded(limit);
    const plain = decompress(packed);
    checkExpansion(plain.length, limit);
    return plain;
  };
}

export function boundedZstd(decode: (packed: Buffer) => Buffer): BoundedDecompress {
  return boundedFrames(zstdFrame, decode);
}

export function boundedLz4Frames(decode: (packed: Buffer) => Buffer): BoundedDecompress {
  return boundedFrames(lz4Frame, decode);
}

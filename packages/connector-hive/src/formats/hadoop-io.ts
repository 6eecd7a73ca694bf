// The numbers and compressed streams of Hadoop's files.
import { inflateSync, unzipSync } from 'node:zlib';
import { codecNamed } from '@freshet/columnar';
import { boundedZlib, checkExpansion, MOST_EXPANDED_BYTES } from '@freshet/core/internal';

/** More bytes are needed. */
export class OutOfBytes extends Error {}

export class Cursor {
  constructor(
    readonly bytes: Buffer,
    public at = 0,
  ) {}

  get isAtEnd(): boolean {
    return this.at >= this.bytes.length;
  }

  /** Steps over `count` bytes, and gives where they start. */
  skip(count: number): number {
    if (count < 0) throw new Error('a length is negative');
    if (this.at + count > this.bytes.length) throw new OutOfBytes('a length reaches beyond its data');
    this.at += count;
    return this.at - count;
  }

  take(count: number): Buffer {
    return this.bytes.subarray(this.skip(count), this.at);
  }

  int(): number {
    return this.bytes.readInt32BE(this.skip(4));
  }

  /** A length or a count in Hadoop's variable form: one byte, or a byte that says how many follow. */
  count(): number {
    const first = this.bytes.readInt8(this.skip(1));
    if (first >= 0) return first;
    const width = -112 - first;
    if (width < 1 || width > 4) throw new Error('a length is out of range');
    return this.bytes.readUIntBE(this.skip(width), width);
  }

  text(): string {
    return this.take(this.count()).toString();
  }
}

/** What `Cursor.count` reads. */
export function countBytes(count: number): number[] {
  if (count < 128) return [count];
  const bytes: number[] = [];
  for (let rest = count; rest > 0; rest >>>= 8) bytes.unshift(rest & 0xff);
  return [(-112 - bytes.length) & 0xff, ...bytes];
}

export type Decompress = (packed: Buffer) => Buffer;

/** Hadoop puts Snappy into blocks: the plain length, then pieces with their own lengths. */
function snappyBlocks(packed: Buffer): Buffer {
  const [cursor, pieces] = [new Cursor(packed), [] as Buffer[]];
  for (let total = 0; !cursor.isAtEnd; ) {
    const size = cursor.int();
    total += Math.max(0, size);
    checkExpansion(total, MOST_EXPANDED_BYTES);
    for (let left = size; left > 0; left -= pieces[pieces.length - 1].length) {
      pieces.push(codecNamed('snappy').decompress(cursor.take(cursor.int()), left));
    }
  }
  return Buffer.concat(pieces);
}

const zlib: Decompress = (packed) => boundedZlib(inflateSync)(packed, MOST_EXPANDED_BYTES);

/** By the last part of the codec's class name. */
export const DECOMPRESSORS: ReadonlyMap<string, Decompress> = new Map<string, Decompress>([
  ['DefaultCodec', zlib],
  ['DeflateCodec', zlib],
  ['GzipCodec', (packed) => boundedZlib(unzipSync)(packed, MOST_EXPANDED_BYTES)],
  ['SnappyCodec', snappyBlocks],
]);

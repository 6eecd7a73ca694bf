import { isUtf8 } from 'node:buffer';
import type { Exact } from '@freshet/core';
import { toExact } from '@freshet/core/internal';

/** Why some bytes do not follow their schema. It is no Error, since a stack trace would only cost time. */
export class Malformed {
  constructor(readonly reason: string) {}
}

export const CUT_OFF = new Malformed('the bytes end inside a value');

/** Thrown by the generated decoder for a value that it leaves to avsc. */
export const UNUSUAL = new Malformed('a value is unusual');

/** The most items that the arrays and maps of one message may have. */
const MOST_ITEMS = 2 ** 24;
export const TOO_LARGE = new Malformed('it has more than 16,777,216 items');

// Nulls and empty records take no bytes, so the bytes that are left do not limit how many of them there can be.
const MOST_EMPTY_ITEMS = 1 << 20;
const SHORT_STRING = 8;

export function exactText(bytes: Buffer): string | undefined {
  return isUtf8(bytes) ? bytes.toString() : undefined;
}

/** Reads Avro's binary encoding. Every method throws {@link Malformed} rather than read past the end. */
export class ByteReader {
  bytes: Buffer = Buffer.alloc(0);
  at = 0;
  /** How many more items of arrays and maps may be read. */
  itemsLeft = MOST_ITEMS;
  private emptyItems = 0;

  reset(bytes: Buffer, at: number, itemsLeft = MOST_ITEMS): this {
    this.itemsLeft = itemsLeft;
    this.bytes = bytes;
    this.at = at;
    this.emptyItems = 0;
    return this;
  }

  boolean(): boolean {
    const byte = this.bytes[this.skip(1)];
    if (byte > 1) throw new Malformed(`a boolean is ${byte}`);
    return byte === 1;
  }

  int(): number {
    const value = this.long();
    if (typeof value !== 'number' || (value | 0) !== value) throw new Malformed(`an int is ${value}`);
    return value;
  }

  long(): Exact {
    const { bytes } = this;
    let { at } = this;
    let zigzag = 0;
    for (let shift = 0; shift < 28; shift += 7) {
      if (at >= bytes.length) throw CUT_OFF;
      const byte = bytes[at++];
      zigzag |= (byte & 0x7f) << shift;
      if (byte < 0x80) {
        this.at = at;
        return (zigzag >>> 1) ^ -(zigzag & 1);
      }
    }
    this.at = at;
    return this.wideLong(zigzag);
  }

  float(): number {
    return this.bytes.readFloatLE(this.skip(4));
  }

  double(): number {
    return this.bytes.readDoubleLE(this.skip(8));
  }

  /** A view, which is only good until the connector reuses its bytes. */
  view(length: number): Buffer {
    return this.bytes.subarray(this.skip(length), this.at);
  }

  string(): string {
    const start = this.skip(this.int());
    const { bytes, at: end } = this;
    // Leaving JavaScript costs more than joining a few characters.
    if (end - start <= SHORT_STRING) {
      let text = '';
      let at = start;
      while (at < end && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
      if (at === end) return text;
    }
    const text = bytes.toString(undefined, start, end);
    if (text.includes('\ufffd') && !isUtf8(bytes.subarray(start, end))) throw UNUSUAL;
    return text;
  }

  /** Which branch of a union, or symbol of an enum. */
  choice(count: number): number {
    const index = this.int();
    if (index < 0 || index >= count) throw new Malformed(`a union or enum of ${count} has the index ${index}`);
    return index;
  }

  /** The number of items in the next block of an array or map. */
  blockLength(): number {
    const count = this.int();
    // A negative count is followed by the block's size in bytes.
    if (count < 0) this.long();
    this.itemsLeft -= this.plausibleCount(Math.abs(count));
    if (this.itemsLeft < 0) throw TOO_LARGE;
    return Math.abs(count);
  }

  plausibleCount(count: number): number {
    if (count > this.bytes.length - this.at) this.emptyItems += count;
    if (this.emptyItems > MOST_EMPTY_ITEMS) throw new Malformed(`a block claims ${count} items`);
    return count;
  }

  /** Gives the place that it skipped from. */
  skip(length: number): number {
    const { at } = this;
    if (length < 0) throw new Malformed(`a length is ${length}`);
    if (length > this.bytes.length - at) throw CUT_OFF;
    this.at = at + length;
    return at;
  }

  /** The rest of a long whose lowest 28 bits have been read. */
  private wideLong(low: number): Exact {
    let high = 0;
    for (let weight = 1; weight <= 2 ** 35; weight *= 128) {
      const byte = this.bytes[this.skip(1)];
      high += (byte & 0x7f) * weight;
      if (byte >= 0x80) continue;
      if (high >= 2 ** 36) break;
      if (high < 2 ** 25) {
        const size = high * 2 ** 27 + (low >>> 1);
        return low & 1 ? -size - 1 : size;
      }
      const size = (BigInt(high) << 27n) | BigInt(low >>> 1);
      return toExact(low & 1 ? -size - 1n : size);
    }
    throw new Malformed('a number has more than 64 bits');
  }
}

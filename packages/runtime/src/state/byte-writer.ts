import { DataError } from '@freshet/core';
import { compareRows, ValueMap } from '@freshet/core/internal';
import { SortedCounts, UserAccumulator } from '@freshet/functions';
import { RowPack } from './row-pack.js';
import { Tag } from './value-tags.js';

const LONE_SURROGATE = /\p{Cs}/u;

/** Entry `i` of `count` is `numbers[i]` with `values[slots[i]]`. */
export interface NumberedValues {
  readonly numbers: Int32Array;
  readonly slots: Int32Array;
  readonly values: readonly unknown[];
  readonly count: number;
}

/** Encodes state into a growing buffer. The encoding is a stored format: see `Tag`. */
export class ByteWriter {
  bytes: Buffer;
  length = 0;
  private view: DataView;

  constructor(private capacity = 256) {
    this.bytes = Buffer.allocUnsafeSlow(capacity);
    this.view = new DataView(this.bytes.buffer);
  }

  /** What has been written. It is overwritten after the next `reset`. */
  written(): Buffer {
    return this.bytes.subarray(0, this.length);
  }

  reset(): this {
    this.length = 0;
    return this;
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.length++] = value;
  }

  uint32(value: number): void {
    this.reserve(4);
    this.view.setUint32(this.length, value, true);
    this.length += 4;
  }

  raw(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** A value after its length in bytes, so that a reader can take it without decoding it. */
  sized(value: unknown, canonical = false): void {
    const start = this.length;
    this.length += 4;
    if (!Array.isArray(value) || !this.integers(value)) this.value(value, canonical);
    this.view.setUint32(start, this.length - start - 4, true);
  }

  /**
   * As `byte(record)`, `uint32(number)` and `sized(value)` for each entry from `start` on, for as long as they are short
   * lists of small integers and fit in `limit`. Gives the first that is not. Checkpoints spend most of their time here.
   */
  numberedIntegers(record: number, entries: NumberedValues, start: number, limit: number): number {
    const { numbers, slots, values, count } = entries;
    const { view } = this;
    const { INT32, ARRAY } = Tag;
    const end = Math.min(limit, this.capacity);
    let { length } = this;
    let next = start;
    for (; next < count; next++) {
      const items = values[slots[next]];
      if (!Array.isArray(items)) break;
      const width = items.length;
      if (width > 0x7f || length + 11 + width * 5 > end) break;
      let i = 0;
      let at = length + 11;
      for (; i < width; i++, at += 5) {
        const item = items[i];
        if (typeof item !== 'number' || (item | 0) !== item || (item === 0 && 1 / item < 0)) break;
        view.setUint8(at, INT32);
        view.setInt32(at + 1, item);
      }
      if (i < width) break;
      view.setUint8(length, record);
      view.setUint32(length + 1, numbers[next], true);
      view.setUint32(length + 5, 2 + width * 5, true);
      view.setUint16(length + 9, (ARRAY << 8) | width);
      length = at;
    }
    this.length = length;
    return next;
  }

  /** With `canonical`, values that are equal as keys give the same bytes. */
  value(value: unknown, canonical = false): void {
    this.reserve(16);
    if (typeof value === 'number') {
      const isInt32 = (value | 0) === value && (value !== 0 || canonical || 1 / value > 0);
      this.bytes[this.length] = isInt32 ? Tag.INT32 : Tag.DOUBLE;
      // Big-endian, so that rising keys sit side by side in a sorted store.
      if (isInt32) this.view.setInt32(this.length + 1, value);
      else this.view.setFloat64(this.length + 1, Number.isNaN(value) ? Number.NaN : value);
      this.length += isInt32 ? 5 : 9;
    } else if (typeof value === 'string') this.string(value);
    else if (Array.isArray(value)) this.list(Tag.ARRAY, value, canonical);
    else if (value === null || value === undefined) this.byte(Tag.NULL);
    else if (typeof value === 'boolean') this.byte(value ? Tag.TRUE : Tag.FALSE);
    else if (typeof value === 'bigint') this.bigint(value);
    else this.object(value, canonical);
  }

  private header(tag: number, count: number): void {
    const bytes = this.bytes;
    bytes[this.length++] = tag;
    let rest = count;
    for (; rest > 0x7f; rest >>>= 7) bytes[this.length++] = (rest & 0x7f) | 0x80;
    bytes[this.length++] = rest;
  }

  private string(text: string): void {
    this.reserve(text.length * 3 + 8);
    const start = this.length;
    if (text.length < 32) {
      const bytes = this.bytes;
      let seen = 0;
      for (let i = 0; i < text.length; i++) {
        const unit = text.charCodeAt(i);
        seen |= unit;
        bytes[start + 2 + i] = unit;
      }
      if (seen < 0x80) {
        bytes[start] = Tag.UTF8;
        bytes[start + 1] = text.length;
        this.length += text.length + 2;
        return;
      }
    }
    const size = Buffer.byteLength(text);
    const fitsUtf8 = size === text.length || !LONE_SURROGATE.test(text);
    this.header(fitsUtf8 ? Tag.UTF8 : Tag.UTF16, fitsUtf8 ? size : text.length * 2);
    this.length += this.bytes.write(text, this.length, fitsUtf8 ? 'utf8' : 'utf16le');
  }

  private bigint(value: bigint): void {
    if (BigInt.asIntN(64, value) === value) {
      this.bytes[this.length] = Tag.INT64;
      this.view.setBigInt64(this.length + 1, value);
      this.length += 9;
    } else {
      this.byte(Tag.BIG_INTEGER);
      this.string(String(value));
    }
  }

  private list(tag: number, items: readonly unknown[], canonical: boolean): void {
    this.header(tag, items.length);
    for (let i = 0; i < items.length; i++) {
      const item = items[i];
      if (item instanceof RowPack) {
        // It and its index are stored as the row and its one copy: see `RowBag`.
        this.value(item.row(items[++i] as number));
        this.value(1);
      } else this.value(item, canonical);
    }
  }

  /** Writes a short list of small integers, which most accumulators are. False for any other list. */
  private integers(items: readonly unknown[]): boolean {
    const { view } = this;
    const count = items.length;
    let at = this.length + 2;
    if (count > 0x7f || at + count * 5 > this.capacity) return false;
    for (let i = 0; i < count; i++, at += 5) {
      const item = items[i];
      if (typeof item !== 'number' || (item | 0) !== item || (item === 0 && 1 / item < 0)) return false;
      view.setUint8(at, Tag.INT32);
      view.setInt32(at + 1, item);
    }
    view.setUint16(this.length, (Tag.ARRAY << 8) | count);
    this.length = at;
    return true;
  }

  private object(value: unknown, canonical: boolean): void {
    if (value instanceof Uint8Array) {
      this.header(Tag.BYTES, value.length);
      this.raw(value);
    } else if (value instanceof ValueMap) {
      this.list(Tag.VALUE_MAP, value.keys, false);
      for (const entry of value.values) this.value(entry);
    } else if (value instanceof SortedCounts) this.list(Tag.SORTED_COUNTS, [...value.entries()].flat(), false);
    else if (value instanceof UserAccumulator) this.value(value.pack());
    else if (value instanceof Map)
      this.list(Tag.MAP, (canonical ? [...value].sort(compareRows) : [...value]).flat(), canonical);
    else if (typeof value === 'object' && [Object.prototype, null].includes(Object.getPrototypeOf(value))) {
      const entries = Object.entries(value as object).filter(([, entry]) => entry !== undefined);
      this.list(Tag.OBJECT, entries.flat(), canonical);
    } else {
      throw new DataError(
        `A value of the class ${(value as object).constructor?.name} cannot be written to disk. ` +
          'Keep only plain objects, arrays, maps and SQL values in RAW columns and in the state of plugins.',
      );
    }
  }

  private reserve(count: number): void {
    if (this.length + count <= this.capacity) return;
    const larger = Buffer.allocUnsafeSlow(Math.max(this.bytes.length * 2, this.length + count));
    larger.set(this.bytes);
    this.bytes = larger;
    this.capacity = larger.length;
    this.view = new DataView(larger.buffer);
  }
}

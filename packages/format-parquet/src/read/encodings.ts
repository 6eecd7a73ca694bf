import { checkBytes, fitAll } from '@freshet/columnar';
import type { Value } from '@freshet/core';
import { toExact } from '@freshet/core/internal';
import type { DataReader, Encoding, SchemaElement } from 'hyparquet';
import { deltaBinaryUnpack } from 'hyparquet/src/delta.js';
import type { LeafType } from './leaf-type.js';

const FIXED_SIZES: Readonly<Record<string, number>> = { INT32: 4, FLOAT: 4, INT64: 8, DOUBLE: 8, INT96: 12 };
/** A 64-bit integer whose high half is within this is exact as a double. */
const SAFE_HIGH = 2 ** 21 - 1;

export function readerOf(bytes: Uint8Array): DataReader {
  return { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 };
}

function need(bytes: Buffer, length: number): void {
  if (!(length <= bytes.length)) throw new Error('a page ends too soon');
}

/**
 * Reads runs and bit-packed groups, as levels and a dictionary's indexes are stored. The library's reader follows a
 * damaged length for as long as it says, and loses bits of values wider than 24.
 */
export function readHybrid(bytes: Buffer, width: number, count: number): Int32Array {
  if (!(width <= 32)) throw new Error('a page has values that are too wide');
  const out = new Int32Array(count);
  if (width === 0) return out;
  const { view } = readerOf(bytes);
  for (let i = 0, at = 0; i < count; ) {
    let header = 0;
    for (let shift = 0, byte = 0x80; byte > 0x7f; shift += 7) {
      byte = bytes.readUInt8(at++);
      header |= (byte & 0x7f) << shift;
    }
    const end = Math.min(count, i + (header >>> 1) * (header & 1 ? 8 : 1));
    if (header & 1) {
      need(bytes, at + Math.ceil(((end - i) * width) / 8));
      // Four bytes hold any value of up to 25 bits. The last groups go byte by byte, so as not to read past the end.
      const groups = width <= 25 ? Math.max(0, ((end - i) >> 3) - 4) : 0;
      unpackWords(view, at, width, out, i, i + 8 * groups);
      unpack(bytes, at + groups * width, width, out, i + 8 * groups, end);
      at += (header >>> 1) * width;
    } else {
      out.fill(bytes.readUIntLE(at, (width + 7) >> 3), i, end);
      at += (width + 7) >> 3;
    }
    i = end;
  }
  return out;
}

/** Whether the stored levels are one run of `level`, as they are in a page without NULL. */
export function isOneRun(bytes: Buffer, level: number, count: number): boolean {
  let at = 0;
  let header = 2 * count;
  for (; header > 0x7f; header >>>= 7) if (bytes[at++] !== ((header & 0x7f) | 0x80)) return false;
  return level < 0x100 && bytes[at] === header && bytes[at + 1] === level;
}

function unpackWords(view: DataView, offset: number, width: number, out: Int32Array, start: number, end: number): void {
  const mask = (1 << width) - 1;
  for (let i = start, at = offset, bit = 0; i < end; i++) {
    out[i] = (view.getInt32(at, true) >>> bit) & mask;
    at += (bit + width) >> 3;
    bit = (bit + width) & 7;
  }
}

function unpack(bytes: Buffer, offset: number, width: number, out: Int32Array, start: number, end: number): void {
  const isNarrow = width <= 24;
  const size = 2 ** width;
  for (let i = start, at = offset, held = 0, bits = 0; i < end; i++) {
    for (; bits < width; bits += 8) held = isNarrow ? held | (bytes[at++] << bits) : held + bytes[at++] * 2 ** bits;
    out[i] = held & (size - 1);
    held = isNarrow ? held >>> width : Math.floor(held / size);
    bits -= width;
  }
}

function fixedSize({ type, type_length }: SchemaElement): number {
  const size = FIXED_SIZES[type as string] ?? type_length;
  if (!(size > 0)) throw new Error('its type has no length');
  return size;
}

/** The library's reader makes a bigint of each INT64 and a view of each string, which costs several times as much. */
export function readPlain(bytes: Buffer, count: number, element: SchemaElement, { fit, cut }: LeafType): Value[] {
  const { type } = element;
  need(bytes, type === 'BOOLEAN' ? count / 8 : count * (type === 'BYTE_ARRAY' ? 4 : fixedSize(element)));
  const { view } = readerOf(bytes);
  const values = new Array<Value>(count);
  if (type === 'BOOLEAN') for (let i = 0; i < count; i++) values[i] = ((bytes[i >> 3] >> (i & 7)) & 1) === 1;
  else if (type === 'INT32') for (let i = 0; i < count; i++) values[i] = view.getInt32(i * 4, true);
  else if (type === 'FLOAT') for (let i = 0; i < count; i++) values[i] = view.getFloat32(i * 4, true);
  else if (type === 'DOUBLE') for (let i = 0; i < count; i++) values[i] = view.getFloat64(i * 8, true);
  else if (type === 'INT64') {
    for (let i = 0; i < count; i++) {
      const low = view.getInt32(i * 8, true);
      const high = view.getInt32(i * 8 + 4, true);
      if (high === low >> 31) values[i] = low;
      else if (Math.abs(high) < SAFE_HIGH) values[i] = high * 2 ** 32 + (low >>> 0);
      else values[i] = toExact(view.getBigInt64(i * 8, true));
    }
  } else if (cut) {
    const slice = cut(bytes);
    const size = type === 'BYTE_ARRAY' ? 0 : fixedSize(element);
    for (let i = 0, end = 0; i < count; i++) {
      const start = size === 0 ? end + 4 : end;
      end = start + (size || view.getUint32(end, true));
      need(bytes, end);
      values[i] = slice(start, end);
    }
  }
  return fit ? fitAll(values, fit) : values;
}

/** The values of a page that are not NULL. Undefined for an encoding that is not supported. */
export function readValues(
  bytes: Buffer,
  count: number,
  encoding: Encoding,
  element: SchemaElement,
  leaf: LeafType,
  dictionary: readonly Value[],
): Value[] | undefined {
  if (count === 0) return [];
  switch (encoding) {
    case 'PLAIN':
      return readPlain(bytes, count, element, leaf);
    case 'PLAIN_DICTIONARY':
    case 'RLE_DICTIONARY':
      return lookUp(readHybrid(bytes.subarray(1), bytes[0], count), dictionary);
    case 'RLE':
      return element.type === 'BOOLEAN' ? lookUp(readHybrid(bytes.subarray(4), 1, count), [false, true]) : undefined;
    case 'BYTE_STREAM_SPLIT': {
      const size = fixedSize(element);
      need(bytes, size * count);
      const joined = Buffer.allocUnsafe(size * count);
      for (let byte = 0; byte < size; byte++)
        for (let i = 0; i < count; i++) joined[i * size + byte] = bytes[byte * count + i];
      return readPlain(joined, count, element, leaf);
    }
    case 'DELTA_BINARY_PACKED': {
      if (element.type !== 'INT32' && element.type !== 'INT64') return undefined;
      const numbers = element.type === 'INT32' ? new Int32Array(count) : new BigInt64Array(count);
      deltaBinaryUnpack(readerOf(bytes), count, numbers);
      return readPlain(Buffer.from(numbers.buffer), count, element, leaf);
    }
    case 'DELTA_LENGTH_BYTE_ARRAY':
    case 'DELTA_BYTE_ARRAY':
      return leaf.cut && readDeltaArrays(bytes, count, encoding === 'DELTA_BYTE_ARRAY', leaf.cut);
    default:
      return undefined;
  }
}

function lookUp(indexes: Int32Array, dictionary: readonly Value[]): Value[] {
  const values = new Array<Value>(indexes.length);
  for (let i = 0; i < indexes.length; i++) {
    const index = indexes[i];
    if (index < 0 || index >= dictionary.length) throw new Error('a page points outside its dictionary');
    values[i] = dictionary[index];
  }
  return values;
}

/** Each value may start with some bytes of the one before it. */
function readDeltaArrays(bytes: Buffer, count: number, hasPrefixes: boolean, cut: Required<LeafType>['cut']): Value[] {
  const reader = readerOf(bytes);
  const [prefixes, suffixes] = [new Int32Array(count), new Int32Array(count)];
  if (hasPrefixes) deltaBinaryUnpack(reader, count, prefixes);
  deltaBinaryUnpack(reader, count, suffixes);
  let [size, stored] = [0, reader.offset];
  for (let i = 0, previous = 0; i < count; i++) {
    if (prefixes[i] < 0 || prefixes[i] > previous || suffixes[i] < 0)
      throw new Error('a value has an impossible length');
    previous = prefixes[i] + suffixes[i];
    size += previous;
    stored += suffixes[i];
  }
  need(bytes, stored);
  checkBytes('a page', size);
  const whole = hasPrefixes ? Buffer.allocUnsafe(size) : bytes.subarray(reader.offset, stored);
  for (let i = 0, from = reader.offset, to = 0, previous = 0; hasPrefixes && i < count; i++) {
    whole.copyWithin(to, previous, previous + prefixes[i]);
    previous = to;
    to += prefixes[i];
    for (const end = from + suffixes[i]; from < end; ) whole[to++] = bytes[from++];
  }
  const slice = cut(whole);
  let end = 0;
  return Array.from(suffixes, (suffix, i) => {
    const start = end;
    end += prefixes[i] + suffix;
    return slice(start, end);
  });
}

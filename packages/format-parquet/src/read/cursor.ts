import { crc32 } from 'node:zlib';
import { asDamage, checkCount, damaged } from '@freshet/columnar';
import { DataError, type Value } from '@freshet/core';
import { quoteData } from '@freshet/core/internal';
import type { ColumnMetaData, Encoding } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { bitWidthOf } from '../layout.js';
import { decompress } from './decompress.js';
import { isOneRun, readerOf, readHybrid, readPlain, readValues } from './encodings.js';
import type { SchemaNode } from './footer.js';
import type { LeafType } from './leaf-type.js';

const NO_LEVELS: Int32Array = new Int32Array(0);

type PageHeader = ReturnType<typeof parquetHeader>;

interface Page {
  readonly count: number;
  readonly encoding: Encoding;
  readonly repetitions: Buffer;
  readonly definitions: Buffer;
  readonly values: Buffer;
}

export interface Leaf {
  readonly node: SchemaNode;
  readonly path: string;
  /** Undefined when only its levels are needed. */
  readonly type: LeafType | undefined;
}

/** Steps through the entries of one column chunk, decoding a page at a time. */
export class Cursor {
  /** One for each entry of the page, so NULL where it is not defined. */
  private values: Value[] = [];
  /** Empty if every entry is defined. */
  private definitions = NO_LEVELS;
  private repetitions = NO_LEVELS;
  private at = 0;
  private dictionary: Value[] = [];
  private offset = 0;
  /** The entries of the pages to come. */
  private left: number;
  private readonly name: string;

  constructor(
    private readonly leaf: Leaf,
    private readonly chunk: ColumnMetaData,
    private readonly bytes: Buffer,
  ) {
    this.left = Number(chunk.num_values);
    this.name = `the column ${quoteData(leaf.path)}`;
    if (chunk.type !== leaf.node.element.type) throw damaged(`${this.name} does not have the type of the schema`);
  }

  definition(): number {
    if (this.at === this.values.length) this.turnPage();
    return this.definitions.length === 0 ? this.leaf.node.definition : this.definitions[this.at];
  }

  /** 0 at the end, as it is where a row starts. */
  repetition(): number {
    if (this.at === this.values.length) {
      if (this.left === 0) return 0;
      this.turnPage();
    }
    return this.repetitions[this.at];
  }

  next(): Value {
    if (this.at === this.values.length) this.turnPage();
    return this.values[this.at++];
  }

  take(count: number): Value[] {
    if (this.at === this.values.length) this.turnPage();
    let taken = this.values.slice(this.at, this.at + count);
    this.at += taken.length;
    while (taken.length < count) {
      this.turnPage();
      this.at = Math.min(this.values.length, count - taken.length);
      taken = taken.concat(this.values.slice(0, this.at));
    }
    return taken;
  }

  checkEnd(): void {
    if (this.left !== 0 || this.at < this.values.length) throw damaged(`${this.name} has more values than rows`);
  }

  private turnPage(): void {
    try {
      for (;;) {
        if (this.left <= 0 || this.offset >= this.bytes.length) throw damaged(`${this.name} ends too soon`);
        const page = this.nextPage();
        if (!page || page.count === 0) continue;
        this.decode(page);
        return;
      }
    } catch (error) {
      throw asDamage(error, this.name);
    }
  }

  /** Undefined for a page that holds no entries. */
  private nextPage(): Page | undefined {
    const { bytes, chunk, leaf } = this;
    const reader = { ...readerOf(bytes), offset: this.offset };
    const header = parquetHeader(reader);
    this.offset = reader.offset + header.compressed_page_size;
    if (!(this.offset >= reader.offset && this.offset <= bytes.length)) throw new Error('a page is cut short');
    const stored = bytes.subarray(reader.offset, this.offset);
    if (header.crc !== undefined && header.crc >>> 0 !== crc32(stored)) {
      throw damaged(`a page of ${this.name} fails its checksum`);
    }
    if (header.type === 'DATA_PAGE') return this.firstVersion(header, stored);
    if (header.type === 'DATA_PAGE_V2') return this.secondVersion(header, stored);
    if (header.type === 'DICTIONARY_PAGE' && leaf.type) {
      const count = header.dictionary_page_header?.num_values as number;
      checkCount(`the dictionary of ${this.name}`, count);
      const plain = decompress(stored, header.uncompressed_page_size, chunk.codec);
      this.dictionary = readPlain(plain, count, leaf.node.element, leaf.type);
    }
    return undefined;
  }

  private firstVersion({ data_page_header: header, uncompressed_page_size: size }: PageHeader, stored: Buffer): Page {
    if (!header) throw new Error('a page has no header');
    let values = decompress(stored, size, this.chunk.codec);
    const cutLevels = (greatest: number, encoding: Encoding): Buffer => {
      if (greatest === 0) return values;
      if (encoding !== 'RLE') throw this.unsupported(encoding);
      const levels = values.subarray(4, 4 + values.readUInt32LE(0));
      values = values.subarray(4 + levels.length);
      return levels;
    };
    const repetitions = cutLevels(this.leaf.node.repetition, header.repetition_level_encoding);
    const definitions = cutLevels(this.leaf.node.definition, header.definition_level_encoding);
    return { count: header.num_values, encoding: header.encoding, repetitions, definitions, values };
  }

  private secondVersion(
    { data_page_header_v2: header, uncompressed_page_size: size }: PageHeader,
    stored: Buffer,
  ): Page {
    if (!header) throw new Error('a page has no header');
    const middle = header.repetition_levels_byte_length;
    const end = middle + header.definition_levels_byte_length;
    return {
      count: header.num_values,
      encoding: header.encoding,
      repetitions: stored.subarray(0, middle),
      definitions: stored.subarray(middle, end),
      values: decompress(stored.subarray(end), size - end, header.is_compressed ? this.chunk.codec : 'UNCOMPRESSED'),
    };
  }

  private decode(page: Page): void {
    const { count, encoding } = page;
    const { node, type } = this.leaf;
    if (!(count <= this.left)) throw new Error('a page has more values than its column');
    checkCount(`a page of ${this.name}`, count);
    this.left -= count;
    this.at = 0;
    const levels = (bytes: Buffer, greatest: number): Int32Array =>
      greatest === 0 ? NO_LEVELS : readHybrid(bytes, bitWidthOf(greatest), count);
    const { definition } = node;
    const definitions = isOneRun(page.definitions, definition, count)
      ? NO_LEVELS
      : levels(page.definitions, definition);
    this.definitions = definitions;
    this.repetitions = levels(page.repetitions, node.repetition);
    let found = count;
    for (let i = 0; i < definitions.length; i++) {
      if (definitions[i] > definition) throw new Error('a page has an impossible level');
      if (definitions[i] < definition) found--;
    }
    const values = type && readValues(page.values, found, encoding, node.element, type, this.dictionary);
    if (type && !values) throw this.unsupported(encoding);
    this.values = values && found === count ? values : Array<Value>(count).fill(null);
    if (!values || found === count) return;
    for (let i = 0, next = 0; i < count; i++) if (definitions[i] === definition) this.values[i] = values[next++];
  }

  private unsupported(encoding: Encoding | undefined): DataError {
    return new DataError(
      `Its column ${quoteData(this.leaf.path)} has an encoding that is not supported for its type ` +
        `(${encoding ?? 'unknown'}). Write the file with PLAIN or a dictionary.`,
    );
  }
}

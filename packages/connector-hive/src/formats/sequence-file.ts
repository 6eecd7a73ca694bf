// Hadoop's SequenceFile, version 6. Hive ignores each record's key, and keeps a row of its text as the value.
import { randomBytes } from 'node:crypto';
import type { DecodeOutput, Decoder, DecodingFormat, EncodingFormat } from '@freshet/core';
import { ByteWriter, counted, messageOf, quoteData, TooExpanded } from '@freshet/core/internal';
import { Cursor, countBytes, DECOMPRESSORS, type Decompress, OutOfBytes } from './hadoop-io.js';
import { type RecordReader, recordReader } from './read-record.js';
import type { TextLayout } from './text-layout.js';
import { recordWriter } from './write-record.js';

const MAGIC = Buffer.from('SEQ\x06');
const TEXT = 'org.apache.hadoop.io.Text';
const BYTES = 'org.apache.hadoop.io.BytesWritable';
const SYNC_ESCAPE = -1;
const SYNC_BYTES = 16;
const EMPTY_KEY_BYTES = 4;
const MOST_BLOCK_RECORDS = 2 ** 22;

/** A stored format: the filesystem connector's positions hold it. */
interface Header {
  readonly hasTextValues: boolean;
  readonly hasBlocks: boolean;
  readonly codec: string | null;
  /** In hexadecimal. */
  readonly sync: string;
}

/** Its message is whole sentences. */
class Unreadable extends Error {}

function tooLarge(how: string): Unreadable {
  return new Unreadable(`It is damaged, or a block ${how}. Write it with a lower 'io.seqfile.compress.blocksize'.`);
}

function readHeader(cursor: Cursor): Header {
  if (!cursor.take(MAGIC.length).equals(MAGIC)) {
    throw new Unreadable("It is no SequenceFile of version 6. Move it out of the table's directory.");
  }
  cursor.text();
  const valueClass = cursor.text();
  if (valueClass !== TEXT && valueClass !== BYTES) {
    throw new Unreadable(`Its values are of the class ${quoteData(valueClass)}. Write them as Text.`);
  }
  const [isCompressed, hasBlocks] = cursor.take(2);
  const codec = isCompressed ? cursor.text().replace(/.*\./, '') : null;
  if (codec !== null && !DECOMPRESSORS.has(codec)) {
    throw new Unreadable(
      `The codec ${quoteData(codec)} is not supported. Write the file with deflate, gzip or Snappy.`,
    );
  }
  for (let texts = 2 * cursor.int(); texts > 0; texts--) cursor.text();
  return {
    hasTextValues: valueClass === TEXT,
    hasBlocks: hasBlocks !== 0,
    codec,
    sync: cursor.take(SYNC_BYTES).toString('hex'),
  };
}

class SequenceDecoder implements Decoder {
  private isBroken = false;

  constructor(
    private readonly read: RecordReader,
    private header: Header | undefined,
  ) {}

  decodeMessage(bytes: Buffer, output: DecodeOutput): void {
    this.read(bytes, 0, bytes.length, output);
  }

  decodeChunk(bytes: Buffer, last: boolean, output: DecodeOutput): number {
    const cursor = new Cursor(bytes);
    let used = 0;
    // What a row's fault points to may be compressed, so it is given the whole of its record or block.
    const placed: DecodeOutput = {
      ...output,
      fault: (fault) => output.fault({ ...fault, start: used, end: cursor.at }),
    };
    try {
      for (; !cursor.isAtEnd && !this.isBroken; used = cursor.at) {
        if (this.header) this.readNext(cursor, this.header, placed);
        else this.header = readHeader(cursor);
      }
    } catch (error) {
      if (error instanceof OutOfBytes && !last) return used;
      const damage = error instanceof OutOfBytes ? 'cut short' : `damaged: ${messageOf(error)}`;
      const reason =
        error instanceof Unreadable ? error.message : `The SequenceFile is ${damage}. Fetch or write it again.`;
      output.fault({ start: used, end: bytes.length, reason });
      this.isBroken = true;
    }
    return bytes.length;
  }

  state(): Header | null {
    return this.header ?? null;
  }

  private readNext(cursor: Cursor, header: Header, output: DecodeOutput): void {
    const decompress = DECOMPRESSORS.get(header.codec ?? '') ?? ((bytes: Buffer) => bytes);
    const length = cursor.int();
    if (length === SYNC_ESCAPE) {
      if (cursor.take(SYNC_BYTES).toString('hex') !== header.sync) throw new Error('a sync mark is wrong');
      if (header.hasBlocks) this.readBlock(cursor, header, decompress, output);
      return;
    }
    if (header.hasBlocks) throw new Error('a block has no sync mark');
    const keyLength = cursor.int();
    cursor.skip(keyLength);
    const value = cursor.take(length - keyLength);
    this.readValues(() => decompress(value), 1, header, output);
  }

  private readBlock(cursor: Cursor, header: Header, decompress: Decompress, output: DecodeOutput): void {
    const records = cursor.count();
    if (records > MOST_BLOCK_RECORDS) throw tooLarge(`holds more than ${counted(MOST_BLOCK_RECORDS, 'record')}`);
    // The keys' lengths, the keys, the values' lengths and the values. A value also says its length itself.
    const [, , , values] = [0, 1, 2, 3].map(() => cursor.take(cursor.count()));
    this.readValues(() => decompress(values), records, header, output);
  }

  private readValues(unpack: () => Buffer, count: number, { hasTextValues }: Header, output: DecodeOutput): void {
    try {
      const values = new Cursor(unpack());
      for (let i = 0; i < count; i++) {
        const start = values.skip(hasTextValues ? values.count() : values.int());
        this.read(values.bytes, start, values.at, output);
      }
      if (!values.isAtEnd) throw new Error('a value is shorter than its record');
    } catch (error) {
      if (error instanceof TooExpanded) throw tooLarge('expands beyond 256 MiB');
      // The record is here whole, so more of the file would not help.
      throw new Error(messageOf(error));
    }
  }
}

export function sequenceDecoding(layout: TextLayout): DecodingFormat {
  return {
    createDecoder: (request) =>
      new SequenceDecoder(recordReader(layout, request), (request.resume ?? undefined) as Header | undefined),
  };
}

export function sequenceEncoding(layout: TextLayout): EncodingFormat {
  return {
    createEncoder({ fields }) {
      const [write, text, sync] = [recordWriter(layout, fields, false), new ByteWriter(), randomBytes(SYNC_BYTES)];
      const named = (name: string): Buffer => Buffer.concat([Buffer.from(countBytes(name.length)), Buffer.from(name)]);
      const syncMark = Buffer.concat([Buffer.alloc(4, 0xff), sync]);
      return {
        // The zeros say: not compressed, no blocks, no metadata.
        header: Buffer.concat([MAGIC, named(BYTES), named(TEXT), Buffer.alloc(6), sync]),
        encodeMessage(row) {
          write(text, row);
          return text.take();
        },
        encodeChunk({ rows }) {
          const parts: Buffer[] = [syncMark];
          for (const row of rows) {
            write(text, row);
            const length = countBytes(text.length);
            const head = Buffer.allocUnsafe(8 + EMPTY_KEY_BYTES + length.length).fill(0);
            head.writeInt32BE(EMPTY_KEY_BYTES + length.length + text.length);
            head.writeInt32BE(EMPTY_KEY_BYTES, 4);
            head.set(length, 8 + EMPTY_KEY_BYTES);
            parts.push(head, text.take());
          }
          return Buffer.concat(parts);
        },
      };
    },
  };
}

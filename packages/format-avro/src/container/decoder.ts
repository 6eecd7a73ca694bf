import { type DecodeOutput, type Decoder, type Row, type Storable, ValidationError } from '@freshet/core';
import { counted, messageOf, quoteData, type RecordProblem, TooExpanded } from '@freshet/core/internal';
import { ByteReader, CUT_OFF, Malformed, TOO_LARGE } from '../read/byte-reader.js';
import type { RecordDecoder } from '../read/record-decoder.js';
import { CODECS, type Codec } from './codecs.js';
import { type Header, MAGIC, readHeader, SYNC_BYTES } from './header.js';

const STATE_VERSION = 1;
/** A record or an item takes memory however short it is, so each counts as this much against the limit. */
const [LEAST_RECORD_BYTES, LEAST_ITEM_BYTES] = [64, 16];

/** What a checkpoint keeps of a file that is being read. */
interface FileState {
  readonly version: number;
  readonly header: Header | null;
  readonly records: number;
  /** Why the rest of the file cannot be read. */
  readonly broken: string | null;
}

interface Tools {
  readonly records: RecordDecoder;
  readonly codec: Codec;
}

function damaged(reason: string): string {
  return `The Avro file is damaged: ${reason}. Replace it with a sound copy.`;
}

/** Reads Avro's object container files, a block at a time. */
export class ContainerDecoder implements Decoder {
  private file: FileState;
  private tools: Tools | undefined;
  private readonly reader = new ByteReader();
  private readonly blockReader = new ByteReader();

  constructor(
    private readonly decoderFor: (schema: string) => RecordDecoder,
    resume: Storable | undefined,
    private readonly maxBlockSize: number,
  ) {
    this.file = (resume as FileState | undefined) ?? { version: STATE_VERSION, header: null, records: 0, broken: null };
    if (this.file.version !== STATE_VERSION) {
      throw new ValidationError(
        'The checkpoint holds a place in an Avro file from a newer Freshet. Upgrade to resume.',
      );
    }
  }

  state(): Storable {
    return this.file;
  }

  decodeMessage(bytes: Buffer, output: DecodeOutput): void {
    this.decodeChunk(bytes, true, output);
  }

  decodeChunk(bytes: Buffer, last: boolean, output: DecodeOutput): number {
    let used = 0;
    try {
      while (used < bytes.length && this.file.broken === null) {
        this.reader.reset(bytes, used);
        if (this.file.header) this.readBlock(this.file.header, output);
        else this.readHeader();
        used = this.reader.at;
      }
    } catch (error) {
      if (error === CUT_OFF && !last) return used;
      this.file = { ...this.file, broken: this.explain(error) };
    }
    const { broken } = this.file;
    if (broken !== null && used < bytes.length) output.fault({ start: used, end: bytes.length, reason: broken });
    return bytes.length;
  }

  private explain(error: unknown): string {
    const place = this.file.header ? `after ${counted(this.file.records, 'record')}` : 'in its header';
    if (error === CUT_OFF) return `The Avro file is cut off ${place}. Let its writer finish, or copy it again.`;
    if (error instanceof Malformed) return damaged(`${place}, ${error.reason}`);
    if (error instanceof ValidationError) return error.message;
    throw error;
  }

  private readHeader(): void {
    const start = this.reader.bytes.subarray(0, MAGIC.length);
    if (!start.equals(MAGIC.subarray(0, start.length))) {
      throw new ValidationError(
        "This is not an Avro container file, which starts with 'Obj'. Check the path and the format.",
      );
    }
    this.reader.skip(MAGIC.length);
    const header = readHeader(this.reader);
    this.tools = this.toolsFor(header);
    this.file = { ...this.file, header };
  }

  private toolsFor({ schema, codec }: Header): Tools {
    const loadCodec = CODECS.get(codec);
    if (loadCodec) return { records: this.decoderFor(schema), codec: loadCodec() };
    throw new ValidationError(
      `The Avro file is compressed with ${quoteData(codec)}, which Freshet does not read. ` +
        `Rewrite it with one of ${[...CODECS.keys()].join(', ')}.`,
    );
  }

  private readBlock(header: Header, output: DecodeOutput): void {
    const { reader } = this;
    const start = reader.at;
    const count = reader.int();
    const compressed = reader.view(reader.int());
    if (count < 0 || !reader.view(SYNC_BYTES).equals(header.sync)) throw new Malformed('a block lacks its end marker');
    this.tools ??= this.toolsFor(header);
    const before = this.file.records;
    const report = (problem: RecordProblem): void => output.fault({ ...problem, start, end: reader.at });
    const results = this.readRecords(this.tools, compressed, count);
    if (results === TOO_LARGE) {
      const size = `takes more than ${counted(this.maxBlockSize, 'byte')} unpacked`;
      report({ reason: `The Avro block after ${counted(before, 'record')} ${size}. Raise 'avro.max-block-size'.` });
    } else if (results instanceof Malformed) {
      // None of its records can be trusted, but the marker has shown where the next block starts.
      report({ reason: damaged(`in the block after ${counted(before, 'record')}, ${results.reason}`) });
    } else {
      results.forEach((result, i) => {
        if (Array.isArray(result)) output.rows.push(result);
        else report({ ...result, reason: `${result.reason} This is record ${before + i + 1} of the file.` });
      });
    }
    this.file = { ...this.file, records: before + count };
  }

  private readRecords(
    { records, codec }: Tools,
    compressed: Buffer,
    count: number,
  ): (Row | RecordProblem)[] | Malformed {
    const block = this.blockReader;
    if (count * LEAST_RECORD_BYTES > this.maxBlockSize) return TOO_LARGE;
    try {
      const plain = codec.decompress(compressed, this.maxBlockSize);
      block.reset(plain, 0, this.maxBlockSize / LEAST_ITEM_BYTES).plausibleCount(count);
    } catch (error) {
      if (error instanceof TooExpanded) return TOO_LARGE;
      return error instanceof Malformed ? error : new Malformed(`decompression failed (${messageOf(error)})`);
    }
    const results: (Row | RecordProblem)[] = [];
    while (results.length < count) {
      const result = records.next(block.reset(block.bytes, block.at, block.itemsLeft));
      if (result instanceof Malformed) return result;
      results.push(result);
    }
    return block.at < block.bytes.length ? new Malformed('bytes are left over') : results;
  }
}

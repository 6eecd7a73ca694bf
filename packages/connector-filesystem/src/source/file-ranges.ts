import { isDeepStrictEqual } from 'node:util';
import { type Decoder, decodeChunk, type ReadContext, type Row, type SourceBatch, type Storable } from '@freshet/core';
import type { SplitRanges } from '@freshet/core/internal';
import { FileContent, type FileVersion } from './file-content.js';
import { type FilePosition, POSITION_VERSION } from './file-position.js';
import { joinChecksums } from './join-checksums.js';
import type { LinePlace } from './line-counter.js';
import type { FileSplit } from './list-files.js';
import { readRecords, stateOf } from './read-records.js';

const LINE_FEED = 0x0a;
/** How far a line break is looked for, and how much of a file's start is tried out. */
const LOOK_AHEAD = 64 * 1024;

/** The lines that start from `from` on and before `to`. */
export interface FileRange {
  readonly from: number;
  readonly to: number;
  readonly file: FileVersion;
  /** What the decoder knew after the file's first lines. */
  readonly decoder: Storable;
}

export interface RangeReading {
  readonly encoding: string | undefined;
  readonly maxRecordSize: number;
  createDecoder(resume: Storable | undefined): Decoder;
  completer(split: FileSplit): (rows: readonly Row[]) => readonly Row[];
}

async function lineStartFrom(content: FileContent, offset: number): Promise<number> {
  if (offset >= content.version.size) return content.version.size;
  return offset + Math.max(0, (await content.bytesAt(offset - 1, LOOK_AHEAD)).indexOf(LINE_FEED));
}

/** Cuts a plain file at line breaks. One inside a record, as in a quoted field, makes a wrong guess and no wrong row. */
export class FileRanges implements SplitRanges<FileSplit, FilePosition, FileRange> {
  /** That of the last range, since a new one has to be compiled and starts slow. */
  private idleDecoder: Decoder | undefined;
  /** How far lines have been counted, so that each range with a bad record need not count from the start. */
  private counted: { readonly stamp: string; readonly place: LinePlace } | undefined;

  constructor(private readonly reading: RangeReading) {}

  cut({ split, position }: ReadContext<FileSplit, FilePosition>, bytes: number): Promise<FileRange[]> {
    return this.withFile(split, undefined, async (content) => {
      if (!content.isPlain) return [];
      const head = await content.bytesAt(0, LOOK_AHEAD);
      const lines = head.subarray(0, head.lastIndexOf(LINE_FEED) + 1);
      const decoder = this.reading.createDecoder(undefined);
      const used = decodeChunk(decoder, lines, false, { rows: [], kinds: [], fault: () => {} });
      // Records that do not end with their lines would make most guesses wrong.
      if (used === 0 || used < lines.length) return [];
      const [file, start] = [content.version, position?.offset ?? 0];
      return Array.from({ length: Math.ceil((file.size - start) / bytes) }, (_, i) => ({
        from: start + i * bytes,
        to: start + (i + 1) * bytes,
        file,
        decoder: stateOf(decoder),
      }));
    });
  }

  guessStart(split: FileSplit, { from, file, decoder }: FileRange): Promise<FilePosition> {
    return this.withFile(split, file, async (content) => {
      const offset = await lineStartFrom(content, from);
      return { version: POSITION_VERSION, offset, checksum: 0, stamp: content.stamp, decoder };
    });
  }

  async *readUpTo(
    { split, position }: ReadContext<FileSplit, FilePosition>,
    { to, file }: FileRange,
  ): AsyncGenerator<SourceBatch<FilePosition>> {
    const { encoding, maxRecordSize } = this.reading;
    const content = await FileContent.open(split.absolutePath, split.id, encoding, file);
    try {
      if (position?.offset === file.size && position.stamp === content.stamp) return yield { rows: [], position };
      const until = Math.max(await lineStartFrom(content, to), position?.offset ?? 0);
      // The one byte more tells a range's end from the file's.
      content.readNoFurtherThan(until + 1);
      let decoder: Decoder | undefined;
      const createDecoder = (resume: Storable | undefined): Decoder => {
        decoder = this.takeDecoder(resume);
        return decoder;
      };
      if (this.counted?.stamp !== content.stamp)
        this.counted = { stamp: content.stamp, place: { offset: 0, line: 1, previousByte: 0 } };
      const complete = this.reading.completer(split);
      let offset = 0;
      for await (const batch of readRecords(content, {
        position,
        until,
        maxRecordSize,
        createDecoder,
        lineCount: this.counted.place,
      })) {
        offset = batch.position?.offset ?? offset;
        yield { ...batch, rows: complete(batch.rows) };
      }
      // One that has used no byte may still be waiting for the file's start.
      if (offset > 0 && offset < file.size) this.idleDecoder = decoder;
    } finally {
      await content.close();
    }
  }

  meets(end: FilePosition, guess: FilePosition): boolean {
    return end.offset === guess.offset && isDeepStrictEqual(end.decoder, guess.decoder);
  }

  join(end: FilePosition, position: FilePosition): FilePosition {
    return { ...position, checksum: joinChecksums(end.checksum, position.checksum, position.offset - end.offset) };
  }

  private takeDecoder(resume: Storable | undefined): Decoder {
    const idle = this.idleDecoder;
    this.idleDecoder = undefined;
    return idle && isDeepStrictEqual(stateOf(idle), resume) ? idle : this.reading.createDecoder(resume);
  }

  private async withFile<T>(
    split: FileSplit,
    file: FileVersion | undefined,
    use: (content: FileContent) => Promise<T>,
  ): Promise<T> {
    const content = await FileContent.open(split.absolutePath, split.id, this.reading.encoding, file);
    try {
      return await use(content);
    } finally {
      await content.close();
    }
  }
}

import { type FileHandle, open } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { DataError } from '@freshet/core';
import { messageOf } from '@freshet/core/internal';
import { errorCode, onDisk, quotePath, stampOf } from '../disk.js';
import { hasGzipName } from '../local-path.js';
import { giveBack, takeBuffer } from './spare-buffers.js';

const CHUNK_SIZE = 256 * 1024;
const GZIP_MAGIC = Buffer.of(0x1f, 0x8b, 0x08);
const OTHER_COMPRESSION = /\.(bz2|xz|zst|lz4|snappy|deflate|zip|7z)$/i;

/** Each chunk is good until the next is asked for. */
export type Chunks = AsyncGenerator<Buffer, void>;

function markedEncoding(head: Buffer): string {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  return head[0] === 0xfe && head[1] === 0xff ? 'utf-16be' : 'utf-8';
}

/** A file as it was at one time. */
export interface FileVersion {
  readonly inode: number;
  readonly size: number;
  readonly stamp: string;
}

/** What a format is to see of an open file: its bytes as far as it then reached, decompressed and in UTF-8. */
export class FileContent {
  /** How far into the file on disk reading has come. */
  diskOffset = 0;
  private end: number;
  private isGzip = false;
  private encoding = 'utf-8';

  private constructor(
    private readonly handle: FileHandle,
    readonly version: FileVersion,
    readonly name: string,
  ) {
    this.end = version.size;
  }

  /** With `earlier`, of a plain file, it is as if that had been open since then: what has been added is left out. */
  static async open(
    path: string,
    name: string,
    encoding: string | undefined,
    earlier?: FileVersion,
  ): Promise<FileContent> {
    const handle = await onDisk('read', name, open(path));
    try {
      const stats = await onDisk('read', name, handle.stat());
      const content = new FileContent(
        handle,
        earlier ?? { inode: stats.ino, size: stats.size, stamp: stampOf(stats) },
        name,
      );
      if (content.version.inode !== stats.ino)
        throw content.unreadable(
          'It was replaced while it was being read. Run the job again once nothing writes to it.',
        );
      if (!earlier) await content.recognise(encoding);
      return content;
    } catch (error) {
      await handle.close();
      throw error;
    }
  }

  /** Equal stamps mean equal content. */
  get stamp(): string {
    return `${this.version.stamp}:${this.encoding}`;
  }

  /** Whether the content is the file's own bytes, so that reading can start anywhere. */
  get isPlain(): boolean {
    return !this.isGzip && this.encoding === 'utf-8';
  }

  /** `start` must be 0 unless the content `isPlain`. */
  chunks(start = 0, chunkSize = CHUNK_SIZE): Chunks {
    const bytes = this.isGzip ? this.decompressed() : this.stored(start, chunkSize);
    return this.encoding === 'utf-8' ? bytes : this.transcoded(bytes);
  }

  /** Of a plain file. There may be fewer. */
  bytesAt(offset: number, length: number): Promise<Buffer> {
    return this.readAt(Buffer.allocUnsafe(length), offset);
  }

  readNoFurtherThan(offset: number): void {
    this.end = Math.min(this.end, offset);
  }

  close(): Promise<void> {
    return this.handle.close();
  }

  private async recognise(encoding: string | undefined): Promise<void> {
    const other = OTHER_COMPRESSION.exec(this.name);
    if (other) throw this.unreadable(`The compression '${other[1]}' is not supported. Unpack the file, or use gzip.`);
    let head = await this.readAt(Buffer.alloc(GZIP_MAGIC.length), 0);
    this.isGzip = head.equals(GZIP_MAGIC);
    if (!this.isGzip && hasGzipName(this.name)) {
      throw this.unreadable('It is named as gzip, but does not start as gzip does. Fetch it again, or rename it.');
    }
    if (this.isGzip && encoding === undefined) {
      head = Buffer.alloc(0);
      for await (const chunk of this.decompressed()) {
        head = Buffer.concat([head, chunk.subarray(0, 2)]);
        if (head.length >= 2) break;
      }
    }
    this.encoding = encoding ?? markedEncoding(head);
  }

  private async readAt(buffer: Buffer, offset: number): Promise<Buffer> {
    const length = Math.min(buffer.length, this.end - offset);
    const { bytesRead } = await onDisk('read', this.name, this.handle.read(buffer, 0, length, offset));
    if (bytesRead > 0 || length === 0) return buffer.subarray(0, bytesRead);
    throw this.unreadable('It was cut short while it was being read. Run the job again once nothing writes to it.');
  }

  /** Two buffers take turns, so that one fills while the other is decoded. */
  private async *stored(start: number, chunkSize: number): Chunks {
    const buffers: Buffer[] = [];
    const readAhead = (turn: number, offset: number): Promise<Buffer> | undefined => {
      if (offset >= this.end) return undefined;
      buffers[turn] ??= takeBuffer(chunkSize, this.end - start);
      const reading = this.readAt(buffers[turn], offset);
      // A failure is met when the chunk is awaited, and is of no interest if it never is.
      reading.catch(() => {});
      return reading;
    };
    let offset = start;
    let reading = readAhead(0, offset);
    try {
      for (let turn = 0; reading; ) {
        const chunk: Buffer = await reading;
        offset += chunk.length;
        turn = 1 - turn;
        reading = readAhead(turn, offset);
        this.diskOffset = Math.max(this.diskOffset, offset);
        yield chunk;
      }
    } finally {
      // One that is still being filled is left to the collector.
      if (!reading) giveBack(buffers);
    }
  }

  private async *decompressed(): Chunks {
    const copies = async function* (chunks: Chunks): Chunks {
      for await (const chunk of chunks) yield Buffer.from(chunk);
    };
    const compressed = Readable.from(copies(this.stored(0, CHUNK_SIZE)), { objectMode: false });
    try {
      // The pipeline hands any failure to its last stream, which throws it here.
      yield* pipeline(compressed, createGunzip({ chunkSize: CHUNK_SIZE }), () => {});
    } catch (error) {
      if (!errorCode(error).startsWith('Z_')) throw error;
      throw this.unreadable(`Its gzip data is cut short or damaged (${messageOf(error)}). Fetch the file again.`);
    }
  }

  private async *transcoded(chunks: Chunks): Chunks {
    const decoder = new TextDecoder(this.encoding, { fatal: true });
    try {
      for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
      yield Buffer.from(decoder.decode());
    } catch (error) {
      if (errorCode(error) !== 'ERR_ENCODING_INVALID_ENCODED_DATA') throw error;
      throw this.unreadable(`It is not valid ${this.encoding}. Set 'source.encoding' to the encoding that it has.`);
    }
  }

  private unreadable(reason: string): DataError {
    return new DataError(`Cannot read ${quotePath(this.name)}. ${reason}`);
  }
}

import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';
import type { Row } from '@freshet/core';
import { hashValue } from '@freshet/core/internal';
import type { BatchSettings } from '../batch-settings.js';
import { BlockWriter, readBlocks } from '../checkpoints/block-file.js';
import { ByteReader } from '../state/byte-reader.js';
import { ByteWriter } from '../state/byte-writer.js';

type SpillSettings = Pick<BatchSettings, 'spillCompression' | 'spillBlockSize'>;

/** Brotli's lowest quality is the fastest compression that Node has. */
const FASTEST = {
  chunkSize: 1 << 16,
  params: { [constants.BROTLI_PARAM_QUALITY]: 0, [constants.BROTLI_PARAM_LGWIN]: 16 },
};
const IN_ONE_PIECE = { chunkSize: 1 << 17 };

/** Rows on disk: written once, then read any number of times. */
export class SpillFile {
  rowCount = 0;
  private readonly file: BlockWriter;
  private pending: ByteWriter | undefined = new ByteWriter();

  constructor(
    path: string,
    private readonly settings: SpillSettings,
  ) {
    this.file = new BlockWriter(path);
  }

  add(row: Row): void {
    const pending = this.pending as ByteWriter;
    pending.value(row);
    this.rowCount++;
    if (pending.length >= this.settings.spillBlockSize) this.write(pending);
  }

  private write(pending: ByteWriter): void {
    const block = pending.written();
    this.file.write(this.settings.spillCompression ? brotliCompressSync(block, FASTEST) : block);
    pending.reset();
  }

  /** Ends the writing, and frees its buffer and file descriptor. */
  seal(): this {
    if (this.pending?.length) this.write(this.pending);
    this.pending = undefined;
    this.file.close();
    return this;
  }

  *batches(): Generator<Row[], void> {
    for (const stored of readBlocks(this.seal().file.path)) {
      const block = this.settings.spillCompression ? brotliDecompressSync(stored, IN_ONE_PIECE) : stored;
      const rows: Row[] = [];
      for (const reader = new ByteReader(block); !reader.atEnd; ) rows.push(reader.value() as Row);
      yield rows;
    }
  }

  remove(): void {
    this.file.close();
    rmSync(this.file.path, { force: true });
  }
}

/** A job's scratch directory, made when it is first needed. */
export class SpillSpace {
  private root: string | undefined;
  private readonly files: Pick<SpillFile, 'remove'>[] = [];

  private prefix = 'freshet-';

  constructor(
    private readonly parent: string,
    private readonly settings: SpillSettings,
  ) {}

  /** Names the directory after a job that only one process can run, and removes any that a killed one left. */
  claim(job: string): void {
    this.prefix = `freshet-${(hashValue(job) >>> 0).toString(16)}${(hashValue([job]) >>> 0).toString(16)}-`;
    const leftovers = existsSync(this.parent)
      ? readdirSync(this.parent).filter((name) => name.startsWith(this.prefix))
      : [];
    for (const name of leftovers) rmSync(join(this.parent, name), { recursive: true, force: true });
  }

  newFile(): SpillFile {
    const file = new SpillFile(join(this.directory(), `rows-${this.files.length}`), this.settings);
    this.files.push(file);
    return file;
  }

  /** It lasts until `remove`. */
  newDirectory(): string {
    return mkdtempSync(join(this.directory(), 'folder-'));
  }

  /** It goes with the files. */
  newStateDirectory(): string {
    const path = this.newDirectory();
    this.files.push({ remove: () => rmSync(path, { recursive: true, force: true }) });
    return path;
  }

  /** Removes what one attempt at the job has left. */
  removeFiles(): void {
    for (const file of this.files.splice(0)) file.remove();
  }

  remove(): void {
    this.removeFiles();
    if (this.root) rmSync(this.root, { recursive: true, force: true });
  }

  private directory(): string {
    mkdirSync(this.parent, { recursive: true });
    this.root ??= mkdtempSync(join(this.parent, this.prefix));
    return this.root;
  }
}

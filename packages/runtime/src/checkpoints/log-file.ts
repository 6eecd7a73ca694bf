import { close, fsync, openSync, write, writeSync } from 'node:fs';
import { promisify } from 'node:util';
import { blockHeader } from './block-file.js';

const [writeAt, syncToDisk] = [promisify(write), promisify(fsync)];
/** Smaller blocks are not worth a thread, and larger ones are rare. */
const [SMALLEST_QUEUED, LARGEST_QUEUED] = [64 << 10, 320 << 10];
const MOST_QUEUED = 64;

/** Appends blocks as `BlockWriter` does, but leaves the writing to other threads for as long as they keep up. */
export class LogFile {
  length = 0;
  private readonly descriptor: number;
  private readonly writes = new Set<Promise<void>>();
  private readonly spareBuffers: Buffer[] = [];
  private failure: { readonly error: unknown } | undefined;
  private closed = false;

  constructor(path: string) {
    this.descriptor = openSync(path, 'w', 0o600);
  }

  /** The block may be overwritten as soon as this returns. */
  write(block: Uint8Array): void {
    const header = blockHeader(block);
    const size = header.length + block.length;
    if (size < SMALLEST_QUEUED || size > LARGEST_QUEUED || this.writes.size >= MOST_QUEUED) {
      this.writeNow(header);
      this.writeNow(block);
      return;
    }
    const buffer = this.spareBuffers.pop() ?? Buffer.allocUnsafeSlow(LARGEST_QUEUED);
    buffer.set(header);
    buffer.set(block, header.length);
    const writing: Promise<void> = this.writeLater(buffer, size, this.length).then(() => {
      this.writes.delete(writing);
      this.spareBuffers.push(buffer);
    });
    this.writes.add(writing);
    this.length += size;
  }

  /** Resolves when the blocks so far are in the file, and if they are to be `durable`, on disk. */
  async flush(durable: boolean): Promise<void> {
    await Promise.all(this.writes);
    if (this.failure) throw this.failure.error;
    if (durable) await syncToDisk(this.descriptor);
  }

  /** Never fails: whatever a checkpoint needs has been flushed. */
  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    await Promise.all(this.writes);
    await new Promise((resolve) => close(this.descriptor, resolve));
  }

  private writeNow(bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length; )
      done += writeSync(this.descriptor, bytes, done, bytes.length - done, this.length + done);
    this.length += bytes.length;
  }

  private async writeLater(buffer: Buffer, size: number, position: number): Promise<void> {
    try {
      for (let done = 0; done < size; )
        done += (await writeAt(this.descriptor, buffer, done, size - done, position + done)).bytesWritten;
    } catch (error) {
      this.failure ??= { error };
    }
  }
}

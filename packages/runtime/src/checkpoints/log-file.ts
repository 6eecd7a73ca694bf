import { close, fsync, openSync, write, writeSync } from 'node:fs';
import { promisify } from 'node:util';
import { blockHeader } from './block-file.js';

const [writeAt, syncToDisk] = [promisify(write), promisify(fsync)];
/** Waking a thread costs, so each write is large. */
const BUFFER_BYTES = 4 << 20;
const MOST_WRITES = 3;

/** Appends blocks as `BlockWriter` does, but leaves the writing to other threads for as long as they keep up. */
export class LogFile {
  length = 0;
  private readonly descriptor: number;
  /** Holds the last `filled` bytes of the log. */
  private buffer: Buffer | undefined;
  private filled = 0;
  private readonly spareBuffers: Buffer[] = [];
  private readonly writes = new Set<Promise<void>>();
  private failure: { readonly error: unknown } | undefined;
  private closed = false;

  constructor(path: string) {
    this.descriptor = openSync(path, 'w', 0o600);
  }

  /** The block may be overwritten as soon as this returns. */
  write(block: Buffer): void {
    for (const bytes of [blockHeader(block), block]) {
      for (let done = 0; done < bytes.length; ) {
        this.buffer ??= this.spareBuffers.pop() ?? Buffer.allocUnsafeSlow(BUFFER_BYTES);
        const copied = bytes.copy(this.buffer, this.filled, done);
        done += copied;
        this.filled += copied;
        this.length += copied;
        if (this.filled === BUFFER_BYTES) this.send();
      }
    }
  }

  /** Resolves when the blocks so far are in the file, and if they are to be `durable`, on disk. */
  async flush(durable: boolean): Promise<void> {
    this.send();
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

  private send(): void {
    const { buffer, filled } = this;
    if (!buffer || filled === 0) return;
    const position = this.length - filled;
    if (this.writes.size >= MOST_WRITES) {
      for (let done = 0; done < filled; )
        done += writeSync(this.descriptor, buffer, done, filled - done, position + done);
    } else {
      const writing: Promise<void> = this.writeLater(buffer, filled, position).then(() => {
        this.writes.delete(writing);
        this.spareBuffers.push(buffer);
      });
      this.writes.add(writing);
      this.buffer = undefined;
    }
    this.filled = 0;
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

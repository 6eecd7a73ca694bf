import type { Chunks } from './file-content.js';

const NO_BYTES: Buffer = Buffer.alloc(0);

/** The bytes of a stream that have been read and not yet used. Only those around the end of a chunk are copied. */
export class ByteQueue {
  /** Holds the queue's first bytes, from `start` to `end`, while they span chunks. */
  private seam = NO_BYTES;
  private start = 0;
  private end = 0;
  /** The latest chunk, whose bytes from `taken` on follow those of the seam. */
  private chunk = NO_BYTES;
  private taken = 0;
  private ended = false;

  constructor(private readonly chunks: Chunks) {}

  /** The next `count` bytes, or all that are left, and whether the stream ends with them. Good until the next call. */
  async peek(count: number): Promise<{ bytes: Buffer; last: boolean }> {
    if (this.end - this.start <= this.taken) {
      this.taken -= this.end - this.start;
      this.start = this.end = 0;
    }
    while (this.length <= count && !this.ended) {
      this.copyToSeam(this.chunk.length - this.taken);
      const next = await this.chunks.next();
      this.ended = next.done === true;
      this.chunk = next.value ?? NO_BYTES;
      this.taken = 0;
    }
    const size = Math.min(count, this.length);
    const last = size === this.length;
    if (this.start === this.end) return { bytes: this.chunk.subarray(this.taken, this.taken + size), last };
    this.copyToSeam(size - (this.end - this.start));
    return { bytes: this.seam.subarray(this.start, this.start + size), last };
  }

  drop(count: number): void {
    const ofSeam = Math.min(count, this.end - this.start);
    this.start += ofSeam;
    this.taken += count - ofSeam;
  }

  /** Passes the next `count` bytes to `visit`, piece by piece. False if there are fewer. */
  async consume(count: number, visit: (bytes: Buffer) => void): Promise<boolean> {
    for (let left = count; left > 0; ) {
      const { bytes } = await this.peek(Math.min(left, 64 * 1024));
      if (bytes.length === 0) return false;
      visit(bytes);
      this.drop(bytes.length);
      left -= bytes.length;
    }
    return true;
  }

  async close(): Promise<void> {
    await this.chunks.return();
  }

  private get length(): number {
    return this.end - this.start + this.chunk.length - this.taken;
  }

  private copyToSeam(count: number): void {
    if (count <= 0) return;
    if (this.end + count > this.seam.length) {
      const needed = this.end - this.start + count;
      const target = needed > this.seam.length ? Buffer.allocUnsafe(Math.ceil(needed * 1.5)) : this.seam;
      this.end = this.seam.copy(target, 0, this.start, this.end);
      this.start = 0;
      this.seam = target;
    }
    this.end += this.chunk.copy(this.seam, this.end, this.taken, this.taken + count);
    this.taken += count;
  }
}

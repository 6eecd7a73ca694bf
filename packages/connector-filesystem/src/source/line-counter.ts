import { ByteQueue } from './byte-queue.js';
import type { FileContent } from './file-content.js';

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;

export interface LinePlace {
  offset: number;
  line: number;
  previousByte: number;
}

/**
 * Finds the lines of offsets that come in rising order. It reads the content a second time, only as far as it is
 * asked to: a clean file pays nothing, and one full of faults pays one more pass.
 */
export class LineCounter {
  private queue: ByteQueue | undefined;
  private offset = 0;
  private line = 1;
  private previousByte = 0;

  /** `furthest` is shared by the counters of one plain file: each starts there if it can, and moves it on. */
  constructor(
    private readonly content: FileContent,
    private readonly furthest?: LinePlace,
  ) {}

  async lineAt(offset: number): Promise<number> {
    const { furthest } = this;
    if (!this.queue && furthest && furthest.offset <= offset) Object.assign(this, furthest);
    this.queue ??= new ByteQueue(this.content.chunks(this.offset));
    await this.queue.consume(offset - this.offset, (bytes) => this.count(bytes));
    if (furthest) Object.assign(furthest, { offset: this.offset, line: this.line, previousByte: this.previousByte });
    return this.line;
  }

  async close(): Promise<void> {
    await this.queue?.close();
  }

  /** LF, CR and CRLF each end one line. */
  private count(bytes: Buffer): void {
    let { line, previousByte } = this;
    for (let i = 0; i < bytes.length; i++) {
      const byte = bytes[i];
      if (byte === CARRIAGE_RETURN || (byte === LINE_FEED && previousByte !== CARRIAGE_RETURN)) line++;
      previousByte = byte;
    }
    this.line = line;
    this.previousByte = previousByte;
    this.offset += bytes.length;
  }
}

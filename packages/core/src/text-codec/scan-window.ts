import { isAscii, isUtf8 } from 'node:buffer';
import { Address, wasmMemory } from '../wasm/memory.js';

// Small enough to stay in the processor's cache, and for its text to be an ordinary young object.
export const WINDOW_SIZE = 64 * 1024;
const PADDING = 32;
const LINE_FEED = 0x0a;
const HIGH_BITS = 0x80808080 | 0;
const LONGEST_CHARACTER = 4;

/**
 * A copy of part of the input, for generated code to scan. The copy pays for itself: the compiler knows where this one
 * buffer lies, and as a line feed and zeros follow the data, loops can read four bytes at a time and need no end test.
 * It lies in WebAssembly's memory, if there is any, so that both kinds of code scan the same copy.
 */
export class ScanWindow {
  readonly bytes = Buffer.from(
    wasmMemory()?.buffer ?? new ArrayBuffer(WINDOW_SIZE + PADDING),
    Address.window,
    WINDOW_SIZE + PADDING,
  );
  readonly view = new DataView(this.bytes.buffer, Address.window, this.bytes.length);
  length = 0;
  /** Where the last scan stopped: a scanner's second result. */
  at = 0;
  isAscii = true;
  isUtf8 = true;
  private latin1 = '';
  /** How many more strings to make one by one, before substrings of the whole window's text pay. */
  private directTexts = 0;

  load(source: Buffer, start: number): void {
    const end = windowEnd(source, start);
    const part = end - start === source.length ? source : source.subarray(start, end);
    this.bytes.set(part);
    this.length = part.length | 0;
    this.view.setInt32(this.length, LINE_FEED, true);
    this.view.setInt32(this.length + 4, 0);
    this.isAscii = isAscii(part);
    this.isUtf8 = this.isAscii || isUtf8(part);
    this.latin1 = '';
    this.directTexts = this.length >> 11;
  }

  /** The text of some bytes. It may be a view of the whole window's text: see `detach`. */
  text(start: number, end: number): string {
    if (!this.isAscii && !this.isAsciiBetween(start, end)) return this.bytes.toString('utf8', start, end);
    if (this.latin1.length === 0) {
      if (this.directTexts-- > 0) return this.bytes.toString('latin1', start, end);
      this.latin1 = this.bytes.toString('latin1', 0, this.length);
    }
    return this.latin1.substring(start, end);
  }

  private isAsciiBetween(start: number, end: number): boolean {
    let bits = 0;
    let at = start;
    for (; at + 4 <= end; at += 4) bits |= this.view.getInt32(at, true);
    for (; at < end; at++) bits |= this.bytes[at];
    return (bits & HIGH_BITS) === 0;
  }
}

function windowEnd(source: Buffer, start: number): number {
  let end = Math.min(source.length, start + WINDOW_SIZE);
  // Each new place at which a record is cut off would make V8 throw the scanner's optimized code away.
  const lineFeed = end < source.length ? source.subarray(start, end).lastIndexOf(LINE_FEED) : -1;
  if (lineFeed >= 0) return start + lineFeed + 1;
  // A character that is cut in two would make the whole window invalid.
  for (let left = LONGEST_CHARACTER; left > 0 && end > start && source[end - 1] >= 0x80; left--) {
    if (source[--end] >= 0xc0) break;
  }
  return end;
}

let shared: ScanWindow | undefined;

/** The thread's one window. Decoders are synchronous, and each loads it afresh in every call. */
export function scanWindow(): ScanWindow {
  shared ??= new ScanWindow();
  return shared;
}

/** The length of the UTF-8 byte-order mark at the start, 0 without one, or -1 if only more bytes can tell. */
export function byteOrderMarkLength(bytes: Buffer, last: boolean): number {
  const mark = [0xef, 0xbb, 0xbf];
  if (mark.some((byte, i) => i < bytes.length && bytes[i] !== byte)) return 0;
  if (bytes.length >= mark.length) return mark.length;
  return last ? 0 : -1;
}

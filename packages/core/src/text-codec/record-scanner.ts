import { isUtf8 } from 'node:buffer';
import type { CodeBuilder } from '../code-builder.js';
import { arrayOf } from '../values/detach.js';
import type { Row } from '../values/value.js';
import { wasmMemory } from '../wasm/memory.js';
import type { RunReader } from './runs/run-reader.js';
import { scanWindow, WINDOW_SIZE } from './scan-window.js';

/**
 * Generated code that reads the record at a place in the scan window, and leaves its end in `window.at`.
 * It gives undefined for any record that it is not sure of, and the format's general parser then decides.
 */
export type ScanRecord = (start: number) => Row | undefined;

let compiled = 0;

/** Builds a scanner from a function body that sees the window as `window`, its `bytes` and `view`, and `rowOf`. */
export function compileScanner<T = ScanRecord>(code: CodeBuilder, body: string): T {
  // V8 shares one compilation among equal texts, and then no longer treats the bound values as constants.
  return code.build<T>(`// ${compiled++}
    const window = ${code.bind(scanWindow())}, bytes = window.bytes, view = window.view;
    const rowOf = ${code.bind(arrayOf)};
    ${body}`);
}

/** Below this, as with most messages, reading in runs does not repay compiling its code. */
const SHORTEST_FOR_RUNS = 16 * 1024;

/** Gives the reader of runs for bytes that are worth one. It is generated when the first such bytes come. */
export type Runs = (source: Buffer) => RunReader | undefined;

export function lazyRuns(generate: () => RunReader | undefined): Runs {
  let reader: RunReader | undefined;
  let isGenerated = false;
  return (source) => {
    if (source.length < SHORTEST_FOR_RUNS) return undefined;
    if (!isGenerated && wasmMemory() !== null) reader = generate();
    isGenerated = true;
    return reader;
  };
}

/** Moves the scan window over the bytes of one call to a decoder. */
export class RecordScanner {
  /** Where the record that `read` last gave ends. */
  end = 0;
  private readonly window = scanWindow();
  private offset = -WINDOW_SIZE;

  constructor(readonly source: Buffer) {}

  /** The record at `start`, if it is an ordinary one. Its end may be the end of the source, with more to come. */
  read(scan: ScanRecord, start: number): Row | undefined {
    const { window } = this;
    if (this.offset < 0 || start - this.offset >= window.length) this.moveTo(start);
    // `| 0` keeps V8 from doing the scanner's arithmetic on places in floating point.
    const at = (start - this.offset) | 0;
    const row = scan(at);
    if (row !== undefined) {
      this.end = (this.offset + window.at) | 0;
      const isWhole = window.at < window.length || this.offset + window.length === this.source.length;
      if (isWhole && (window.isUtf8 || isUtf8(this.source.subarray(start, this.end)))) return row;
    }
    if (at < WINDOW_SIZE / 2 || this.offset + WINDOW_SIZE >= this.source.length) return undefined;
    this.moveTo(start);
    return this.read(scan, start);
  }

  /** Adds the rows of the plain records from `start` on, if there are any, and gives the end of the last. */
  readRun(reader: RunReader, start: number, rows: Row[], mode = 0): number {
    const { window } = this;
    if (this.offset < 0 || start - this.offset >= window.length) this.moveTo(start);
    return window.isUtf8 ? this.offset + reader.read(start - this.offset, rows, mode) : start;
  }

  private moveTo(start: number): void {
    this.offset = start | 0;
    this.window.load(this.source, start);
  }
}

/** Code that tests whether the window holds `expected` at the place `at`. */
export function matchBytesCode(at: string, expected: Buffer): string {
  const tests: string[] = [];
  let i = 0;
  for (; i + 4 <= expected.length; i += 4) {
    tests.push(`view.getInt32(${at} + ${i}, true) === ${expected.readInt32LE(i)}`);
  }
  for (; i < expected.length; i++) tests.push(`bytes[${at} + ${i}] === ${expected[i]}`);
  return `(${tests.join(' && ') || 'true'})`;
}

/** V8 is slow to optimize a long function, or refuses to. Beyond this many values, those of a type share their code. */
export const MOST_INLINE_VALUES = 32;

/** The functions of a scanner that read one value each. They give undefined to give up, and leave the end in `window.at`. */
export class ValueFunctions {
  readonly definitions: string[] = [];
  private readonly names = new Map<string, string>();

  constructor(private readonly code: CodeBuilder) {}

  /** Statements that read into `target` by the function for `key`, which `body` makes if it is new. */
  call(key: unknown, target: string, body: () => string): string {
    const id = JSON.stringify(key);
    let name = this.names.get(id);
    if (name === undefined) {
      name = this.code.name('readValue');
      this.names.set(id, name);
      this.definitions.push(`function ${name}(at) { let value; ${body()} window.at = at; return value; }`);
    }
    return `${target} = ${name}(at); if (${target} === undefined) return; at = window.at;`;
  }
}

import type { DecodeOutput, Decoder, Row, Storable } from '@freshet/core';
import {
  byteOrderMarkLength,
  deliverRecord,
  encodingProblem,
  type FaultPolicy,
  type RecordProblem,
  RecordScanner,
  type Runs,
  type ScanRecord,
} from '@freshet/core/internal';
import type { RowConverter } from './convert-tree.js';
import { brokenRecordEnd } from './recovery.js';
import { afterSpace, CLOSE_BRACE, CLOSE_BRACKET, COMMA, LINE_FEED, OPEN_BRACE, OPEN_BRACKET } from './syntax.js';
import { JsonSyntaxProblem, parseTree } from './tree.js';

export interface ReadPlan {
  readonly toRow: RowConverter;
  readonly scan: ScanRecord | undefined;
  readonly runs?: Runs;
  readonly policy: FaultPolicy;
}

/** Where the decoder is in an array of records, or null outside one. */
type Place = null | 'after-bracket' | 'after-record' | 'after-comma';

const NEEDS_MORE = -1;

/** Reads objects, and arrays of objects, however they are spread over lines. It holds one object at a time. */
export class JsonDecoder implements Decoder {
  private place: Place;
  private isAtStart: boolean;

  constructor(
    private readonly plan: ReadPlan,
    resume: Storable | undefined,
  ) {
    this.place = (resume ?? null) as Place;
    this.isAtStart = resume === undefined;
  }

  state(): Storable {
    return this.place;
  }

  decodeMessage(bytes: Buffer, output: DecodeOutput): void {
    this.isAtStart = true;
    this.decodeChunk(bytes, true, output);
  }

  decodeChunk(bytes: Buffer, last: boolean, output: DecodeOutput): number {
    let at = this.isAtStart ? byteOrderMarkLength(bytes, last) : 0;
    if (at < 0) return 0;
    const scanner = new RecordScanner(bytes);
    // A last line that is plainly unfinished is left for the next call, unless it is the only one.
    const mayBeWhole = last || bytes.at(-1) === CLOSE_BRACE || bytes.at(-1) === CLOSE_BRACKET;
    const limit = (mayBeWhole ? 0 : bytes.lastIndexOf(LINE_FEED) + 1) || bytes.length;
    for (at = afterSpace(bytes, at); at < limit; at = afterSpace(bytes, at)) {
      if (this.takePunctuation(bytes[at])) {
        at++;
      } else if (this.place === 'after-record') {
        this.leaveArray("expected ',' or ']' after a record of an array", at, output);
      } else {
        const scanned = this.scanRecords(scanner, at, limit, output.rows);
        const end = scanned > at ? scanned : this.parseRecord(bytes, at, last, output);
        if (end === NEEDS_MORE) break;
        if (this.place !== null) this.place = 'after-record';
        at = end;
      }
    }
    if (last && this.place !== null)
      this.leaveArray("an array of records lacks its ']', so it may be cut off", at, output);
    if (at > 0) this.isAtStart = false;
    return at;
  }

  private takePunctuation(byte: number): boolean {
    const { place } = this;
    if (place === null) {
      if (byte === OPEN_BRACKET) this.place = 'after-bracket';
    } else if (byte === CLOSE_BRACKET && place !== 'after-comma') this.place = null;
    else if (byte === COMMA && place === 'after-record') this.place = 'after-comma';
    return this.place !== place;
  }

  private leaveArray(reason: string, at: number, output: DecodeOutput): void {
    this.place = null;
    deliverRecord({ start: at, end: at, problems: [syntaxProblem(reason)] }, this.plan.policy, output);
  }

  /** Reads ordinary records for as long as they follow one another, and gives the end of the last. */
  private scanRecords(scanner: RecordScanner, start: number, limit: number, rows: Row[]): number {
    const { scan } = this.plan;
    const bytes = scanner.source;
    const runs = scan && this.plan.runs?.(bytes);
    let end = start;
    for (let at = start; scan !== undefined && at < limit && bytes[at] === OPEN_BRACE; at = afterSpace(bytes, end)) {
      const runEnd = runs === undefined ? at : scanner.readRun(runs, at, rows, this.place === null ? 0 : 1);
      if (runEnd > at) end = runEnd;
      else {
        const row = scanner.read(scan, at);
        if (row === undefined) break;
        // V8 inlines this, but not `push` on an array that started empty.
        rows[rows.length] = row;
        end = scanner.end;
      }
      if (this.place !== null) break;
    }
    return end;
  }

  /** Gives the record's end. */
  private parseRecord(bytes: Buffer, start: number, last: boolean, output: DecodeOutput): number {
    const parsed = parseTree(bytes, start);
    const isBroken = parsed instanceof JsonSyntaxProblem;
    if (isBroken && parsed.at >= bytes.length && !last) return NEEDS_MORE;
    const isObject = !isBroken && parsed.tree instanceof Map;
    const end = isObject ? parsed.end : brokenRecordEnd(bytes, start, this.place !== null);
    if (!isObject && end >= bytes.length && !last) return NEEDS_MORE;
    const problem = encodingProblem(bytes, start, end) ?? (isBroken ? syntaxProblem(parsed.reason) : undefined);
    const problems = problem ? [problem] : [];
    const row = isBroken || problem ? undefined : this.plan.toRow(parsed.tree, problems);
    deliverRecord({ start, end, row, problems }, this.plan.policy, output);
    return end;
  }
}

function syntaxProblem(reason: string): RecordProblem {
  return { reason: `This is not valid JSON: ${reason}. Correct the record.`, isFatal: true };
}

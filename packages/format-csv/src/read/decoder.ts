import { type DecodeOutput, type Decoder, type Storable, ValidationError } from '@freshet/core';
import {
  byteOrderMarkLength,
  deliverRecord,
  encodingProblem,
  type FaultPolicy,
  type RecordProblem,
  RecordScanner,
} from '@freshet/core/internal';
import { type Dialect, keyOf } from '../dialect.js';
import { unescapeFormula } from '../spelling/formulas.js';
import { looksLikeHeader, matchHeader } from './header.js';
import type { Positions, ReadPlan, ReadPlans } from './read-plan.js';
import { afterLastLineBreak, afterLineBreak, afterLines, isBlank, type Line } from './tokenizer.js';

/** What is known of a file's first record: that it is yet to come, or is a header that does not fit, or its positions. */
type Heading = 'awaited' | 'unusable' | Positions;

export class CsvDecoder implements Decoder {
  readonly state?: () => Storable;
  private readonly dialect: Dialect;
  private readonly policy: FaultPolicy;
  private plan: ReadPlan;
  private isAtStart: boolean;
  /** Null once the columns are known to be in the table's order. */
  private heading: Heading | null;

  constructor(
    private readonly plans: ReadPlans,
    resume: Storable | undefined,
  ) {
    const { dialect } = plans;
    this.dialect = dialect;
    const tolerance = dialect.isOld ? 'skip-record' : 'null-fields';
    this.policy = {
      tolerance: dialect.ignoreParseErrors ? tolerance : undefined,
      option: `${dialect.keyPrefix}ignore-parse-errors`,
    };
    if (dialect.header && resume === null) {
      throw new ValidationError(`With ${keyOf(dialect, 'header')}, a file must be read from its start.`);
    }
    this.isAtStart = resume === undefined;
    this.heading = this.isAtStart && dialect.framing === 'stream' ? 'awaited' : ((resume ?? null) as Heading | null);
    this.plan = this.heading && typeof this.heading === 'object' ? plans.at(this.heading) : plans.inOrder();
    if (dialect.header || dialect.ignoreFirstLine) this.state = () => this.heading;
  }

  decodeMessage(bytes: Buffer, output: DecodeOutput): void {
    const { terminator } = this.dialect;
    const isEmpty = bytes.length === 0 || (bytes.length === terminator.length && bytes.toString() === terminator);
    if (isEmpty && this.plans.layout.length === 1) {
      // This is how a lone empty field is written.
      this.readLine({ cells: [{ text: '', isProtected: false }], end: 0, next: bytes.length }, bytes, 0, output);
      return;
    }
    this.isAtStart = true;
    this.decodeChunk(bytes, true, output);
  }

  decodeChunk(bytes: Buffer, last: boolean, output: DecodeOutput): number {
    let at = this.isAtStart ? byteOrderMarkLength(bytes, last) : 0;
    if (this.isAtStart && at >= 0) at = afterLines(bytes, at, this.dialect, last);
    if (at < 0) return 0;
    const scanner = new RecordScanner(bytes);
    // No record that starts after the last line break is whole.
    const limit = last || this.dialect.customLineDelimiter ? bytes.length : afterLastLineBreak(bytes);
    while (at < limit) {
      if (typeof this.heading !== 'string') at = this.scanRecords(scanner, at, limit, last, output);
      const line = at < limit ? this.plan.tokenizer.read(bytes, at, last) : undefined;
      if (line === undefined) break;
      if (line.cells || line.error) this.readLine(line, bytes, at, output);
      at = line.next;
    }
    if (at > 0) this.isAtStart = false;
    return at;
  }

  /** Reads ordinary records for as long as they last. */
  private scanRecords(
    scanner: RecordScanner,
    start: number,
    limit: number,
    last: boolean,
    output: DecodeOutput,
  ): number {
    const { scan } = this.plan;
    const { rows } = output;
    const runs = scan && this.plan.runs(scanner.source);
    let at = start;
    while (scan !== undefined && at < limit) {
      const runEnd = runs === undefined ? at : scanner.readRun(runs, at, rows);
      if (runEnd > at) {
        at = runEnd;
        continue;
      }
      const row = scanner.read(scan, at);
      if (row === undefined) break;
      const next = afterLineBreak(scanner.source, scanner.end, last);
      if (next < 0) break;
      // V8 inlines this, but not `push` on an array that started empty.
      rows[rows.length] = row;
      at = next;
    }
    return at;
  }

  private readLine({ cells = [], error, end }: Line, bytes: Buffer, start: number, output: DecodeOutput): void {
    const { dialect, plans } = this;
    if (dialect.skipEmptyRows && cells.length > 1 && cells.every(isBlank)) return;
    if (this.heading === 'unusable') {
      // A job that sets bad records aside goes on after the header, and must not lose what follows it.
      output.fault({ start, end, reason: "The file's header does not fit the table. Correct the header." });
      return;
    }
    const isFirst = this.heading === 'awaited';
    if (isFirst) this.heading = null;
    const broken = error ? { reason: error, isFatal: true } : encodingProblem(bytes, start, end);
    if (isFirst && dialect.ignoreFirstLine && !error) return;
    if (isFirst && dialect.header) {
      const match =
        broken?.reason ??
        matchHeader(
          cells.map(({ text }) => (dialect.escapeFormulas ? unescapeFormula(text) : text)),
          plans.layout,
          dialect,
        );
      this.heading = typeof match === 'string' ? 'unusable' : match;
      // Never tolerated: no record of the file could be read.
      if (typeof match === 'string') output.fault({ start, end, reason: match });
      else this.plan = plans.at(match);
      return;
    }
    const problems: RecordProblem[] = broken ? [broken] : [];
    const row = broken ? undefined : this.plan.toRow(cells, problems);
    if (isFirst && !broken && dialect.header === undefined && looksLikeHeader(cells, plans.layout, dialect)) {
      this.noteHeader(problems);
    }
    deliverRecord({ start, end, row, problems }, this.policy, output);
  }

  private noteHeader(problems: RecordProblem[]): void {
    const advice = `The line looks like a header. If it is one, set ${keyOf(this.dialect, 'header')} = 'true'; if it is data, 'false'.`;
    // With parse errors ignored, Flink makes a row of a header, and so does this.
    if (problems.length === 0 && this.policy.tolerance === undefined) problems.push({ reason: advice });
    else
      for (const [i, problem] of problems.entries())
        problems[i] = { ...problem, reason: `${advice} ${problem.reason}` };
  }
}

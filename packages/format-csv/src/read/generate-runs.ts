import {
  isNumeric,
  isString,
  quietConverter,
  type RecordScan,
  type RunReader,
  Tape,
  translationOf,
  wasm,
} from '@freshet/core/internal';
import type { Dialect } from '../dialect.js';
import {
  BLOCK_SIZE,
  blockFunction,
  fieldEndFunction,
  HAS_DOUBLED_QUOTE,
  isLineBreak,
  type Marks,
} from './field-functions.js';
import { generateValueReader } from './generate-scanner.js';
import type { Column } from './read-plan.js';
import { CARRIAGE_RETURN, LINE_FEED } from './tokenizer.js';

const { above, add, advance, and, block, differ, equal, holds, isByte, jump, less, load8, local, loop } = wasm;
const { lowestBit, not, or, select, set, shiftLeft, subtract, toI64, when } = wasm;

const APOSTROPHE = 0x27;
const MOST_UNROLLED = 8;

/** Generates the reader for runs of the records that the scanner takes, in dialects with a one-byte delimiter. */
export function generateRunReader(dialect: Dialect, columns: readonly Column[], width: number): RunReader | undefined {
  if (Buffer.byteLength(dialect.fieldDelimiter) > 1 || dialect.trimSpaces) return undefined;
  const tape = new Tape();
  const fields = new Map(columns.map((column) => [column.position, { column, slot: tape.newSlot() }]));
  const values = [...fields.values()].map(({ column, slot }) =>
    tape.valueCode(column.type, slot, () => generateValueReader(dialect, column)),
  );
  return tape.compile(
    (scan) => new RunGenerator(dialect, tape, scan).record(fields, width),
    values.join('\n'),
    `rowOf(${columns.map(({ position }) => `value${fields.get(position)?.slot}`).join(', ')})`,
  );
}

interface ReadField {
  readonly column: Column;
  readonly slot: number;
}

class RunGenerator {
  private readonly marks: Marks;
  private readonly stopsInBlock: wasm.Func;
  private readonly fieldEnd: wasm.Func;
  /** A bit for each mark from `at` on, in the block that starts at `base`. */
  private readonly stops = local('i64');
  private readonly base = local();
  /** Where the last field starts, and the bounds of its text. `end` is negative if the text has a doubled quote. */
  private readonly from = local();
  private readonly start = local();
  private readonly end = local();

  constructor(
    private readonly dialect: Dialect,
    private readonly tape: Tape,
    private readonly scan: RecordScan,
  ) {
    this.marks = {
      delimiter: dialect.fieldDelimiter.charCodeAt(0),
      quote: dialect.quote?.charCodeAt(0),
      escape: dialect.escape?.charCodeAt(0),
    };
    this.stopsInBlock = blockFunction(this.marks);
    this.fieldEnd = fieldEndFunction(this.marks);
  }

  record(fields: ReadonlyMap<number, ReadField>, width: number): wasm.Statement {
    const { at, giveUp } = this.scan;
    const { commentPrefix, skipEmptyRows } = this.dialect;
    const steps: wasm.Statement[] = [];
    let position = 0;
    for (const next of new Set([...fields.keys(), width - 1].sort((a, b) => a - b))) {
      const field = fields.get(next);
      const isLast = next === width - 1;
      steps.push(this.skip(next - position), this.bounds(isLast), field ? this.value(field) : false);
      if (!isLast) steps.push(advance(at));
      position = next + 1;
    }
    return [
      commentPrefix ? jump(giveUp, holds(at, Buffer.from(commentPrefix))) : false,
      width === 1 && jump(giveUp, less(load8(at), 0x21)),
      skipEmptyRows && this.refuseBlankRow(),
      set(this.base, at),
      set(this.stops, this.stopsInBlock(at)),
      steps,
      this.recordEnd(),
    ];
  }

  private refuseBlankRow(): wasm.Statement {
    const { end, marks, scan } = this;
    const fillers = [0x20, 0x09, marks.quote ?? 0x20].map((byte) => isByte(end, byte));
    return [
      set(end, scan.at),
      loop((exit) => [jump(exit, not(or(isByte(end, marks.delimiter), ...fillers))), advance(end)]),
      jump(scan.giveUp, less(load8(end), 0x20)),
    ];
  }

  /** Moves `at` from the end of the last field past the line break, which must be whole in the window. */
  private recordEnd(): wasm.Statement {
    const { at, length, giveUp } = this.scan;
    const { ignoreExtraFields, allowTrailingDelimiter } = this.dialect;
    const isAtDelimiter = isByte(at, this.marks.delimiter);
    return [
      ignoreExtraFields
        ? loop((exit) => [jump(exit, not(isAtDelimiter)), advance(at), this.bounds(true)])
        : allowTrailingDelimiter && when(isAtDelimiter, advance(at)),
      when(
        not(isByte(at, LINE_FEED)),
        jump(giveUp, not(and(isByte(at, CARRIAGE_RETURN), less(add(at, 1), length)))),
        advance(at, isByte(at, LINE_FEED, 1)),
      ),
      jump(giveUp, not(less(at, length))),
      advance(at),
    ];
  }

  private skip(count: number): wasm.Statement {
    const one = [this.bounds(false), advance(this.scan.at)];
    if (count <= MOST_UNROLLED) return Array.from({ length: count }, () => one);
    const left = local();
    return [set(left, count), loop((exit) => [one, advance(left, -1), jump(exit, not(left))])];
  }

  /** Moves `at` to the delimiter after a field or, if the field `mayEndLine`, to whatever follows it. */
  private bounds(mayEndLine: boolean): wasm.Statement {
    const { stops, base, from, start, end, marks } = this;
    const { at, length, giveUp } = this.scan;
    const isAtDelimiter = isByte(at, marks.delimiter);
    const passed = subtract(at, base);
    const afterQuoteOrEscape = [
      set(end, this.fieldEnd(from, length)),
      jump(giveUp, less(end, 0)),
      set(at, and(end, HAS_DOUBLED_QUOTE - 1)),
      !mayEndLine && jump(giveUp, not(isAtDelimiter)),
      marks.quote !== undefined &&
        when(isByte(from, marks.quote), advance(start), set(end, select(equal(end, at), subtract(at, 1), -2))),
      set(stops, and(stops, shiftLeft(-2n, toI64(passed)))),
      when(above(passed, BLOCK_SIZE - 1), set(stops, 0n), set(base, add(at, 1 - BLOCK_SIZE))),
    ];
    return [
      set(from, at),
      set(start, at),
      loop((exit) => [jump(exit, differ(stops, 0n)), advance(base, BLOCK_SIZE), set(stops, this.stopsInBlock(base))]),
      set(at, add(base, lowestBit(stops))),
      set(stops, and(stops, subtract(stops, 1n))),
      set(end, at),
      when(not(mayEndLine ? or(isAtDelimiter, isLineBreak(at)) : isAtDelimiter), afterQuoteOrEscape),
    ];
  }

  private value({ column, slot }: ReadField): wasm.Statement {
    const { dialect, tape, from, start, end } = this;
    const { type } = column;
    const { nullLiteral } = dialect;
    const isSpeltOtherwise = isNumeric(type)
      ? dialect.decimalSeparator === ',' && ['DECIMAL', 'FLOAT', 'DOUBLE'].includes(type.kind)
      : translationOf(type, dialect) !== undefined;
    const read = isSpeltOtherwise ? undefined : tape.readScalar(type, slot, start);
    const isText = (text: string): wasm.Expr => {
      const hasLength = equal(subtract(end, start), Buffer.byteLength(text));
      return text === '' ? hasLength : and(hasLength, holds(start, Buffer.from(text)));
    };
    const isNull = (text: string): boolean =>
      column.nullable && quietConverter(column.convert)({ text, isProtected: false }) === null;
    const specialTexts = [...(!isString(type) || dialect.emptyStringAsNull ? [''] : []), ...[nullLiteral ?? []].flat()];
    return block((done) => [
      block((unusual) => [
        specialTexts.map((text) =>
          when(isText(text), isNull(text) && when(equal(from, start), tape.storeNull(slot), jump(done)), jump(unusual)),
        ),
        read !== undefined && jump(done, equal(read, end)),
        isString(type) &&
          !isSpeltOtherwise && [
            jump(unusual, less(end, 0)),
            dialect.escapeFormulas && jump(unusual, isByte(start, APOSTROPHE)),
            tape.storeString(slot, start, end),
            jump(done),
          ],
      ]),
      tape.defer(slot, from),
    ]);
  }
}

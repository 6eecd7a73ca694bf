import { CodeBuilder } from '../../code-builder.js';
import { type DataType, isInteger, isString } from '../../types/data-type.js';
import { INTEGER_RANGES } from '../../values/exact.js';
import type { Row, Value } from '../../values/value.js';
import * as wasm from '../../wasm/instructions.js';
import { Address, compileWasm } from '../../wasm/memory.js';
import { compileScanner } from '../record-scanner.js';
import { scanWindow } from '../scan-window.js';
import { readBoolean, readDate, readDecimal, readDouble, readInteger, readTimestamp } from './read-values.js';
import { RunReader } from './run-reader.js';
import { LONGEST_IN_TABLE, readShortString, StringTable } from './string-table.js';

const { above, add, advance, block, equal, func, give, jump, local, loop, store, subtract, when } = wasm;

const TAPE_SIZE = Address.stringIndex - Address.tape;
const SLOT_SIZE = 8;
/** With more, the code that makes a row would be too long for V8 to optimize. */
const MOST_SLOTS = 128;
// Marks in a slot's upper half. No integer, place or finite double reaches them.
const NULL = 0x7ff80000;
const DEFERRED = NULL + 1;
const MOST_INT = 0x7fffffff;
const MOST_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** Reads the value at a place in the scan window, in any spelling, or gives undefined to give its record up. */
export type ReadValue = (at: number) => Value | undefined;

let stringTable: StringTable | undefined;

/**
 * Generates both halves of a `RunReader`. WebAssembly checks records, and leaves each value in a slot of the tape:
 * converted, as the bounds of a string, or deferred. JavaScript makes rows of the slots, and reads what was deferred.
 */
export class Tape {
  /** The address of the slots of the record that is being scanned. */
  readonly record = local();
  private readonly code = new CodeBuilder();
  private readonly table: StringTable;
  private readonly deferrals = { count: 0 };
  /** The first slot holds the record's end. */
  private size = SLOT_SIZE;

  constructor() {
    stringTable ??= new StringTable(scanWindow().bytes.buffer);
    this.table = stringTable;
  }

  newSlot(): number {
    this.size += SLOT_SIZE;
    return this.size - SLOT_SIZE;
  }

  storeNull(slot: number): wasm.Statement {
    return store(this.record, slot + 4, NULL);
  }

  /** Leaves the value at `at` to JavaScript. At -1, there is none, and the record is given up. */
  defer(slot: number, at: wasm.Operand): wasm.Statement {
    return [store(this.record, slot, at), store(this.record, slot + 4, DEFERRED)];
  }

  /** Marks a ROW whose fields have slots of their own. */
  storeRow(slot: number): wasm.Statement {
    return store(this.record, slot + 4, 0);
  }

  storeString(slot: number, start: wasm.Local, end: wasm.Local): wasm.Statement {
    const { record } = this;
    return block((done) => [
      when(
        above(subtract(end, start), LONGEST_IN_TABLE),
        store(record, slot, start),
        store(record, slot + 4, end),
        jump(done),
      ),
      readShortString(start, end, add(record, slot), this.table.openAccount()),
    ]);
  }

  /** Stores the value at `at` and gives its end, or gives -1. Undefined for a type that is always deferred. */
  readScalar(type: DataType, slot: number, at: wasm.Operand, zulu = false): wasm.Expr | undefined {
    const address = add(this.record, slot);
    if (isInteger(type)) return readInteger(at, address, mostOf(type));
    switch (type.kind) {
      case 'BOOLEAN':
        return readBoolean(at, address);
      case 'DECIMAL':
        return readDecimal(at, address, mostOf(type), type.scale);
      case 'FLOAT':
      case 'DOUBLE':
        return readDouble(at, address);
      case 'DATE':
        return readDate(at, address);
      case 'TIMESTAMP':
      case 'TIMESTAMP_LTZ':
        if (type.precision > 6) return undefined;
        return readTimestamp(at, address, type.precision, Number(zulu || type.kind === 'TIMESTAMP_LTZ'));
      default:
        return undefined;
    }
  }

  /**
   * JavaScript that declares the variable `value<slot>`. `generate` is called once a value has been deferred.
   * A ROW passes the code that makes it of its fields.
   */
  valueCode(type: DataType, slot: number, generate: () => ReadValue, row?: (target: string) => string): string {
    let read: ReadValue | undefined;
    const readDeferred: ReadValue = (at) => {
      read ??= generate();
      this.deferrals.count++;
      return at < 0 ? undefined : read(at);
    };
    const name = `value${slot}`;
    return `let ${name} = null;
      low = words[at + ${slot / 4}]; high = words[at + ${slot / 4 + 1}];
      if (high < ${NULL}) { ${row ? row(name) : `${name} = ${this.storedValueCode(type, slot)};`} }
      else if (high !== ${NULL} && (${name} = ${this.code.bind(readDeferred)}(low)) === undefined) return done;`;
  }

  /**
   * `scanRecord` moves `at` past one record, or jumps to `giveUp`. `values` makes the variables that `row` names.
   * `mode` is whatever the decoder passes to the reader.
   */
  compile(scanRecord: (scan: RecordScan) => wasm.Statement, values: string, row: string): RunReader | undefined {
    const { record, size, code } = this;
    if (size > MOST_SLOTS * SLOT_SIZE) return undefined;
    const count = local();
    const scan = compileWasm(
      func(['i32', 'i32', 'i32'], 'i32', (at, length, mode) => [
        wasm.set(record, Address.tape),
        loop((giveUp) => [
          scanRecord({ at, length, mode, count, giveUp }),
          store(record, 0, at),
          advance(record, size),
          advance(count),
          jump(giveUp, equal(count, Math.floor(TAPE_SIZE / size))),
        ]),
        give(count),
      ]),
    );
    if (scan === undefined) return undefined;
    const { buffer } = scanWindow().bytes;
    const words = new Int32Array(buffer, Address.tape, TAPE_SIZE / 4);
    const doubles = new Float64Array(buffer, Address.tape, words.length / 2);
    const makeRows = compileScanner<(rows: Row[], count: number) => number>(
      code,
      `const words = ${code.bind(words)}, doubles = ${code.bind(doubles)}, strings = ${code.bind(this.table.strings)};
      return function makeRows(rows, count) {
        for (let done = 0, at = 0, low = 0, high = 0; done < count; done++, at += ${size / 4}) {
          ${values}
          rows[rows.length] = ${row};
        }
        return count;
      };`,
    );
    const endOf = (index: number): number => words[(index * size) / 4];
    return new RunReader({ scan, makeRows, endOf, table: this.table, deferrals: this.deferrals });
  }

  private storedValueCode(type: DataType, slot: number): string {
    if (isString(type)) return 'high < 0 ? strings[low] : window.text(low, high)';
    if (isInteger(type) || type.kind === 'DECIMAL') {
      return mostOf(type) <= MOST_INT ? 'low' : 'high === low >> 31 ? low : high * 2 ** 32 + (low >>> 0)';
    }
    if (type.kind === 'BOOLEAN') return 'low !== 0';
    if (type.kind === 'DATE') return 'low';
    const double = `doubles[(at >> 1) + ${slot / SLOT_SIZE}]`;
    return type.kind === 'FLOAT' ? `Math.fround(${double})` : double;
  }
}

export interface RecordScan {
  readonly at: wasm.Local;
  /** Of the window's data, which a line feed follows. */
  readonly length: wasm.Local;
  readonly mode: wasm.Local;
  /** How many records of the run came before. */
  readonly count: wasm.Local;
  readonly giveUp: wasm.Label;
}

/** The greatest size of an integer or unscaled decimal that a slot takes. */
function mostOf(type: DataType): bigint {
  const most =
    type.kind === 'DECIMAL'
      ? 10n ** BigInt(type.precision) - 1n
      : BigInt(INTEGER_RANGES[type.kind as keyof typeof INTEGER_RANGES][1]);
  return most < MOST_SAFE ? most : MOST_SAFE;
}

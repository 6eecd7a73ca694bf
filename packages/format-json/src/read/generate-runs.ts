import type { DataType, Field, Projection } from '@freshet/core';
import { isNumeric, isString, type RunReader, Tape, wasm } from '@freshet/core/internal';
import type { ReadStyle } from './convert-tree.js';
import { generateValueReader } from './generate-scanner.js';
import { findStringStop, giveAfterMembers, isExponent, moveTo, passSpace, skipValue } from './skip-functions.js';
import { CLOSE_BRACE, COLON, COMMA, LINE_FEED, OPEN_BRACE, POINT, QUOTE } from './syntax.js';

const { add, advance, block, func, holds, isByte, jump, less, local, not, or, refuseIf, set, when } = wasm;

/** Each field of a row nests its code one block deeper. */
const MOST_FIELDS = 512;
const NULL = Buffer.from('null');

/** The two halves of the code for a part of a record. */
interface Part<Scan> {
  readonly scan: Scan;
  /** JavaScript statements, and the expression that may follow them. */
  readonly values: string;
  readonly result: string;
}

/**
 * Generates the reader for runs of valid objects, which follow one another or, in mode 1, are parted by commas.
 * It leaves to the scanner an object that has a key with an escape, or space before a colon.
 */
export function generateRunReader(
  fields: readonly Field[],
  projection: Projection,
  style: ReadStyle,
): RunReader | undefined {
  if (fields.length > MOST_FIELDS) return undefined;
  const tape = new Tape();
  const shape = projection.map(({ index }) => index);
  const { scan, values, result } = new RunGenerator(tape, style).row(fields, projection, shape);
  return tape.compile(
    ({ at, mode, count, giveUp }) => [
      when(isByte(at, LINE_FEED), advance(at)),
      passSpace(at),
      when(wasm.select(count, mode, 0), jump(giveUp, not(isByte(at, COMMA))), advance(at), passSpace(at)),
      jump(giveUp, not(isByte(at, OPEN_BRACE))),
      set(at, scan(at, tape.record)),
      jump(giveUp, less(at, 0)),
    ],
    values,
    result,
  );
}

class RunGenerator {
  private readonly at = local();
  private readonly start = local();
  private readonly end = local();

  constructor(
    private readonly tape: Tape,
    private readonly style: ReadStyle,
  ) {}

  /** Gives the fields with the indexes in `shape`, of which those that are not `wanted` are NULL. */
  row(fields: readonly Field[], wanted: Projection, shape: readonly number[]): Part<wasm.Func> {
    const { tape, at, style } = this;
    const parts = new Map(
      wanted.map(({ index, nested }) => {
        const { type } = fields[index];
        const slot = tape.newSlot();
        const missing = style.failOnMissingField || !type.nullable ? tape.defer(slot, -1) : tape.storeNull(slot);
        return [index, { ...this.value(type, nested, slot), missing }];
      }),
    );
    const scan = func(['i32', 'i32'], 'i32', (opening, record) => [
      set(at, opening),
      set(tape.record, record),
      [...parts.values()].map(({ missing }) => missing),
      giveAfterMembers(at, CLOSE_BRACE, this.member(fields, parts)),
    ]);
    const values = [...parts.values()].map((part) => part.values).join('\n');
    return { scan, values, result: `rowOf(${shape.map((index) => parts.get(index)?.result ?? 'null').join(', ')})` };
  }

  /** Keys mostly come in the table's order. Where they do, one field's code runs on into the next, with no search. */
  private member(fields: readonly Field[], parts: ReadonlyMap<number, Part<wasm.Statement>>): wasm.Statement {
    const { at, style } = this;
    const skip = moveTo(at, skipValue(at, 0));
    const keyOf = (index: number, before = ''): Buffer =>
      Buffer.from(`${before}${JSON.stringify(fields[index].name)}:`);
    const labels = fields.map(() => Symbol());
    // Unless keys are checked, any other only has to be skipped. The first field's leads to the others.
    const search = fields.map(
      (_, index) =>
        (index === 0 || style.strict || parts.has(index)) &&
        when(holds(at, keyOf(index)), advance(at, keyOf(index).length), jump(labels[index])),
    );
    return block((done) => {
      const other = [
        refuseIf(not(isByte(at, QUOTE))),
        advance(at),
        findStringStop(at),
        refuseIf(not(holds(at, Buffer.of(QUOTE, COLON)))),
        advance(at, 2),
        passSpace(at),
        skip,
        jump(done),
      ];
      return fields.reduce<wasm.Statement>(
        (earlier, _, index) => {
          const next = index + 1 < fields.length && keyOf(index + 1, ',');
          return [
            block(() => earlier, labels[index]),
            passSpace(at),
            parts.get(index)?.scan ?? skip,
            next && [jump(done, not(holds(at, next))), advance(at, next.length)],
          ];
        },
        [search, style.strict ? wasm.give(-1) : other],
      );
    });
  }

  /** Its scan fills the slot from the value at `at`, and moves `at` past it. */
  private value(type: DataType, nested: Projection | undefined, slot: number): Part<wasm.Statement> {
    const { tape, at } = this;
    const fields = type.kind === 'ROW' && type.fields.length <= MOST_FIELDS ? type.fields : undefined;
    const all = fields?.map((_, index) => index) ?? [];
    const row = fields && this.row(fields, nested ?? all.map((index) => ({ index })), all);
    const scan = block((done) => [
      row
        ? when(isByte(at, OPEN_BRACE), moveTo(at, row.scan(at, tape.record)), tape.storeRow(slot), jump(done))
        : this.usualScalar(type, slot, done),
      type.nullable && when(holds(at, NULL), tape.storeNull(slot), advance(at, NULL.length), jump(done)),
      tape.defer(slot, at),
      moveTo(at, skipValue(at, 0)),
    ]);
    const makeRow = row && ((target: string): string => `${row.values} ${target} = ${row.result};`);
    const values = tape.valueCode(type, slot, () => generateValueReader(type, nested, this.style), makeRow);
    return { scan, values, result: `value${slot}` };
  }

  /** Jumps to `done` with the value stored, or else leaves `at` as it was. */
  private usualScalar(type: DataType, slot: number, done: wasm.Label): wasm.Statement {
    const { tape, at, start, end } = this;
    const takeIfClosed = (store: wasm.Statement): wasm.Statement =>
      when(isByte(end, QUOTE), store, set(at, add(end, 1)), jump(done));
    if (isString(type)) {
      const find = [set(start, add(at, 1)), set(end, start), findStringStop(end)];
      return when(isByte(at, QUOTE), find, takeIfClosed(tape.storeString(slot, start, end)));
    }
    const read = tape.readScalar(type, slot, start, this.style.zulu);
    if (read === undefined) return false;
    const isQuoted = isByte(at, QUOTE);
    const takeBare = when(not(or(isQuoted, isByte(end, POINT), isExponent(end))), set(at, end), jump(done));
    return [
      set(start, add(at, isQuoted)),
      set(end, read),
      when(
        less(-1, end),
        (isNumeric(type) || type.kind === 'BOOLEAN') && takeBare,
        type.kind !== 'BOOLEAN' && when(isQuoted, takeIfClosed(false)),
      ),
    ];
  }
}

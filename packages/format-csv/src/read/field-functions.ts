// WebAssembly functions that find the fields in the scan window.
import { wasm } from '@freshet/core/internal';
import { CARRIAGE_RETURN, LINE_FEED } from './tokenizer.js';

const { add, advance, equalBytes, func, give, isByte, less, load128, local, loop, marks } = wasm;
const { not, or, refuseIf, repeated, set, shiftLeft, toI64, when } = wasm;

export const BLOCK_SIZE = 64;
/** Is added to the end of a quoted field that holds a doubled quote. */
export const HAS_DOUBLED_QUOTE = 1 << 30;

/** The bytes with a meaning of their own. */
export interface Marks {
  readonly delimiter: number;
  readonly quote: number | undefined;
  readonly escape: number | undefined;
}

export const isLineBreak = (at: wasm.Operand): wasm.Expr => or(isByte(at, LINE_FEED), isByte(at, CARRIAGE_RETURN));

/** A bit for each byte of `vector` that is a line feed, or one of `bytes`. */
function marksOf(vector: wasm.Expr, bytes: readonly (number | undefined)[]): wasm.Expr {
  const test = (byte: number): wasm.Expr => equalBytes(vector, repeated(byte));
  return marks(or(test(LINE_FEED), ...bytes.filter((byte) => byte !== undefined).map(test)));
}

function find(at: wasm.Local, ...bytes: (number | undefined)[]): wasm.Statement {
  return wasm.find(at, (vector) => marksOf(vector, bytes));
}

/** Gives a bit for each mark and line break in the block at a place. */
export function blockFunction(special: Marks): wasm.Func {
  const [stops, vector] = [local('i64'), local('v128')];
  const found = toI64(marksOf(vector, [CARRIAGE_RETURN, special.delimiter, special.quote, special.escape]));
  return func(['i32'], 'i64', (at) => [
    [0, 16, 32, 48].map((offset) => [
      set(vector, load128(at, offset)),
      set(stops, or(stops, shiftLeft(found, BigInt(offset)))),
    ]),
    give(stops),
  ]);
}

/** Gives the end of the field at a place, after any closing quote. It gives -1 at an escape, or if no quote closes. */
export function fieldEndFunction(special: Marks): wasm.Func {
  const { delimiter, quote } = special;
  const flag = local();
  return func(['i32', 'i32'], 'i32', (at, length) => {
    const refuseEscape = special.escape !== undefined && refuseIf(isByte(at, special.escape));
    return [
      quote !== undefined &&
        when(
          isByte(at, quote),
          loop(() => [
            advance(at),
            find(at, quote, special.escape),
            refuseEscape,
            refuseIf(not(less(at, length))),
            when(
              isByte(at, quote),
              advance(at),
              when(not(isByte(at, quote)), give(add(at, flag))),
              set(flag, HAS_DOUBLED_QUOTE),
            ),
          ]),
        ),
      find(at, CARRIAGE_RETURN, delimiter, special.escape),
      refuseEscape,
      give(at),
    ];
  });
}

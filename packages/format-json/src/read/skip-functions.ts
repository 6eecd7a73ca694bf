// WebAssembly functions that check a token or value in the scan window and give its end, or -1 if it is not valid.
import { wasm } from '@freshet/core/internal';
import { DEEPEST_SKIPPED } from './skip-code.js';
import {
  BACKSLASH,
  CARRIAGE_RETURN,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  LINE_FEED,
  MINUS,
  OPEN_BRACE,
  OPEN_BRACKET,
  PLUS,
  POINT,
  QUOTE,
  SPACE,
  TAB,
  ZERO,
} from './syntax.js';

const { above, add, advance, block, bytesUpTo, equal, equalBytes, func, give, holds, isByte, jump, less } = wasm;
const { find, load8, loop, marks, not, or, refuseIf, repeated, set, subtract, when, xor } = wasm;

export const isExponent = (at: wasm.Local): wasm.Expr => equal(or(load8(at), 0x20), 0x65);

/** Moves `at` to an end that a function gave, or passes its refusal on. */
export function moveTo(at: wasm.Local, end: wasm.Expr): wasm.Statement {
  return [set(at, end), refuseIf(less(at, 0))];
}

function isOneOf(value: wasm.Expr, [first, ...others]: Iterable<number>): wasm.Expr {
  return or(equal(value, first), ...others.map((byte) => equal(value, byte)));
}

function isBetween(value: wasm.Expr, least: number, most: number): wasm.Expr {
  return above(most - least + 1, subtract(value, least));
}

/** Moves `at` to a quote, a backslash or a control character. With bit 1 flipped, a quote follows the last of those. */
export function findStringStop(at: wasm.Local): wasm.Statement {
  return find(at, (bytes) =>
    marks(or(bytesUpTo(xor(bytes, repeated(2)), SPACE), equalBytes(bytes, repeated(BACKSLASH)))),
  );
}

function skipDigits(at: wasm.Local): wasm.Statement {
  return [
    refuseIf(not(isBetween(load8(at), ZERO, ZERO + 9))),
    find(at, (bytes) => xor(marks(bytesUpTo(subtract(bytes, repeated(ZERO)), 9)), 0xffff)),
  ];
}

const skipSpace = func(['i32'], 'i32', (at) =>
  loop(() => [when(not(isOneOf(load8(at), [SPACE, LINE_FEED, CARRIAGE_RETURN, TAB])), give(at)), advance(at)]),
);

export function passSpace(at: wasm.Local): wasm.Statement {
  return when(less(load8(at), SPACE + 1), set(at, skipSpace(at)));
}

/** Starts at a control character or a backslash inside a string. */
const skipRestOfString = func(['i32'], 'i32', (at) => {
  const isHex = (offset: number): wasm.Expr =>
    or(isBetween(load8(at, offset), ZERO, ZERO + 9), isBetween(or(load8(at, offset), 0x20), 0x61, 0x66));
  return loop(() => [
    refuseIf(not(isByte(at, BACKSLASH))),
    when(
      not(isOneOf(load8(at, 1), Buffer.from('"\\/bfnrt'))),
      refuseIf(not(wasm.and(isByte(at, 0x75, 1), isHex(2), isHex(3), isHex(4), isHex(5)))),
      advance(at, 4),
    ),
    advance(at, 2),
    findStringStop(at),
    when(isByte(at, QUOTE), give(add(at, 1))),
  ]);
});

/** Moves `at` from a string's opening quote to its end. */
export function passString(at: wasm.Local): wasm.Statement {
  return [
    advance(at),
    findStringStop(at),
    block((done) => [when(isByte(at, QUOTE), advance(at), jump(done)), moveTo(at, skipRestOfString(at))]),
  ];
}

/** Moves `at` from an opening bracket to its value's end, where the function ends. `member` moves it past one member. */
export function giveAfterMembers(at: wasm.Local, closing: number, member: wasm.Statement): wasm.Statement {
  return [
    advance(at),
    passSpace(at),
    when(isByte(at, closing), give(add(at, 1))),
    loop(() => [
      member,
      passSpace(at),
      when(isByte(at, closing), give(add(at, 1))),
      refuseIf(not(isByte(at, COMMA))),
      advance(at),
      passSpace(at),
    ]),
  ];
}

const skipContainer: wasm.Func = func(['i32', 'i32'], 'i32', (at, depth) => {
  const value = moveTo(at, skipValue(at, add(depth, 1)));
  const key = [refuseIf(not(isByte(at, QUOTE))), passString(at), passSpace(at), refuseIf(not(isByte(at, COLON)))];
  return [
    refuseIf(above(depth, DEEPEST_SKIPPED)),
    when(isByte(at, OPEN_BRACKET), giveAfterMembers(at, CLOSE_BRACKET, value)),
    giveAfterMembers(at, CLOSE_BRACE, [key, advance(at), passSpace(at), value]),
  ];
});

export const skipValue: wasm.Func = func(['i32', 'i32'], 'i32', (at, depth) => [
  when(isByte(at, QUOTE), passString(at), give(at)),
  when(
    above(load8(at), ZERO + 9),
    when(isOneOf(load8(at), [OPEN_BRACE, OPEN_BRACKET]), give(skipContainer(at, depth))),
    ['null', 'true', 'false'].map((word) => when(holds(at, Buffer.from(word)), give(add(at, word.length)))),
    give(-1),
  ),
  when(isByte(at, MINUS), advance(at)),
  block((done) => [when(isByte(at, ZERO), advance(at), jump(done)), skipDigits(at)]),
  when(isByte(at, POINT), advance(at), skipDigits(at)),
  when(isExponent(at), advance(at), advance(at, isOneOf(load8(at), [PLUS, MINUS])), skipDigits(at)),
  give(at),
]);

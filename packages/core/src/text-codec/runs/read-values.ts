// Each function reads a value at a place in the window into a slot of the tape, and gives its end. It takes only
// spellings that lose nothing and that every format reads alike, and gives -1 for the rest.
import * as wasm from '../../wasm/instructions.js';
import { Address } from '../../wasm/memory.js';

const { above, add, advance, and, differ, divide, equal, func, give, isByte, jump, less, load8, load16 } = wasm;
const { load32, load64, local, loop, lowestBit, multiply, negate, not, or, remainder, select, set } = wasm;
const { double, refuseIf, shiftLeft, shiftRight, store, subtract, toF64, toI32, toI64, when, xor } = wasm;

const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
/** Any number of this many digits fits an i64. */
const MOST_DIGITS = 18;
/** Any number of this many digits is exact as a double. */
const SAFE_DIGITS = 15n;
/** Programs print a double with up to this many digits. */
const PRINTED_DIGITS = 17n;
const HIGH_BITS = 0x8080808080808080n;

const powerOfTen = (n: wasm.Operand): wasm.Expr => load64(shiftLeft(n, 3), Address.powersOfTen);

/** Reads at least one digit into `value` and `count`, and moves `at`. The first eight are converted at once. */
function digits(at: wasm.Local, value: wasm.Local, count: wasm.Local): wasm.Statement {
  const digit = local();
  const join = (factor: bigint, bits: bigint, mask: bigint): wasm.Expr =>
    set(value, and(add(multiply(value, factor), shiftRight(value, bits)), mask));
  return [
    set(value, xor(load64(at), 0x3030303030303030n)),
    set(count, shiftRight(lowestBit(and(or(add(value, 0x7676767676767676n), value), HIGH_BITS)), 3)),
    refuseIf(not(count)),
    set(value, shiftLeft(value, toI64(subtract(64, shiftLeft(count, 3))))),
    join(10n, 8n, 0x00ff00ff00ff00ffn),
    join(100n, 16n, 0x0000ffff0000ffffn),
    join(10_000n, 32n, 0xffffffffn),
    advance(at, count),
    when(
      equal(count, 8),
      loop((exit) => [
        set(digit, subtract(load8(at), ZERO)),
        jump(exit, above(digit, 9)),
        refuseIf(equal(count, MOST_DIGITS)),
        set(value, add(multiply(value, 10n), toI64(digit))),
        advance(at),
        advance(count),
      ]),
    ),
  ];
}

const [isNegative, whole, wholeDigits] = [local(), local('i64'), local()];
const [fraction, fractionDigits] = [local('i64'), local()];

/** Reads a sign, and digits without a leading zero. */
function wholePart(at: wasm.Local): wasm.Statement {
  return [
    when(isByte(at, MINUS), set(isNegative, 1), advance(at)),
    digits(at, whole, wholeDigits),
    refuseIf(and(isByte(subtract(at, wholeDigits), ZERO), differ(wholeDigits, 1))),
  ];
}

function fractionPart(at: wasm.Local): wasm.Statement {
  return when(isByte(at, POINT), advance(at), digits(at, fraction, fractionDigits));
}

function giveExact(at: wasm.Local, slot: wasm.Local, most: wasm.Local): wasm.Statement {
  return [refuseIf(above(whole, most)), store(slot, 0, select(isNegative, subtract(0n, whole), whole)), give(at)];
}

/** Stores an i64. */
export const readInteger = func(['i32', 'i32', 'i64'], 'i32', (at, slot, most) => [
  wholePart(at),
  giveExact(at, slot, most),
]);

/** Stores the unscaled value as an i64. */
export const readDecimal = func(['i32', 'i32', 'i64', 'i32'], 'i32', (at, slot, most, scale) => [
  wholePart(at),
  fractionPart(at),
  refuseIf(or(above(fractionDigits, scale), above(add(wholeDigits, scale), MOST_DIGITS))),
  set(whole, add(multiply(whole, powerOfTen(scale)), multiply(fraction, powerOfTen(subtract(scale, fractionDigits))))),
  giveExact(at, slot, most),
]);

/** The nearest double to `digits / divisor`, worked out as `longQuotient` does; negative if it is too near a tie. */
const longQuotient = func(['i64', 'f64'], 'f64', (digits, divisor) => {
  const [high, quotient, correction, a, b] = Array.from({ length: 5 }, () => local('f64'));
  const upperHalf = (value: wasm.Expr): wasm.Expr => {
    const spread = multiply(value, double(134_217_729));
    return subtract(spread, subtract(spread, value));
  };
  const [product, aLow, bLow] = [multiply(quotient, divisor), subtract(quotient, a), subtract(divisor, b)];
  const productError = add(
    subtract(multiply(a, b), product),
    multiply(a, bLow),
    multiply(aLow, b),
    multiply(aLow, bLow),
  );
  const rounded = (factor: number): wasm.Expr => add(quotient, multiply(correction, double(factor)));
  return [
    set(high, toF64(digits)),
    set(quotient, divide(high, divisor)),
    set(a, upperHalf(quotient)),
    set(b, upperHalf(divisor)),
    set(correction, divide(add(subtract(high, product, productError), toF64(subtract(digits, toI64(high)))), divisor)),
    give(select(differ(rounded(1 + 1e-9), rounded(1 - 1e-9)), double(-1), rounded(1))),
  ];
});

/** Stores an f64. */
export const readDouble = func(['i32', 'i32'], 'i32', (at, slot) => {
  const [divisor, size] = [local('f64'), local('f64')];
  return [
    wholePart(at),
    fractionPart(at),
    refuseIf(and(above(add(wholeDigits, fractionDigits), MOST_DIGITS), differ(whole, 0n))),
    set(whole, add(multiply(whole, powerOfTen(fractionDigits)), fraction)),
    set(divisor, toF64(powerOfTen(fractionDigits))),
    // One division of two exact numbers rounds correctly.
    set(size, divide(toF64(whole), divisor)),
    when(
      above(whole, 10n ** SAFE_DIGITS - 1n),
      refuseIf(or(not(fractionDigits), above(whole, 10n ** PRINTED_DIGITS - 1n))),
      set(size, longQuotient(whole, divisor)),
      refuseIf(less(size, double(0))),
    ),
    store(slot, 0, select(isNegative, negate(size), size)),
    give(at),
  ];
});

/** Stores 0 or 1 as an i64. */
export const readBoolean = func(['i32', 'i32'], 'i32', (at, slot) => [
  when(wasm.holds(at, Buffer.from('true')), store(slot, 0, 1n), give(add(at, 4))),
  when(wasm.holds(at, Buffer.from('false')), store(slot, 0, 0n), give(add(at, 5))),
  give(-1),
]);

const pairs = local('i64');
/** The number that the digits at `place` and the next make, in the eight bytes that `readPairs` took. */
const pairAt = (place: number): wasm.Expr => and(toI32(shiftRight(pairs, BigInt(8 * place))), 0xff);

/** Takes eight bytes that fit `pattern`, where 0 stands for any digit. */
function readPairs(at: wasm.Local, offset: number, pattern: string): wasm.Statement {
  const bytes = Buffer.from(pattern);
  const headroom = Buffer.from(bytes.map((byte) => (byte === ZERO ? 0x7f - 9 : 0x7f))).readBigInt64LE();
  return [
    set(pairs, xor(load64(at, offset), bytes.readBigInt64LE())),
    refuseIf(differ(and(or(add(pairs, headroom), pairs), HIGH_BITS), 0n)),
    set(pairs, add(multiply(pairs, 10n), shiftRight(pairs, 8n))),
  ];
}

const DATE_LENGTH = 'yyyy-MM-dd'.length;
/** From 0000-03-01 to 1970-01-01. */
const DAYS_TO_EPOCH = 719_468;

/** Stores days as an i64. */
export const readDate = func(['i32', 'i32'], 'i32', (at, slot) => {
  const [year, month, day, isEarly] = [local(), local(), local(), local()];
  const isLeap = and(not(and(year, 3)), differ(remainder(year, 100), 0));
  const monthLength = select(equal(month, 2), add(28, isLeap), add(30, and(add(month, shiftRight(month, 3)), 1)));
  const yearDays = add(multiply(year, 365), shiftRight(year, 2), subtract(divide(year, 400), divide(year, 100)));
  return [
    readPairs(at, 0, '0000-00-'),
    set(year, add(multiply(pairAt(0), 100), pairAt(2))),
    readPairs(at, 2, '00-00-00'),
    set(month, pairAt(3)),
    set(day, subtract(pairAt(6), 1)),
    refuseIf(or(not(year), above(subtract(month, 1), 11), not(above(monthLength, day)))),
    // In years that start in March, a leap day comes last.
    set(isEarly, less(month, 3)),
    set(year, subtract(year, isEarly)),
    set(month, add(month, select(isEarly, 9, -3))),
    store(slot, 0, toI64(add(yearDays, divide(add(multiply(month, 153), 2), 5), day, -DAYS_TO_EPOCH))),
    give(add(at, DATE_LENGTH)),
  ];
});

/** Stores milliseconds, or microseconds for a precision from 4 to 6, as an f64. */
export const readTimestamp = func(['i32', 'i32', 'i32', 'i32'], 'i32', (at, slot, precision, isZoned) => {
  const [time, unitDigits] = [local('i64'), local()];
  const { lastDate } = Address;
  const isSameDate = and(equal(load64(at), load64(0, lastDate)), equal(load16(at, 8), load16(0, lastDate + 8)));
  const seconds = add(multiply(pairAt(0), 3600), multiply(pairAt(3), 60), pairAt(6));
  const mostSafe = BigInt(Number.MAX_SAFE_INTEGER);
  return [
    // Neighbouring records mostly share their date. Before the first, memory holds zeros.
    when(
      or(not(isSameDate), isByte(at, 0)),
      refuseIf(less(readDate(at, slot), 0)),
      store(0, lastDate, load64(at)),
      store(0, lastDate + 8, load16(at, 8)),
      store(0, lastDate + 12, load32(slot)),
    ),
    refuseIf(not(or(isByte(at, 0x20, DATE_LENGTH), isByte(at, 0x54, DATE_LENGTH)))),
    readPairs(at, DATE_LENGTH + 1, '00:00:00'),
    refuseIf(or(above(pairAt(0), 23), above(pairAt(3), 59), above(pairAt(6), 59))),
    set(time, add(multiply(toI64(load32(0, lastDate + 12)), 86_400n), toI64(seconds))),
    advance(at, 'yyyy-MM-dd HH:mm:ss'.length),
    fractionPart(at),
    refuseIf(above(fractionDigits, precision)),
    set(unitDigits, select(above(precision, 3), 6, 3)),
    set(time, multiply(time, powerOfTen(unitDigits))),
    advance(time, multiply(fraction, powerOfTen(subtract(unitDigits, fractionDigits)))),
    refuseIf(above(add(time, mostSafe), 2n * mostSafe)),
    when(isZoned, refuseIf(not(isByte(at, 0x5a))), advance(at)),
    store(slot, 0, toF64(time)),
    give(at),
  ];
});

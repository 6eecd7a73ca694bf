// The WebAssembly instructions that our generated code uses. Arithmetic takes its type from its first operand.
import {
  type Definition,
  END,
  type Expr,
  type Label,
  type Local,
  local,
  type Operand,
  type Statement,
  unsigned,
  type ValueType,
} from './assembler.js';
import { Address } from './memory.js';

export { type Expr, type Label, type Local, local, type Operand, type Statement } from './assembler.js';

const SIMD = 0xfd;
const NO_RESULT = 0x40;

function typeOf(operand: Operand): ValueType {
  return typeof operand === 'number' ? 'i32' : typeof operand === 'bigint' ? 'i64' : (operand.type as ValueType);
}

function instruction(type: ValueType | undefined, operands: readonly Operand[], ...bytes: number[]): Expr {
  return {
    type,
    emit(out) {
      for (const operand of operands) out.write(operand);
      out.bytes.push(...bytes);
    },
  };
}

/** An operator that is applied from the left to two operands or more. */
function operator(opcodes: Partial<Record<ValueType, number>>, result?: ValueType) {
  return (first: Operand, ...others: Operand[]): Expr => {
    const type = typeOf(first);
    const bytes = [...(type === 'v128' ? [SIMD] : []), opcodes[type] as number];
    const apply = (left: Operand, right: Operand): Expr => instruction(result ?? type, [left, right], ...bytes);
    return others.reduce(apply, first) as Expr;
  };
}

export const add = operator({ i32: 0x6a, i64: 0x7c, f64: 0xa0 });
/** On vectors, byte by byte. */
export const subtract = operator({ i32: 0x6b, i64: 0x7d, f64: 0xa1, v128: 0x71 });
export const multiply = operator({ i32: 0x6c, i64: 0x7e, f64: 0xa2 });
export const divide = operator({ i32: 0x6e, f64: 0xa3 });
export const remainder = operator({ i32: 0x70 });
export const and = operator({ i32: 0x71, i64: 0x83, v128: 0x4e });
export const or = operator({ i32: 0x72, i64: 0x84, v128: 0x50 });
export const xor = operator({ i32: 0x73, i64: 0x85, v128: 0x51 });
export const shiftLeft = operator({ i32: 0x74, i64: 0x86 });
/** Fills with zeros. */
export const shiftRight = operator({ i32: 0x76, i64: 0x88 });
export const equal = operator({ i32: 0x46, i64: 0x51 }, 'i32');
export const differ = operator({ i32: 0x47, i64: 0x52, f64: 0x62 }, 'i32');
export const less = operator({ i32: 0x48, i64: 0x53, f64: 0x63 }, 'i32');
/** Compares without sign, so a negative number is above any other. */
export const above = operator({ i32: 0x4b, i64: 0x56 }, 'i32');
export const equalBytes = operator({ v128: 0x23 });
const leastBytes = operator({ v128: 0x77 });

export const double = (value: number): Expr =>
  instruction('f64', [], 0x44, ...new Uint8Array(Float64Array.of(value).buffer));
export const not = (condition: Operand): Expr => instruction('i32', [condition], 0x45);
export const negate = (value: Operand): Expr => instruction('f64', [value], 0x9a);
export const toI32 = (value: Operand): Expr => instruction('i32', [value], 0xa7);
export const toI64 = (value: Operand): Expr => instruction('i64', [value], typeOf(value) === 'f64' ? 0xb0 : 0xac);
export const toF64 = (value: Operand): Expr => instruction('f64', [value], 0xb9);
export const select = (condition: Operand, yes: Operand, no: Operand): Expr =>
  instruction(typeOf(yes), [yes, no, condition], 0x1b);

/** The place of the lowest set bit, as an i32. */
export function lowestBit(value: Operand): Expr {
  return typeOf(value) === 'i32' ? instruction('i32', [value], 0x68) : toI32(instruction('i64', [value], 0x7a));
}

function loader(type: ValueType, ...opcode: number[]) {
  return (at: Operand, offset = 0): Expr => instruction(type, [at], ...opcode, 0, ...unsigned(offset));
}

export const load8 = loader('i32', 0x2d);
export const load16 = loader('i32', 0x2f);
export const load32 = loader('i32', 0x28);
export const load64 = loader('i64', 0x29);
export const load128 = loader('v128', SIMD, 0x00);

const STORES: Readonly<Record<ValueType, number[]>> = { i32: [0x36], i64: [0x37], f64: [0x39], v128: [SIMD, 0x0b] };

export function store(at: Operand, offset: number, value: Operand): Expr {
  return instruction(undefined, [at, value], ...STORES[typeOf(value)], 0, ...unsigned(offset));
}

export function store16(at: Operand, offset: number, value: Operand): Expr {
  return instruction(undefined, [at, value], 0x3b, 0, ...unsigned(offset));
}

/** A vector of one byte, 16 times. V8 loads it in fewer instructions than it takes to make it. */
export const repeated = (byte: number): Expr => load128(0, Address.repeatedBytes + 16 * byte);
/** Marks the bytes of a vector that are no greater than `most`. */
export const bytesUpTo = (bytes: Expr, most: number): Expr => equalBytes(leastBytes(bytes, repeated(most)), bytes);
/** A bit for each marked byte of a vector. */
export const marks = (bytes: Expr): Expr => instruction('i32', [bytes], SIMD, 0x64);

export function set(variable: Local, value: Operand): Expr {
  return {
    emit(out) {
      out.write(value);
      out.useLocal(0x21, variable);
    },
  };
}

export const advance = (variable: Local, step: Operand = 1): Expr => set(variable, add(variable, step));
export const give = (value?: Operand): Expr => instruction(undefined, value === undefined ? [] : [value], 0x0f);

function scope(opcode: number, label: Label | undefined, body: Statement): Expr {
  return {
    emit(out) {
      out.bytes.push(opcode, NO_RESULT);
      out.labels.push(label);
      out.write(body);
      out.labels.pop();
      out.bytes.push(END);
    },
  };
}

/** A jump to its label leaves it. */
export function block(body: (exit: Label) => Statement, label: Label = Symbol()): Expr {
  return scope(0x02, label, body(label));
}

/** Repeats until a jump leaves it. */
export function loop(body: (exit: Label, again: Label) => Statement): Expr {
  const again = Symbol();
  return block((exit) => scope(0x03, again, [body(exit, again), jump(again)]));
}

export function when(condition: Expr, ...body: Statement[]): Statement {
  return [condition, scope(0x04, undefined, body)];
}

export function jump(label: Label, condition?: Expr): Expr {
  return {
    emit(out) {
      if (condition) out.write(condition);
      out.bytes.push(condition ? 0x0d : 0x0c, ...unsigned(out.labels.length - 1 - out.labels.lastIndexOf(label)));
    },
  };
}

export interface Func extends Definition {
  (...operands: Operand[]): Expr;
}

/** A function, which becomes part of each module that calls it. One with a result must end by `give`. */
export function func(
  parameters: readonly ValueType[],
  result: ValueType | undefined,
  body: (...parameters: Local[]) => Statement,
): Func {
  const call = (...operands: Operand[]): Expr => ({
    type: result,
    emit(out) {
      for (const operand of operands) out.write(operand);
      out.call(defined);
    },
  });
  const defined: Func = Object.assign(call, { parameters, result, body });
  return defined;
}

export const isByte = (at: Operand, byte: number, offset = 0): Expr => equal(load8(at, offset), byte);

/** Whether memory holds `expected`, which is not empty, at `at`. */
export function holds(at: Operand, expected: Buffer): Expr {
  const { length } = expected;
  if (length === 1) return isByte(at, expected[0]);
  if (length < 8) {
    const padded = Buffer.concat([Buffer.alloc(8 - length), expected]);
    return equal(shiftLeft(load64(at), BigInt(64 - 8 * length)), padded.readBigInt64LE());
  }
  // The last word overlaps the one before it.
  const offsets = Array.from({ length: Math.ceil(length / 8) }, (_, i) => Math.min(8 * i, length - 8));
  const [first, ...others] = offsets.map((offset) => xor(load64(at, offset), expected.readBigInt64LE(offset)));
  return equal(or(first, ...others), 0n);
}

/** Ends a function with -1, by which ours say that they do not take their input. */
export const refuseIf = (condition: Expr): Statement => when(condition, give(-1));

const [vector, found] = [local('v128'), local()];

/** Moves `at` to the first byte for which `test` sets a bit, looking at 16 at a time. There must be one. */
export function find(at: Local, test: (bytes: Expr) => Expr): Statement {
  return [
    loop((exit) => [set(vector, load128(at)), set(found, test(vector)), jump(exit, found), advance(at, 16)]),
    advance(at, lowestBit(found)),
  ];
}

// Assembles WebAssembly modules from expressions. Every module imports the thread's one memory.

export type ValueType = 'i32' | 'i64' | 'f64' | 'v128';

/** Instructions that leave a value of `type`, or nothing. */
export interface Expr {
  readonly type?: ValueType;
  emit(out: Body): void;
}

/** A number is a constant i32, and a bigint a constant i64. */
export type Operand = Expr | number | bigint;
export type Statement = Expr | false | readonly Statement[];

/** Names a block or a loop, for `jump`. */
export type Label = symbol;

export interface Local extends Expr {
  readonly type: ValueType;
}

export interface Definition {
  readonly parameters: readonly ValueType[];
  readonly result: ValueType | undefined;
  body(...parameters: Local[]): Statement;
}

const TYPE_CODES: Readonly<Record<ValueType, number>> = { i32: 0x7f, i64: 0x7e, f64: 0x7c, v128: 0x7b };
const UNREACHABLE = 0x00;
export const END = 0x0b;

export function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

function signed(value: bigint): number[] {
  const low = Number(value & 0x7fn);
  return value >= -64n && value < 64n ? [low] : [low | 0x80, ...signed(value >> 7n)];
}

function indexIn<T>(list: T[], item: T): number[] {
  const index = list.indexOf(item);
  return unsigned(index < 0 ? list.push(item) - 1 : index);
}

/** The code of one function, as it is written. Locals and called functions get their numbers on first use. */
export class Body {
  readonly bytes: number[] = [];
  /** Of the enclosing blocks, the innermost last. */
  readonly labels: (Label | undefined)[] = [];

  constructor(
    readonly locals: Local[],
    private readonly definitions: Definition[],
  ) {}

  write(part: Operand | Statement): void {
    if (typeof part === 'number') this.bytes.push(0x41, ...signed(BigInt(part | 0)));
    else if (typeof part === 'bigint') this.bytes.push(0x42, ...signed(BigInt.asIntN(64, part)));
    else if (part === false) return;
    else if ('emit' in part) part.emit(this);
    else for (const statement of part) this.write(statement);
  }

  useLocal(opcode: number, variable: Local): void {
    this.bytes.push(opcode, ...indexIn(this.locals, variable));
  }

  call(definition: Definition): void {
    this.bytes.push(0x10, ...indexIn(this.definitions, definition));
  }
}

/** A variable of each function that uses it. It starts at zero. */
export function local(type: ValueType = 'i32'): Local {
  const variable: Local = { type, emit: (out) => out.useLocal(0x20, variable) };
  return variable;
}

function vector(items: readonly (readonly number[])[]): number[] {
  return unsigned(items.length).concat(...items);
}

function sized(bytes: readonly number[]): number[] {
  return unsigned(bytes.length).concat(bytes);
}

/** A module that exports `entry` as `run`, and holds all that it calls. It imports `env.memory`. */
export function assemble(entry: Definition): Uint8Array {
  const definitions = [entry];
  const bodies: number[][] = [];
  // The list grows as calls are met.
  for (const { parameters, result, body } of definitions) {
    const out = new Body(parameters.map(local), definitions);
    out.write(body(...out.locals));
    const locals = vector(out.locals.slice(parameters.length).map(({ type }) => [1, TYPE_CODES[type]]));
    bodies.push(sized(locals.concat(out.bytes, result ? [UNREACHABLE, END] : [END])));
  }
  const types = (list: readonly ValueType[]): number[] => vector(list.map((type) => [TYPE_CODES[type]]));
  const name = (text: string): number[] => sized([...Buffer.from(text)]);
  const section = (id: number, items: readonly number[][]): number[] => [id].concat(sized(vector(items)));
  const signatures = definitions.map(({ parameters, result }) => [
    0x60,
    ...types(parameters),
    ...types(result ? [result] : []),
  ]);
  const signatureIndexes = definitions.map((_, index) => unsigned(index));
  return Uint8Array.from(
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
      section(1, signatures),
      section(2, [[...name('env'), ...name('memory'), 0x02, 0x00, 1]]),
      section(3, signatureIndexes),
      section(7, [[...name('run'), 0x00, 0]]),
      section(10, bodies),
    ),
  );
}

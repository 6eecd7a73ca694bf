import { assemble, type Definition } from './assembler.js';

// TypeScript has these types only among the browser's.
declare const WebAssembly: {
  Memory: new (limits: { initial: number; maximum: number }) => { readonly buffer: ArrayBuffer };
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { readonly exports: { readonly run: Compiled } };
};

export type Compiled = (...integers: number[]) => number;

const KIB = 1024;

/** Where each part of the memory starts. A part may reach to the start of the next. */
export const Address = {
  /** With room for reading past its end. */
  window: 0,
  lastDate: 65 * KIB,
  stringCount: 65 * KIB + 16,
  /** 16 bytes with every bit set, and 16 with none. */
  lengthMask: 65 * KIB + 32,
  /** From 10^0 to 10^18, as i64. */
  powersOfTen: 65 * KIB + 64,
  stringAccounts: 66 * KIB,
  repeatedBytes: 68 * KIB,
  tape: 72 * KIB,
  stringIndex: 192 * KIB,
  stringKeys: 256 * KIB,
  checksum: 512 * KIB,
  end: 704 * KIB,
} as const;

const PAGE_SIZE = 64 * KIB;

let shared: { readonly buffer: ArrayBuffer } | null | undefined;

/** The thread's one memory, which never grows. Null where WebAssembly is off, or finds no address space. */
export function wasmMemory(): { readonly buffer: ArrayBuffer } | null {
  if (shared === undefined) shared = createMemory();
  return shared;
}

function createMemory(): { readonly buffer: ArrayBuffer } | null {
  // Typed arrays must see numbers as WebAssembly stores them.
  if (new Uint8Array(Uint16Array.of(1).buffer)[0] !== 1) return null;
  try {
    return new WebAssembly.Memory({ initial: Address.end / PAGE_SIZE, maximum: Address.end / PAGE_SIZE });
  } catch {
    return null;
  }
}

function writeConstants(bytes: Buffer): void {
  bytes.fill(0xff, Address.lengthMask, Address.lengthMask + 16);
  for (let n = 0; n <= 18; n++) bytes.writeBigInt64LE(10n ** BigInt(n), Address.powersOfTen + 8 * n);
  for (let i = 0; i < 256 * 16; i++) bytes[Address.repeatedBytes + i] = i >> 4;
}

/** Undefined where there is no memory, or the processor has no vector instructions: the caller does without. */
export function compileWasm(entry: Definition): Compiled | undefined {
  const memory = wasmMemory();
  if (memory === null) return undefined;
  writeConstants(Buffer.from(memory.buffer));
  const bytes = assemble(entry);
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(bytes), { env: { memory } }).exports.run;
  } catch (error) {
    if (/simd/i.test(String(error))) return undefined;
    throw error;
  }
}

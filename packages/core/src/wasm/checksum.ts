import { crc32 } from 'node:zlib';
import type { Expr, Func } from './instructions.js';
import { add, advance, equal, func, jump, load128, local, loop, repeated, set, store, xor } from './instructions.js';
import { Address, type Compiled, compileWasm, wasmMemory } from './memory.js';

// x^300 + x^155 + x^117 + x^89 + 1 is a multiple of the polynomial of CRC-32, and stays one with x^128 for x. So a
// block of 16 bytes can be dropped once it has been added to the four blocks at these distances after it.
const DISTANCES = [145, 183, 211, 300].map((blocks) => 16 * blocks);
/** What is left in the end. As many zeros stand before the data. */
const REST = 16 * 300;
const DATA = Address.checksum + REST;
const LONGEST_FOLDED = Address.end - DATA - REST;
const SHORTEST_FOLDED = 4 * REST;

/** Leaves after the data the few bytes that have the same remainder. */
function folding(): Func {
  const [at, sum] = [local(), local('v128')];
  const folded: Expr = xor(load128(at, DATA), ...DISTANCES.map((distance) => load128(at, DATA - distance)));
  return func(['i32'], undefined, (dropped) => [
    loop((exit) => [store(at, DATA, folded), advance(at, 16), jump(exit, equal(at, dropped))]),
    loop((exit) => [
      set(sum, folded),
      store(at, DATA, repeated(0)),
      store(at, DATA + REST, sum),
      advance(at, 16),
      jump(exit, equal(at, add(dropped, REST))),
    ]),
  ]);
}

let folder: { readonly fold: Compiled; readonly memory: Buffer } | null | undefined;

function createFolder(): NonNullable<typeof folder> | null {
  const fold = compileWasm(folding());
  const memory = wasmMemory();
  return fold && memory ? { fold, memory: Buffer.from(memory.buffer) } : null;
}

/** The same as zlib's `crc32`, and several times as fast on long input. */
export function foldedCrc32(bytes: Uint8Array, previous = 0): number {
  if (bytes.length < SHORTEST_FOLDED) return bytes.length === 0 ? previous : crc32(bytes, previous);
  if (folder === undefined) folder = createFolder();
  if (folder === null) return crc32(bytes, previous);
  const { fold, memory } = folder;
  let [start, checksum] = [0, previous];
  while (bytes.length - start >= SHORTEST_FOLDED) {
    const length = Math.min(LONGEST_FOLDED, bytes.length - start) & -16;
    memory.set(bytes.subarray(start, start + length), DATA);
    // What went before enters through the first four bytes, and zlib then starts from an empty register.
    memory.writeInt32LE(memory.readInt32LE(DATA) ^ ~checksum, DATA);
    fold(length - REST);
    checksum = crc32(memory.subarray(DATA + length, DATA + length + REST), 0xffffffff);
    start += length;
  }
  return foldedCrc32(bytes.subarray(start), checksum);
}

// Short strings that repeat are found in a table, and come back as the same string. That saves making them, and later
// hashing and comparing them. A column of mostly distinct values stops using the table for a while.
import * as wasm from '../../wasm/instructions.js';
import { Address } from '../../wasm/memory.js';

const { add, advance, and, equal, func, give, jump, less, load16, load32, load64, local, loop, multiply } = wasm;
const { not, or, select, set, shiftLeft, shiftRight, store, store16, subtract, toI32, toI64, when, xor } = wasm;

/** A key is the string's bytes, padded with zeros, and their count in its last byte. */
const KEY_SIZE = 16;
export const LONGEST_IN_TABLE = KEY_SIZE - 1;
const CAPACITY = (Address.checksum - Address.stringKeys) / KEY_SIZE;
/** The index has two places for each key. Each holds a key's number plus one, or zero. */
const INDEX_BITS = Math.log2(2 * CAPACITY);
/** Keys that were made to collide cost no more than this. */
const MOST_PROBES = 16;
const COLUMNS = 512;
const MISS_COST = 4;
const MOST_DEBT = MISS_COST * CAPACITY;
const READS_WITHOUT_TABLE = 1 << 20;

/**
 * Stores a string's number and -1, or else its start and end. A column's account holds the debt that its misses
 * have run up or, as a negative number, how many more reads do without the table.
 */
export const readShortString = func(['i32', 'i32', 'i32', 'i32'], undefined, (start, end, slot, account) => {
  const [debt, length, low, high] = [local(), local(), local('i64'), local('i64')];
  const [place, probes, entry] = [local(), local(), local()];
  const mask = (offset: number): wasm.Expr => load64(subtract(KEY_SIZE, length), Address.lengthMask + offset);
  const hash = multiply(xor(low, shiftRight(low, 29n), multiply(high, 0xc2b2ae3d27d4eb4fn)), 0x9e3779b97f4a7c15n);
  const key = shiftLeft(entry, Math.log2(KEY_SIZE));
  const keys = Address.stringKeys - KEY_SIZE;
  const giveEntry = [store(slot, 0, subtract(entry, 1)), store(slot, 4, -1), give()];
  const giveBounds = [store(slot, 0, start), store(slot, 4, end), give()];
  return [
    set(debt, load32(account)),
    when(less(debt, 0), store(account, 0, add(debt, 1)), giveBounds),
    set(length, subtract(end, start)),
    set(low, and(load64(start), mask(0))),
    set(high, or(and(load64(start, 8), mask(8)), shiftLeft(toI64(length), 56n))),
    set(place, shiftLeft(toI32(shiftRight(hash, BigInt(64 - INDEX_BITS))), 1)),
    loop((exit) => [
      set(entry, load16(place, Address.stringIndex)),
      jump(exit, not(entry)),
      when(
        equal(or(xor(low, load64(key, keys)), xor(high, load64(key, keys + 8))), 0n),
        when(debt, store(account, 0, subtract(debt, 1))),
        giveEntry,
      ),
      advance(probes),
      jump(exit, equal(probes, MOST_PROBES)),
      set(place, and(add(place, 2), (2 << INDEX_BITS) - 1)),
    ]),
    store(account, 0, select(less(debt, MOST_DEBT), add(debt, MISS_COST), -READS_WITHOUT_TABLE)),
    when(or(entry, equal(load32(0, Address.stringCount), CAPACITY)), giveBounds),
    set(entry, add(load32(0, Address.stringCount), 1)),
    store(0, Address.stringCount, entry),
    store16(place, Address.stringIndex, entry),
    store(key, keys, low),
    store(key, keys + 8, high),
    giveEntry,
  ];
});

/** The strings that the keys in memory stand for. */
export class StringTable {
  readonly strings: string[] = [''];
  private count = 0;
  private columns = 0;
  private readonly memory: Buffer;

  constructor(buffer: ArrayBuffer) {
    this.memory = Buffer.from(buffer);
  }

  /** The address of a column's account. After many queries two columns may share one, which costs only speed. */
  openAccount(): number {
    const account = Address.stringAccounts + 4 * (this.columns++ % COLUMNS);
    this.memory.writeInt32LE(0, account);
    return account;
  }

  /** Starts afresh if the table is full. No number from an earlier scan may be used after this. */
  makeRoom(): void {
    if (this.count < CAPACITY) return;
    this.count = 0;
    this.memory.writeInt32LE(0, Address.stringCount);
    this.memory.fill(0, Address.stringIndex, Address.stringKeys);
  }

  /** Makes the strings of the keys that a scan has added. They are copies, and so hold on to no input. */
  catchUp(): void {
    const { memory } = this;
    for (const count = memory.readInt32LE(Address.stringCount); this.count < count; this.count++) {
      const key = Address.stringKeys + KEY_SIZE * this.count;
      this.strings[this.count] = memory.toString('utf8', key, key + memory[key + LONGEST_IN_TABLE]);
    }
  }
}

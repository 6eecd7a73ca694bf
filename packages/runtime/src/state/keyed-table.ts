import type { Value } from '@freshet/core';
import { ValueMap } from '@freshet/core/internal';
import type { ChangeLog } from './change-log.js';
import type { DiskTable } from './disk-table.js';
import { estimateItems } from './estimate-size.js';
import type { StateTable } from './state-table.js';

const NOT_LOGGED = 1;
const NOT_ON_DISK = 2;
const CHANGED = NOT_LOGGED | NOT_ON_DISK;
/** The log has never held the key, so its removal need not be logged. */
const NEW = 4;
const FLAG_BITS = 3;
const ALL_FLAGS = (1 << FLAG_BITS) - 1;
const ENTRIES_IN_STEP = 2048;

const [picked, pickedNumbers] = [new Int32Array(ENTRIES_IN_STEP), new Int32Array(ENTRIES_IN_STEP)];

/** Fills `picked`, and gives how many. It has no branch, since changed slots follow no pattern that one could predict. */
function pickSlots(flags: Int32Array, wanted: number, start: number, end: number): number {
  let count = 0;
  for (let slot = start; slot < end; slot++) {
    picked[count] = slot;
    count += -(flags[slot] & wanted) >>> 31;
  }
  return count;
}

export interface TableBacking {
  /** Where changes go for the next checkpoint. Undefined while there is none that they would add to. */
  readonly log: ChangeLog | undefined;
  openDiskTable(): DiskTable;
}

/**
 * A table on the heap. After its first `evict` the heap is a cache in front of a disk table,
 * and an undefined value there marks a key that is known to be absent.
 */
export class KeyedTable<V> implements StateTable<V> {
  private map = new ValueMap<V | undefined>();
  /** For each slot, the flags, and above them the key's number in the log, or 0. */
  private flags = new Int32Array(16);
  private lastNumber = 0;
  /** The bytes of the records that gave out those numbers. */
  private numberedBytes = 0;
  private removedKeys: Value[] = [];
  private disk: DiskTable | undefined;
  private inLog = false;

  constructor(
    private readonly name: string,
    private readonly backing: TableBacking,
  ) {}

  get(key: Value): V | undefined {
    const slot = this.slotOf(key);
    return slot < 0 ? undefined : this.map.values[slot];
  }

  edit(key: Value): V | undefined {
    const slot = this.slotOf(key);
    if (slot < 0) return undefined;
    this.flags[slot] |= CHANGED;
    return this.map.values[slot];
  }

  set(key: Value, value: V | undefined): void {
    const slot = this.map.find(key);
    if (slot < 0) this.append(key, value, CHANGED | NEW);
    else {
      this.map.values[slot] = value;
      this.flags[slot] |= CHANGED;
    }
  }

  delete(key: Value): void {
    if (this.disk) this.set(key, undefined);
    else this.remove(this.map.find(key));
  }

  *entries(): Iterable<readonly [Value, V]> {
    if (this.disk) {
      this.evict();
      yield* this.disk.entries() as Iterable<[Value, V]>;
    } else {
      const { keys, values } = this.map;
      for (let slot = 0; slot < keys.length; slot++) yield [keys[slot], values[slot] as V];
    }
  }

  clear(): void {
    if (this.inLog) this.backing.log?.drop(this.name);
    this.inLog = false;
    this.lastNumber = 0;
    this.numberedBytes = 0;
    this.disk?.clear();
    this.disk = undefined;
    this.removedKeys = [];
    this.map = new ValueMap();
  }

  /** Roughly the bytes that it holds on the heap. */
  heapSize(): number {
    return estimateItems(this.map.keys) + estimateItems(this.map.values);
  }

  /** Roughly the bytes that its entries on the heap would take in a new log. */
  loggedBytes(): number {
    return this.lastNumber === 0 ? 0 : this.numberedBytes * Math.min(1, this.map.size / this.lastNumber);
  }

  /** Moves every entry from the heap to disk. */
  evict(): void {
    if (this.map.size === 0) return;
    if (this.backing.log) for (const _ of this.logChanges(this.backing.log));
    this.disk ??= this.backing.openDiskTable();
    this.disk.write(this.entriesNotOnDisk());
    this.map = new ValueMap();
  }

  /** Works in steps, between which the table must not change. So does `logAll`. */
  *logChanges(log: ChangeLog): Iterable<void> {
    // Whoever reads the log holds every numbered key, so those of keys that are gone must not pile up.
    if (this.lastNumber > 2 * this.map.size) {
      log.renumber(this.name);
      this.forgetNumbers();
    }
    for (const key of this.removedKeys) log.remove(this.name, key);
    yield* this.logHeap(log, NOT_LOGGED);
  }

  /** Writes the whole table to a log that holds none of it. */
  *logAll(log: ChangeLog): Iterable<void> {
    this.inLog = this.disk !== undefined;
    this.forgetNumbers();
    let count = 0;
    for (const { group, key, value } of this.disk?.encodedEntries() ?? []) {
      log.putEncoded(this.name, group, key, value);
      if (++count % ENTRIES_IN_STEP === 0) yield;
    }
    // Whatever the heap holds that the disk lacks comes second, and so wins.
    yield* this.logHeap(log, NOT_ON_DISK);
  }

  private *logHeap(log: ChangeLog, wanted: number): Iterable<void> {
    const { size } = this.map;
    for (let start = 0; start < size; start += ENTRIES_IN_STEP)
      yield this.logSlots(log, wanted, start, Math.min(size, start + ENTRIES_IN_STEP));
    this.inLog ||= size > 0;
    this.removedKeys = [];
  }

  private logSlots(log: ChangeLog, wanted: number, start: number, end: number): void {
    const { flags, name } = this;
    const { keys, values } = this.map;
    const count = pickSlots(flags, wanted, start, end);
    const [slots, numbers] = [picked, pickedNumbers];
    let updates = 0;
    for (let i = 0; i < count; i++) {
      const slot = slots[i];
      let number = flags[slot] >>> FLAG_BITS;
      if (values[slot] === undefined) log.remove(name, keys[slot]);
      else if (number > 0) {
        slots[updates] = slot;
        numbers[updates++] = number;
      } else {
        const before = log.length;
        log.putNumbered(name, keys[slot], values[slot]);
        this.numberedBytes += log.length - before;
        number = ++this.lastNumber;
      }
      flags[slot] = (number << FLAG_BITS) | (flags[slot] & NOT_ON_DISK);
    }
    log.update(name, { numbers, slots, values, count: updates });
  }

  private forgetNumbers(): void {
    for (let slot = 0; slot < this.map.size; slot++) this.flags[slot] &= ALL_FLAGS;
    this.lastNumber = 0;
    this.numberedBytes = 0;
  }

  private *entriesNotOnDisk(): Iterable<readonly [Value, unknown]> {
    const { keys, values } = this.map;
    for (let slot = 0; slot < keys.length; slot++) if (this.flags[slot] & NOT_ON_DISK) yield [keys[slot], values[slot]];
  }

  private slotOf(key: Value): number {
    const slot = this.map.find(key);
    return slot >= 0 || this.disk === undefined ? slot : this.append(key, this.disk.get(key) as V | undefined, 0);
  }

  private append(key: Value, value: V | undefined, flags: number): number {
    const slot = this.map.append(key, value);
    if (slot === this.flags.length) {
      const larger = new Int32Array(slot * 2);
      larger.set(this.flags);
      this.flags = larger;
    }
    this.flags[slot] = flags;
    return slot;
  }

  private remove(slot: number): void {
    if (slot < 0) return;
    if ((this.flags[slot] & NEW) === 0 && this.backing.log) this.removedKeys.push(this.map.keys[slot]);
    this.flags[slot] = this.flags[this.map.size - 1];
    this.map.removeAt(slot);
  }
}

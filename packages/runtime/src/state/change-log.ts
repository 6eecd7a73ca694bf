import type { Value } from '@freshet/core';
import { hashValue } from '@freshet/core/internal';
import { ByteReader } from './byte-reader.js';
import { ByteWriter, type NumberedValues } from './byte-writer.js';

/** The byte that starts each record. Checkpoints hold these, so none changes its meaning. */
const Record = {
  /** A name: the table that the records after it belong to. */
  TABLE: 0,
  /** A key group, a sized key and a sized value. */
  PUT: 1,
  /** A key group and a sized key. */
  REMOVE: 2,
  /** The table is emptied and no longer exists. */
  DROP: 3,
  /** As PUT, and the key takes the table's next number, from 1 on. */
  NUMBERED_PUT: 4,
  /** A key's number and a sized value. A key that changes at every checkpoint is thus not encoded again. */
  UPDATE: 5,
  /** The table's numbers start anew. */
  RENUMBER: 6,
} as const;

const BLOCK_SIZE = 1 << 18;
const KEY_GROUPS = 128;

/** The unit in which stored state can be shared out among workers. */
export function keyGroup(key: Value): number {
  return (hashValue(key) >>> 16) % KEY_GROUPS;
}

/** Turns changes to state into blocks of records. Replaying them in order gives the state back. */
export class ChangeLog {
  private readonly writer = new ByteWriter(1 << 12);
  private table: string | undefined;
  private flushed = 0;

  constructor(private readonly writeBlock: (block: Buffer) => void) {}

  /** The bytes of all its records. */
  get length(): number {
    return this.flushed + this.writer.length;
  }

  putNumbered(table: string, key: Value, value: unknown): void {
    this.start(table, Record.NUMBERED_PUT);
    this.writer.byte(keyGroup(key));
    this.writer.sized(key, true);
    this.writer.sized(value);
  }

  update(table: string, entries: NumberedValues): void {
    const { numbers, slots, values, count } = entries;
    for (let i = 0; i < count; i = this.writer.numberedIntegers(Record.UPDATE, entries, i + 1, BLOCK_SIZE)) {
      this.start(table, Record.UPDATE);
      this.writer.uint32(numbers[i]);
      this.writer.sized(values[slots[i]]);
    }
  }

  renumber(table: string): void {
    this.start(table, Record.RENUMBER);
  }

  putEncoded(table: string, group: number, key: Uint8Array, value: Uint8Array): void {
    this.start(table, Record.PUT);
    this.writer.byte(group);
    this.writer.uint32(key.length);
    this.writer.raw(key);
    this.writer.uint32(value.length);
    this.writer.raw(value);
  }

  remove(table: string, key: Value): void {
    this.start(table, Record.REMOVE);
    this.writer.byte(keyGroup(key));
    this.writer.sized(key, true);
  }

  drop(table: string): void {
    this.start(table, Record.DROP);
  }

  flush(): void {
    if (this.writer.length > 0) this.writeBlock(this.writer.written());
    this.flushed += this.writer.length;
    this.writer.reset();
    this.table = undefined;
  }

  private start(table: string, record: number): void {
    if (this.writer.length >= BLOCK_SIZE) this.flush();
    if (table !== this.table) {
      this.writer.byte(Record.TABLE);
      this.writer.value(table);
      this.table = table;
    }
    this.writer.byte(record);
  }
}

export interface ChangeTarget {
  put(table: string, key: Value, value: Value): void;
  remove(table: string, key: Value): void;
  drop(table: string): void;
}

/** Reads the blocks of one log, which must come in order. */
export class LogReplay {
  private readonly numberedKeys = new Map<string, Value[]>();

  constructor(private readonly target: ChangeTarget) {}

  take(block: Buffer): void {
    const { target, numberedKeys } = this;
    const reader = new ByteReader(block);
    let table = '';
    let numbered: Value[] = [];
    while (!reader.atEnd) {
      const record = reader.byte();
      if (record === Record.UPDATE) target.put(table, numbered[reader.uint32() - 1], reader.sized());
      else if (record === Record.TABLE) {
        table = reader.value() as string;
        numbered = numberedKeys.get(table) ?? [];
        numberedKeys.set(table, numbered);
      } else if (record === Record.DROP || record === Record.RENUMBER) {
        numbered.length = 0;
        if (record === Record.DROP) target.drop(table);
      } else {
        reader.byte();
        const key = reader.sized();
        if (record === Record.NUMBERED_PUT) numbered.push(key);
        if (record === Record.REMOVE) target.remove(table, key);
        else target.put(table, key, reader.sized());
      }
    }
  }
}

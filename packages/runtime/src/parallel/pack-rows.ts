import type { Row, Value } from '@freshet/core';
import { ByteReader } from '../state/byte-reader.js';
import { ByteWriter } from '../state/byte-writer.js';

/**
 * Rows on their way to another thread. A structured clone makes each string by itself, which costs more than most
 * queries do. Here the strings of a batch travel as one, and come out as slices of it.
 */
export interface PackedRows {
  /** For each value, depth first, its kind in the low bits and any length above them. */
  readonly tags: Uint32Array;
  readonly numbers: Float64Array;
  readonly text: string;
  /** The rarer values, encoded as state is. */
  readonly others: Uint8Array;
  readonly bytes: number;
}

const [NULL, NUMBER, STRING, ARRAY, OTHER] = [0, 1, 2, 3, 4];
const KIND_BITS = 3;
const KIND_MASK = 7;

class Packer {
  private tags = new Uint32Array(1024);
  /** As long as `tags`, so that one check makes room in both. */
  private numbers = new Float64Array(1024);
  private tagCount = 0;
  private numberCount = 0;
  private text = '';
  private readonly others = new ByteWriter();

  pack(rows: readonly Row[]): PackedRows {
    [this.tagCount, this.numberCount, this.text] = [0, 0, ''];
    this.others.reset();
    this.list(rows);
    const { text } = this;
    const [tags, numbers] = [this.tags.slice(0, this.tagCount), this.numbers.slice(0, this.numberCount)];
    const others = new Uint8Array(this.others.written());
    return { tags, numbers, text, others, bytes: tags.byteLength + numbers.byteLength + text.length + others.length };
  }

  private list(items: readonly Value[]): void {
    this.tag(ARRAY, items.length);
    for (let i = 0; i < items.length; i++) {
      const item = items[i];
      if (typeof item === 'number') {
        this.tag(NUMBER, 0);
        this.numbers[this.numberCount++] = item;
      } else if (typeof item === 'string') {
        this.tag(STRING, item.length);
        this.text += item;
      } else if (item === null) this.tag(NULL, 0);
      else if (Array.isArray(item)) this.list(item);
      else {
        this.tag(OTHER, 0);
        this.others.value(item);
      }
    }
  }

  private tag(kind: number, length: number): void {
    if (this.tagCount === this.tags.length) this.grow();
    this.tags[this.tagCount++] = (length << KIND_BITS) | kind;
  }

  private grow(): void {
    const [tags, numbers] = [new Uint32Array(this.tagCount * 2), new Float64Array(this.tagCount * 2)];
    tags.set(this.tags);
    numbers.set(this.numbers);
    [this.tags, this.numbers] = [tags, numbers];
  }
}

class Unpacker {
  private tagAt = 1;
  private numberAt = 0;
  private textAt = 0;
  private readonly others: ByteReader;

  constructor(private readonly packed: PackedRows) {
    this.others = new ByteReader(packed.others);
  }

  list(length: number): Value[] {
    const { tags, numbers, text } = this.packed;
    const items = new Array<Value>(length);
    for (let i = 0; i < length; i++) {
      const tag = tags[this.tagAt++];
      const kind = tag & KIND_MASK;
      if (kind === NUMBER) items[i] = numbers[this.numberAt++];
      else if (kind === STRING) {
        const start = this.textAt;
        this.textAt += tag >>> KIND_BITS;
        items[i] = text.slice(start, this.textAt);
      } else if (kind === ARRAY) items[i] = this.list(tag >>> KIND_BITS);
      else items[i] = kind === NULL ? null : this.others.value();
    }
    return items;
  }
}

let packer: Packer | undefined;

export function packRows(rows: readonly Row[]): PackedRows {
  packer ??= new Packer();
  return packer.pack(rows);
}

export function unpackRows(packed: PackedRows): Row[] {
  return new Unpacker(packed).list(packed.tags[0] >>> KIND_BITS) as Row[];
}

import { garbled } from './errors.js';
import { ValueScanner } from './value-scanner.js';
import { FIXED_WIDTHS, Wire } from './wire.js';

/** Reads a message that has come whole. */
export class ThriftReader {
  /** The type of the field that `nextField` found. */
  fieldType: number = Wire.STOP;

  constructor(
    readonly bytes: Buffer,
    public at = 0,
  ) {}

  byte(): number {
    return this.bytes.readInt8(this.skip(1));
  }

  i32(): number {
    return this.bytes.readInt32BE(this.skip(4));
  }

  /** Steps over a binary value, and gives where it starts. It ends at `at`. */
  span(): number {
    return this.skip(this.i32());
  }

  string(encoding: 'utf8' | 'latin1' = 'utf8'): string {
    return this.bytes.toString(encoding, this.span(), this.at);
  }

  /** The id of the struct's next field, or undefined at its end. */
  nextField(): number | undefined {
    this.fieldType = this.byte();
    if (this.fieldType === Wire.STOP) return undefined;
    return this.bytes.readInt16BE(this.skip(2));
  }

  /** The number of a list's elements, which follow. */
  list(): number {
    this.at++;
    const count = this.i32();
    if (count < 0 || count > this.bytes.length - this.at) throw garbled();
    return count;
  }

  skipField(): void {
    const width = FIXED_WIDTHS[this.fieldType];
    const end =
      width === undefined
        ? new ValueScanner(this.fieldType, this.at).findEnd(this.bytes, this.bytes.length)
        : this.at + width;
    if (end === undefined) throw garbled();
    this.at = end;
  }

  /** Gives where it skipped from. A list of other elements than a codec expects can lead anywhere. */
  private skip(count: number): number {
    if (count < 0 || count > this.bytes.length - this.at) throw garbled();
    this.at += count;
    return this.at - count;
  }
}

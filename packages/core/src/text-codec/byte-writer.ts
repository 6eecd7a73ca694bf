import { MILLIS_PER_DAY, nanoOfMilli, timeToMillis } from '../values/calendar.js';
import { formatDecimal, formatDouble } from '../values/number-text.js';
import { formatDate } from '../values/time-text.js';
import type { Exact } from '../values/value.js';
import { TENS } from './read-number.js';

const FIRST_SIZE = 1024;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const COLON = 0x3a;
const MOST_INT = 0x7fffffff;
/** Beyond this length, a call into Node costs less than reading each character. */
const LONGEST_COPIED_BY_HAND = 24;
/** The two digits of each number below 100, as they lie in memory. */
const DIGIT_PAIRS = Uint16Array.from({ length: 100 }, (_, n) => ZERO + Math.floor(n / 10) + ((ZERO + (n % 10)) << 8));

function hasMarked(bytes: Buffer, start: number, end: number, marks: Uint8Array): boolean {
  let found = 0;
  let at = start | 0;
  for (; at + 4 <= end; at += 4)
    found |= marks[bytes[at]] | marks[bytes[at + 1]] | marks[bytes[at + 2]] | marks[bytes[at + 3]];
  for (; at < end; at++) found |= marks[bytes[at]];
  return found !== 0;
}

/** Collects text as UTF-8, without making strings of numbers and times on the way. */
export class ByteWriter {
  length = 0;
  private bytes = Buffer.allocUnsafeSlow(FIRST_SIZE);
  private view = new DataView(this.bytes.buffer);
  private lastDays = 0;
  private lastDate = formatDate(0);

  /** A copy of what was written. The writer starts again. */
  take(): Buffer {
    const written = Buffer.from(this.bytes.subarray(0, this.length));
    this.length = 0;
    return written;
  }

  /** Takes back what was written from `start` on. */
  takeText(start: number): string {
    const text = this.bytes.toString('utf8', start, this.length);
    this.length = start;
    return text;
  }

  byte(byte: number): void {
    this.reserve(1)[this.length++] = byte;
  }

  /** Writes the lowest `count` bytes of a word, the lowest first. */
  word(word: number, count: number): void {
    this.reserve(4);
    this.view.setInt32(this.length, word, true);
    this.length += count;
  }

  ascii(text: string): void {
    const bytes = this.reserve(text.length);
    const { length } = this;
    for (let i = 0; i < text.length; i++) bytes[length + i] = text.charCodeAt(i);
    this.length = length + text.length;
  }

  text(text: string): void {
    const written = this.reserve(text.length * 3).write(text, this.length);
    this.length += written;
  }

  /** Writes the text, unless it has a surrogate or an ASCII character that is marked in `special`. */
  plainText(text: string, special: Uint8Array): boolean {
    const bytes = this.reserve(text.length * 3);
    let at = this.length;
    if (text.length > LONGEST_COPIED_BY_HAND && bytes.write(text, at) === text.length) {
      if (hasMarked(bytes, at, at + text.length, special)) return false;
      this.length = at + text.length;
      return true;
    }
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code < 0x80) {
        if (special[code] !== 0) return false;
        bytes[at++] = code;
        continue;
      }
      if (code < 0x800) bytes[at++] = 0xc0 | (code >> 6);
      else if (code >> 11 === 0xd800 >> 11) return false;
      else {
        bytes[at++] = 0xe0 | (code >> 12);
        bytes[at++] = 0x80 | ((code >> 6) & 0x3f);
      }
      bytes[at++] = 0x80 | (code & 0x3f);
    }
    this.length = at;
    return true;
  }

  integer(value: Exact): void {
    if (typeof value !== 'number') {
      this.ascii(String(value));
      return;
    }
    if (value < 0) this.byte(MINUS);
    const size = Math.abs(value);
    if (size > MOST_INT) {
      const high = Math.floor(size / 1e9);
      this.integer(high);
      this.digits(size - high * 1e9, 9);
      return;
    }
    let width = 1;
    while (size >= TENS[width]) width++;
    this.digits(size, width);
  }

  double(value: number): void {
    // Most doubles in data have few digits, and finding the shortest digits in general is slow.
    const scaled = Math.round(value * 1e6);
    const size = Math.abs(value);
    if (scaled / 1e6 !== value || size < 1e-3 || size >= 1e7) {
      this.ascii(formatDouble(value));
      return;
    }
    this.decimal(scaled, 6);
    while (this.bytes[this.length - 1] === ZERO && this.bytes[this.length - 2] !== POINT) this.length--;
  }

  /** With every digit of the scale. */
  decimal(unscaled: Exact, scale: number): void {
    if (typeof unscaled !== 'number' || scale === 0 || scale > 9) {
      this.ascii(formatDecimal(unscaled, scale));
      return;
    }
    if (unscaled < 0) this.byte(MINUS);
    const whole = Math.floor(Math.abs(unscaled) / TENS[scale]);
    this.integer(whole);
    this.byte(POINT);
    this.digits(Math.abs(unscaled) - whole * TENS[scale], scale);
  }

  /** As Java gives a BigDecimal without its final zeros: 1.5, 1.2E+2, 1E-8. */
  shortDecimal(unscaled: Exact, scale: number): void {
    let digits = unscaled;
    let places = digits === 0 ? 0 : scale;
    if (typeof digits === 'bigint') for (; digits % 10n === 0n; places--) digits /= 10n;
    else for (; digits !== 0 && Math.floor(digits / 10) * 10 === digits; places--) digits /= 10;
    if (places >= 0 && places <= 6) {
      this.decimal(digits, places);
      return;
    }
    const fractionDigits = String(digits < 0 ? -digits : digits).length - 1;
    const exponent = fractionDigits - places;
    const isPlain = places > 0 && exponent >= -6;
    this.decimal(digits, isPlain ? places : fractionDigits);
    if (!isPlain) this.ascii(`E${exponent > 0 ? '+' : ''}${exponent}`);
  }

  date(days: number): void {
    if (days !== this.lastDays) {
      this.lastDays = days;
      this.lastDate = formatDate(days);
    }
    this.ascii(this.lastDate);
  }

  time(value: Exact, precision: number): void {
    this.clock(timeToMillis(value, precision), precision > 3 ? nanoOfMilli(value, precision) : 0);
  }

  timestamp(value: Exact, precision: number, separator: number): void {
    const millis = timeToMillis(value, precision);
    const days = Math.floor(millis / MILLIS_PER_DAY);
    this.date(days);
    this.byte(separator);
    this.clock(millis - days * MILLIS_PER_DAY, precision > 3 ? nanoOfMilli(value, precision) : 0);
  }

  /** `HH:mm:ss`, and the fraction without its final zeros. */
  private clock(millis: number, nanos: number): void {
    const seconds = (millis / 1000) | 0;
    const minute = DIGIT_PAIRS[((seconds / 60) | 0) % 60];
    this.word(DIGIT_PAIRS[(seconds / 3600) | 0] | (COLON << 16) | (minute << 24), 4);
    this.word((minute >> 8) | (COLON << 8) | (DIGIT_PAIRS[seconds % 60] << 16), 4);
    const milliOfSecond = millis - seconds * 1000;
    if (milliOfSecond === 0 && nanos === 0) return;
    this.byte(POINT);
    this.digits(milliOfSecond, 3);
    if (nanos !== 0) this.digits(nanos, 6);
    while (this.bytes[this.length - 1] === ZERO) this.length--;
  }

  /** The whole part of a value below 2^31, padded with zeros. */
  private digits(value: number, width: number): void {
    const bytes = this.reserve(width);
    const { length } = this;
    let rest = value | 0;
    for (let at = length + width - 1; at >= length; at--) {
      const next = (rest / 10) | 0;
      bytes[at] = ZERO + rest - next * 10;
      rest = next;
    }
    this.length = length + width;
  }

  private reserve(count: number): Buffer {
    if (this.length + count > this.bytes.length) this.grow(count);
    return this.bytes;
  }

  private grow(count: number): void {
    const larger = Buffer.allocUnsafeSlow(Math.max(this.bytes.length * 2, this.length + count));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }
}

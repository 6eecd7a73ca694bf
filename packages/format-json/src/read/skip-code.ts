import { matchBytesCode } from '@freshet/core/internal';
import {
  BACKSLASH,
  CARRIAGE_RETURN,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  LINE_FEED,
  MINUS,
  NINE,
  OPEN_BRACE,
  OPEN_BRACKET,
  PLUS,
  POINT,
  QUOTE,
  SPACE,
  TAB,
  ZERO,
} from './syntax.js';

/** Deeper values are left to the tree parser, which has the limit that users meet. */
export const DEEPEST_SKIPPED = 64;

/** Moves `at` past white space, and sets `byte` to what follows. */
export const NEXT_BYTE = `byte = bytes[at]; if (byte <= ${SPACE}) { at = skipSpace(at); byte = bytes[at]; }`;

export function isWordCode(word: string): string {
  return matchBytesCode('at', Buffer.from(word));
}

/**
 * A loop over the members of the object or array whose opening bracket is at `at`. `member` starts with `byte` set,
 * and moves `at` past one member. The loop ends with `at` on the closing bracket.
 */
export function membersCode(closing: number, member: string, giveUp: string): string {
  return `at++; ${NEXT_BYTE}
    if (byte !== ${closing}) for (;;) {
      ${member}
      ${NEXT_BYTE}
      if (byte !== ${COMMA}) { if (byte === ${closing}) break; ${giveUp} }
      at++; ${NEXT_BYTE}
    }`;
}

/** Moves `at` from the end of a key to its value, and sets `byte`. */
export function colonCode(giveUp: string): string {
  return `${NEXT_BYTE} if (byte !== ${COLON}) ${giveUp} at++; ${NEXT_BYTE}`;
}

const SKIP_NESTED = 'at = skipValue(at, depth + 1); if (at < 0) return -1;';
const SKIP_ENTRY = `if (byte !== ${QUOTE}) return -1;
  at = skipString(at); if (at < 0) return -1;
  ${colonCode('return -1;')} ${SKIP_NESTED}`;
const IS_DIGIT = `(byte >= ${ZERO} && byte <= ${NINE})`;
const SKIP_DIGITS = `if (!${IS_DIGIT}) return -1; do byte = bytes[++at]; while ${IS_DIGIT};`;

/**
 * Functions that check a token or value in the scan window and give its end, or -1 if it is not valid.
 * They are part of each scanner's text, so that the compiler sees the window as a constant in them.
 * `| 0` lets V8 keep a place in a register as an integer throughout a loop.
 */
export const SKIP_FUNCTIONS = `
  var hasEscape = false;

  function skipSpace(at) {
    for (at |= 0; ; at++) {
      const byte = bytes[at];
      if (byte !== ${SPACE} && byte !== ${LINE_FEED} && byte !== ${CARRIAGE_RETURN} && byte !== ${TAB}) return at;
    }
  }

  // Looks at four bytes at a time for a quote, a backslash or a control character.
  function skipString(at) {
    for (at++; ; ) {
      const word = view.getInt32(at, true);
      const found = (((word ^ 0x02020202) - 0x21212121) | ((word ^ 0x5c5c5c5c) - 0x01010101)) & ~word & 0x80808080;
      if (found === 0) { at += 4; continue; }
      at += (31 - Math.clz32(found & -found)) >> 3;
      if (bytes[at] === ${QUOTE}) return at + 1;
      at = skipEscape(at) | 0;
      if (at < 0) return -1;
    }
  }

  function skipEscape(at) {
    if (bytes[at] !== ${BACKSLASH}) return -1;
    hasEscape = true;
    switch (bytes[at + 1]) {
      ${[...Buffer.from('"\\/bfnrt')].map((byte) => `case ${byte}:`).join(' ')} return at + 2;
      case 0x75: return isHex(at + 2) && isHex(at + 3) && isHex(at + 4) && isHex(at + 5) ? at + 6 : -1;
      default: return -1;
    }
  }

  function isHex(at) {
    const byte = bytes[at];
    return ${IS_DIGIT} || ((byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x66);
  }

  function skipNumber(at) {
    at |= 0;
    let byte = bytes[at];
    if (byte === ${MINUS}) byte = bytes[++at];
    if (byte === ${ZERO}) byte = bytes[++at]; else { ${SKIP_DIGITS} }
    if (byte === ${POINT}) { byte = bytes[++at]; ${SKIP_DIGITS} }
    return (byte | 0x20) === 0x65 ? skipExponent(at + 1) : at;
  }

  function skipExponent(at) {
    let byte = bytes[at];
    if (byte === ${PLUS} || byte === ${MINUS}) byte = bytes[++at];
    ${SKIP_DIGITS}
    return at;
  }

  function skipValue(at, depth) {
    const byte = bytes[at];
    return byte === ${QUOTE} ? skipString(at) : byte <= ${NINE} ? skipNumber(at) : skipOther(at, depth);
  }

  function skipOther(at, depth) {
    let byte = bytes[at];
    if (depth > ${DEEPEST_SKIPPED}) return -1;
    if (byte === ${OPEN_BRACE}) { ${membersCode(CLOSE_BRACE, SKIP_ENTRY, 'return -1;')} return at + 1; }
    if (byte === ${OPEN_BRACKET}) { ${membersCode(CLOSE_BRACKET, SKIP_NESTED, 'return -1;')} return at + 1; }
    return ${isWordCode('null')} || ${isWordCode('true')} ? at + 4 : ${isWordCode('false')} ? at + 5 : -1;
  }`;

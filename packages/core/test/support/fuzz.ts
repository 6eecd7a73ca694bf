// For a longer or another run: FUZZ_TIMES=50 FUZZ_SEED=7 npx vitest run --testTimeout=0 fuzz
import { inspect } from 'node:util';
import { isFreshetError } from '@freshet/core';
import { expect } from 'vitest';

const TIMES = Number(process.env.FUZZ_TIMES ?? 1);
const SEED = Number(process.env.FUZZ_SEED ?? 1);

/** A whole number below the bound. */
export type Random = (bound: number) => number;

function seeded(seed: number): Random {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  return (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * bound);
  };
}

export const pick = <T>(items: readonly T[], random: Random): T => items[random(items.length)];

const AWKWARD = [
  ...['0', '-1', '99', '2147483648', '9'.repeat(40), '1e999', '__proto__', 'constructor', 'NULL', 'null'],
  ...'\'"`\\()[]{}<>,.;:*%$#&|?=+- \n\r\t\0é😀\ud800',
];

function edit<T>(parts: T[], spare: () => T[], random: Random): T[] {
  for (let edits = 1 + random(3) * random(2); edits > 0; edits--) {
    const at = random(parts.length + 1);
    const kind = random(12);
    if (kind === 0) parts.length = at;
    else if (kind === 1) parts.splice(at, 0, ...parts.slice(random(at + 1), at));
    else if (kind < 4) parts.splice(at, 1 + random(3));
    else parts.splice(at, kind < 7 ? 0 : 1, ...spare());
  }
  return parts;
}

/** Makes a sample with a few of its words and signs dropped, repeated or replaced. */
export function mangledText(samples: readonly string[], token = /\w+|./gsu): (random: Random) => string {
  const split = samples.map((sample): string[] => sample.match(token) ?? []);
  const known = [...new Set(split.flat())];
  return (random) =>
    edit([...pick(split, random)], () => [pick(random(2) === 0 ? known : AWKWARD, random)], random).join('');
}

export function mangledBytes(samples: readonly Uint8Array[]): (random: Random) => Buffer {
  return (random) => {
    const sample = pick(samples, random);
    const spare = () => [
      pick([random(256), pick([...sample], random), pick([0, 1, 0x7f, 0x80, 0xff], random)], random),
    ];
    return Buffer.from(edit([...sample], spare, random));
  };
}

/** What JavaScript says of a bug, should that be passed on inside one of our errors. */
const BUG =
  /Cannot read properties|is not a function|is not iterable|call stack|Invalid array length|\[object Object\]/;

/**
 * Tries so many inputs. `read` may succeed, give false for a refusal, or throw one of Freshet's errors.
 * Both outcomes must come up, or the inputs are too tame or too wild to show anything.
 */
export async function fuzz<T>(
  rounds: number,
  make: (random: Random) => T,
  read: (input: T, random: Random) => unknown,
) {
  const random = seeded(SEED);
  const [outcomes, bugs] = [new Set<string>(), new Map<string, string>()];
  for (let round = 0; round < rounds * TIMES; round++) {
    const input = make(random);
    try {
      outcomes.add((await read(input, random)) === false ? 'refused' : 'read');
    } catch (error: any) {
      if (isFreshetError(error) && !BUG.test(error.message)) outcomes.add('refused');
      else {
        const shown = Buffer.isBuffer(input) ? input.toString('base64') : inspect(input);
        const place = String(error.stack).match(/^\s+at .*/m)?.[0] ?? '';
        if (!bugs.has(place)) bugs.set(place, `${shown}: ${error.message} ${place}`);
      }
    }
  }
  expect([...bugs.values()], `with seed ${SEED}`).toEqual([]);
  expect([...outcomes].sort()).toEqual(['read', 'refused']);
}

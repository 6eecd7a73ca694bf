import type { Exact } from './value.js';

const MAX_SAFE = Number.MAX_SAFE_INTEGER;
const MAX_SAFE_BIG = BigInt(MAX_SAFE);

/** The one form of an integer. */
export function toExact(value: bigint): Exact {
  return value <= MAX_SAFE_BIG && value >= -MAX_SAFE_BIG ? Number(value) : value;
}

export function addExact(a: Exact, b: Exact): Exact {
  if (typeof a === 'number' && typeof b === 'number') {
    const sum = a + b;
    if (sum <= MAX_SAFE && sum >= -MAX_SAFE) return sum;
  }
  return toExact(BigInt(a) + BigInt(b));
}

export function negateExact(a: Exact): Exact {
  return typeof a === 'number' ? 0 - a : -a;
}

export function subtractExact(a: Exact, b: Exact): Exact {
  return addExact(a, negateExact(b));
}

export function multiplyExact(a: Exact, b: Exact): Exact {
  if (typeof a === 'number' && typeof b === 'number') {
    const product = a * b;
    // Adding zero turns -0 into 0.
    if (product <= MAX_SAFE && product >= -MAX_SAFE) return product + 0;
  }
  return toExact(BigInt(a) * BigInt(b));
}

/** Between safe integers this is exact, and far quicker than `%` on those of more than 32 bits. */
function truncatedQuotient(a: number, b: number): number {
  return Math.trunc(a / b) + 0;
}

/** The remainder that is never negative, for a positive divisor. */
export function floorMod(a: Exact, divisor: number): number {
  const remainder = typeof a === 'number' ? a - truncatedQuotient(a, divisor) * divisor : Number(a % BigInt(divisor));
  return remainder < 0 ? remainder + divisor : remainder + 0;
}

/** Division toward minus infinity, by a positive divisor. */
export function floorDivide(a: Exact, divisor: number): Exact {
  if (typeof a !== 'number') return toExact((a - BigInt(floorMod(a, divisor))) / BigInt(divisor));
  return Math.floor(a / divisor) + 0;
}

/** Division that rounds halves away from zero. The divisor is not zero. */
export function divideHalfUp(a: Exact, b: Exact): Exact {
  if (typeof a === 'number' && typeof b === 'number') {
    const quotient = truncatedQuotient(a, b);
    const remainder = a - quotient * b;
    return quotient + (Math.abs(remainder) * 2 >= Math.abs(b) ? Math.sign(a) * Math.sign(b) : 0) + 0;
  }
  const [x, y] = [BigInt(a), BigInt(b)];
  const doubled = (x * 2n) / y;
  return toExact((doubled + (doubled < 0n ? -1n : 1n)) / 2n);
}

const POWERS_OF_TEN: readonly Exact[] = Array.from({ length: 80 }, (_, n) => toExact(10n ** BigInt(n)));

export function powerOfTen(exponent: number): Exact {
  return POWERS_OF_TEN[exponent] ?? 10n ** BigInt(exponent);
}

/** Moves an unscaled decimal to another scale, rounding halves away from zero. */
export function rescale(unscaled: Exact, from: number, to: number): Exact {
  if (to === from) return unscaled;
  return to > from ? multiplyExact(unscaled, powerOfTen(to - from)) : divideHalfUp(unscaled, powerOfTen(from - to));
}

export function fitsPrecision(unscaled: Exact, precision: number): boolean {
  const limit = POWERS_OF_TEN[precision];
  // Comparing a number with a bigint is slow, and a limit that is one lies beyond every safe integer.
  if (typeof unscaled === 'number' && typeof limit !== 'number') return true;
  return unscaled < limit && -unscaled < limit;
}

export const INTEGER_RANGES = {
  TINYINT: [-128, 127],
  SMALLINT: [-32768, 32767],
  INT: [-2147483648, 2147483647],
  BIGINT: [-(2n ** 63n), 2n ** 63n - 1n],
} as const;

// A CRC is a remainder of polynomials over GF(2), with the lowest power in the highest bit.
const POLYNOMIAL = 0xedb88320;
const X_TO_THE_8 = 0x00800000;

function multiply(a: number, b: number): number {
  let [product, term] = [0, b];
  for (let bits = a; bits !== 0; bits <<= 1) {
    if (bits & 0x80000000) product ^= term;
    term = (term >>> 1) ^ (term & 1 ? POLYNOMIAL : 0);
  }
  return product;
}

/** The CRC-32 of two runs of bytes together, from that of each. Node's zlib does not offer this. */
export function joinChecksums(first: number, second: number, secondLength: number): number {
  let shifted = first;
  for (let [left, power] = [secondLength, X_TO_THE_8]; left > 0; left = Math.floor(left / 2)) {
    if (left % 2 === 1) shifted = multiply(shifted, power);
    power = multiply(power, power);
  }
  return (shifted ^ second) >>> 0;
}

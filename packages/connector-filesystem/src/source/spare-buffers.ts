// A thread that reads range after range would otherwise allocate megabytes for each, which forces full collections.
const MOST_SPARE = 4;
const spare: Buffer[] = [];

/** A buffer of `size` bytes, or of the fewer that are `needed`. */
export function takeBuffer(size: number, needed: number): Buffer {
  const at = spare.findIndex(({ length }) => length === size);
  return at < 0 ? Buffer.allocUnsafe(Math.min(size, needed)) : spare.splice(at, 1)[0];
}

/** Nothing may read or fill them any more. */
export function giveBack(buffers: readonly Buffer[]): void {
  spare.push(...buffers);
  spare.splice(0, Math.max(0, spare.length - MOST_SPARE));
}

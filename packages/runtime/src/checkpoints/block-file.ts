import { closeSync, fstatSync, fsync, openSync, readSync, writeSync } from 'node:fs';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';

const HEADER_LENGTH = 8;
const syncToDisk = promisify(fsync);

/** A file that is cut short or does not match its checksums. */
export class DamagedFileError extends Error {
  constructor(path: string, fault: string) {
    super(`${path} ${fault}`);
  }
}

/** What stands before a block: its length and CRC-32, as little-endian 32-bit numbers. */
export function blockHeader(block: Uint8Array): Buffer {
  const header = Buffer.allocUnsafe(HEADER_LENGTH);
  header.writeUInt32LE(block.length, 0);
  header.writeUInt32LE(crc32(block), 4);
  return header;
}

/** Appends blocks to a new file. */
export class BlockWriter {
  length = 0;
  private descriptor: number | undefined;

  constructor(readonly path: string) {
    this.descriptor = openSync(path, 'w', 0o600);
  }

  write(block: Uint8Array): void {
    for (const bytes of [blockHeader(block), block]) {
      for (let done = 0; done < bytes.length; ) done += writeSync(this.descriptor as number, bytes, done);
      this.length += bytes.length;
    }
  }

  sync(): Promise<void> {
    return syncToDisk(this.descriptor as number);
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}

/** The blocks in the first `length` bytes of a file, or in all of it. Each is overwritten by the next. */
export function* readBlocks(path: string, length?: number): Generator<Buffer, void> {
  const descriptor = openSync(path, 'r');
  try {
    const { size } = fstatSync(descriptor);
    const end = length ?? size;
    if (size < end) throw new DamagedFileError(path, `is cut short: it has ${size} of ${end} bytes`);
    let buffer = Buffer.allocUnsafe(HEADER_LENGTH);
    const read = (position: number, count: number): Buffer => {
      if (position + count > end) throw new DamagedFileError(path, `is cut short or damaged at byte ${position}`);
      if (buffer.length < count) buffer = Buffer.allocUnsafe(count);
      return buffer.subarray(0, readSync(descriptor, buffer, 0, count, position));
    };
    for (let position = 0; position < end; ) {
      const header = read(position, HEADER_LENGTH);
      const [blockLength, checksum] = [header.readUInt32LE(0), header.readUInt32LE(4)];
      const block = read(position + HEADER_LENGTH, blockLength);
      // No block is empty, so a stretch of zeros cannot pass for blocks.
      if (blockLength === 0 || crc32(block) !== checksum) {
        throw new DamagedFileError(path, `fails its checksum at byte ${position}`);
      }
      position += HEADER_LENGTH + blockLength;
      yield block;
    }
  } finally {
    closeSync(descriptor);
  }
}

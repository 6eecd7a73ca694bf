import { crc32 } from 'node:zlib';
import { DataError, type Storable } from '@freshet/core';
import { quotePath } from '../disk.js';
import { checkVersion } from '../stored-version.js';
import { ByteQueue } from './byte-queue.js';
import type { FileContent } from './file-content.js';

export const POSITION_VERSION = 1;
// Each read wakes another thread, which costs as much as copying many kilobytes.
const READ_SIZE = 1024 * 1024;

/** A stored format: checkpoints hold it. */
export interface FilePosition {
  readonly version: number;
  /** Bytes of content, after decompression and conversion to UTF-8, that have been decoded. */
  readonly offset: number;
  /** The CRC-32 of those bytes. */
  readonly checksum: number;
  readonly stamp: string;
  readonly decoder: Storable;
}

/**
 * The content from a position on. A file that was touched since is accepted if the part already read is the same,
 * so that it may be copied, added to, or mended further on.
 */
export async function contentAfter(content: FileContent, position: FilePosition | undefined): Promise<ByteQueue> {
  if (!position) return new ByteQueue(content.chunks(0, READ_SIZE));
  checkVersion(position, POSITION_VERSION, `position in ${quotePath(content.name)}`);
  if (content.isPlain && content.stamp === position.stamp)
    return new ByteQueue(content.chunks(position.offset, READ_SIZE));
  const queue = new ByteQueue(content.chunks(0, READ_SIZE));
  let checksum = 0;
  const isLongEnough = await queue.consume(position.offset, (bytes) => {
    checksum = crc32(bytes, checksum);
  });
  if (isLongEnough && checksum === position.checksum) return queue;
  await queue.close();
  throw new DataError(
    `Cannot go on reading ${quotePath(content.name)}. It has been ${isLongEnough ? 'replaced' : 'cut short'} ` +
      'since the checkpoint. Put the earlier file back, or start the job afresh.',
  );
}

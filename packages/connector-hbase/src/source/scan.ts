import type { JobContext, SourceBatch } from '@freshet/core';
import { checkStoredVersion, withRetries } from '@freshet/core/internal';
import type { ThriftReader } from '@freshet/thrift';
import { canExist, type RowKey } from '../cells/row-key.js';
import { Gateway } from '../gateway/gateway.js';
import { readResults } from '../gateway/messages.js';
import { intersection, isOneKey, type KeyRanges, keyAfter } from './key-ranges.js';
import { RowBuilder, type RowShape } from './row-builder.js';

const POSITION_VERSION = 1;
const FIRST_PAGE_ROWS = 64;
const MOST_PAGE_ROWS = 4096;
const PAGE_BYTES = 2 ** 21;
const RETRIES = 3;

/** A stored format: checkpoints hold it. */
export interface ScanPosition {
  readonly version: number;
  /** The key of the last row that was read, in hexadecimal. */
  readonly after: string;
}

interface Page {
  readonly found: RowBuilder;
  readonly bytes: number;
  /** What is left to read after it. */
  readonly rest: KeyRanges;
}

function from(ranges: KeyRanges, lastKey: RowKey): KeyRanges {
  return intersection([ranges, [{ start: keyAfter(lastKey), end: undefined }]]);
}

export function rangesAfter(ranges: KeyRanges, position: ScanPosition | undefined): KeyRanges {
  if (!position) return ranges;
  const subject = "The checkpoint's position in an HBase table";
  checkStoredVersion(position.version, POSITION_VERSION, { subject, plugin: 'connector-hbase' });
  return from(ranges, Buffer.from(position.after, 'hex').toString('latin1'));
}

/** Each page names the key that it starts at. So a lost answer skips nothing, and a stalled job has no lease to lose. */
async function fetchPage(gateway: Gateway, shape: RowShape, ranges: KeyRanges, size: number): Promise<Page> {
  const found = new RowBuilder(shape);
  const read = (reader: ThriftReader): number => {
    readResults(reader, found);
    return reader.bytes.length;
  };
  let singles = 0;
  while (singles < Math.min(size, ranges.length) && isOneKey(ranges[singles])) singles++;
  if (singles > 0) {
    const keys = ranges.slice(0, singles).map(({ start }) => start);
    return {
      found,
      bytes: await gateway.get(keys.filter(canExist), shape.selection, read),
      rest: ranges.slice(singles),
    };
  }
  const bytes = await gateway.scan(ranges[0], shape.selection, size, read);
  const isFull = found.rows.length + found.badRecords.length >= size;
  return { found, bytes, rest: isFull ? from(ranges, found.lastKey ?? '') : ranges.slice(1) };
}

/** Reads the ranges in order. The next page is on its way while the job works on one. */
export async function* scan(
  shape: RowShape,
  ranges: KeyRanges,
  limit: number,
  job: JobContext,
): AsyncGenerator<SourceBatch<ScanPosition>> {
  const gateway = await Gateway.open(shape.plan, job, 'read');
  let wanted = limit;
  const fetch = (rest: KeyRanges, size: number): Promise<Page> | undefined => {
    if (rest.length === 0 || wanted <= 0) return undefined;
    const page = withRetries(RETRIES, job, () => fetchPage(gateway, shape, rest, Math.min(size, wanted)));
    // A failure is met when the page is awaited, and is of no interest if it never is.
    page.catch(() => undefined);
    return page;
  };
  try {
    for (let size = FIRST_PAGE_ROWS, next = fetch(ranges, size); next; ) {
      const { found, bytes, rest } = await next;
      const { rows, badRecords, lastKey } = found;
      const count = rows.length + badRecords.length;
      if (count > 0) size = Math.min(MOST_PAGE_ROWS, Math.ceil((PAGE_BYTES * count) / bytes));
      wanted -= rows.length;
      next = fetch(rest, size);
      if (lastKey === undefined) continue;
      const position = { version: POSITION_VERSION, after: Buffer.from(lastKey, 'latin1').toString('hex') };
      yield { rows, position, badRecords: badRecords.length > 0 ? badRecords : undefined };
    }
  } catch (error) {
    if (!job.signal.aborted) throw error;
  } finally {
    gateway.close();
  }
}

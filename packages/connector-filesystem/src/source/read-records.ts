import {
  type BadRecord,
  type ChangeKind,
  DataError,
  type DecodeFault,
  type Decoder,
  decodeChunk,
  type Row,
  type SourceBatch,
  type Storable,
} from '@freshet/core';
import { counted, escapeControls, foldedCrc32 } from '@freshet/core/internal';
import type { FileContent } from './file-content.js';
import { contentAfter, type FilePosition, POSITION_VERSION } from './file-position.js';
import { LineCounter, type LinePlace } from './line-counter.js';

const RECORDS_PER_BATCH = 2048;
const FIRST_STEP = 8 * 1024;
const LARGEST_STEP = 256 * 1024;
// An unfinished record is scanned again on each try. Growing by a share of it keeps the sum of the scans linear.
const GROWTH = 0.25;

export interface RecordRequest {
  readonly position: FilePosition | undefined;
  /** Reading ends with the last record that is whole before this offset. */
  readonly until?: number;
  readonly lineCount?: LinePlace;
  readonly maxRecordSize: number;
  createDecoder(resume: Storable | undefined): Decoder;
}

interface Decoded {
  readonly rows: Row[];
  readonly kinds: ChangeKind[];
  readonly faults: { readonly fault: DecodeFault; readonly rowsBefore: number }[];
  readonly used: number;
}

/** As a position holds it. */
export function stateOf(decoder: Decoder): Storable {
  return decoder.state?.() ?? null;
}

function decode(decoder: Decoder, bytes: Buffer, last: boolean): Decoded {
  const { rows, kinds, faults }: Omit<Decoded, 'used'> = { rows: [], kinds: [], faults: [] };
  const fault = (fault: DecodeFault): void => void faults.push({ fault, rowsBefore: rows.length });
  return { rows, kinds, faults, used: decodeChunk(decoder, bytes, last, { rows, kinds, fault }) };
}

/** How many new bytes should make a batch, going by the last one. */
function nextStep({ rows, faults, used }: Decoded): number {
  return Math.min(LARGEST_STEP, Math.ceil((used / Math.max(1, rows.length + faults.length)) * RECORDS_PER_BATCH));
}

/** Decodes a file's content into batches, each with the position after it. */
export async function* readRecords(
  content: FileContent,
  { position, until = Infinity, lineCount, maxRecordSize, createDecoder }: RecordRequest,
): AsyncGenerator<SourceBatch<FilePosition>> {
  const queue = await contentAfter(content, position);
  const lines = new LineCounter(content, lineCount);
  const name = escapeControls(content.name);
  const placeOf = async (offset: number): Promise<string> => `${name}, line ${await lines.lineAt(offset)}`;
  let { offset, checksum } = position ?? { offset: 0, checksum: 0 };
  let reported = content.isPlain ? offset : 0;
  try {
    const decoder = createDecoder(offset > 0 ? position?.decoder : undefined);
    for (let wanted = FIRST_STEP, ended = false; !ended; ) {
      const { bytes, last } = await queue.peek(Math.min(wanted, maxRecordSize, until - offset));
      const decoded = decode(decoder, bytes, last);
      const { rows, kinds, faults, used } = decoded;
      ended = last || offset + bytes.length === until;
      if (used === 0 && !ended) {
        if (wanted >= maxRecordSize) throw recordTooLong(await placeOf(offset), maxRecordSize);
        wanted += Math.max(LARGEST_STEP, Math.ceil(wanted * GROWTH));
        continue;
      }
      const badRecords: BadRecord[] = [];
      for (const { fault, rowsBefore } of faults) {
        const { start, end, reason, column, value, tolerated } = fault;
        const raw = new Uint8Array(bytes.subarray(start, end));
        badRecords.push({ position: await placeOf(offset + start), reason, raw, column, value, rowsBefore, tolerated });
      }
      checksum = foldedCrc32(bytes.subarray(0, used), checksum);
      offset += used;
      queue.drop(used);
      wanted = bytes.length - used + nextStep(decoded);
      const progress = content.isPlain ? offset : content.diskOffset;
      yield {
        rows,
        kinds: kinds.length > 0 ? kinds : undefined,
        badRecords: badRecords.length > 0 ? badRecords : undefined,
        position: {
          version: POSITION_VERSION,
          offset,
          checksum,
          stamp: content.stamp,
          decoder: stateOf(decoder),
        },
        bytes: progress - reported,
      };
      reported = progress;
    }
  } finally {
    await Promise.all([queue.close(), lines.close()]);
  }
}

function recordTooLong(place: string, limit: number): DataError {
  return new DataError(
    `${place}: The record is longer than ${counted(limit, 'byte')}. ` +
      "Look for an unclosed quote or the wrong line ending, or raise 'source.max-record-size'.",
  );
}

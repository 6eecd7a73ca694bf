import { type ChangeKind, DataError, FreshetError, isFreshetError, type Row, ValidationError } from '@freshet/core';
import { messageOf } from '@freshet/core/internal';
import { isOfClass } from '../job/restart-strategy.js';
import { type PackedRows, packRows, unpackRows } from './pack-rows.js';
import type { Parcel } from './parcel.js';

/** Each before the one that it extends. The class decides whether the job restarts. */
const ERROR_CLASSES = [DataError, ValidationError, FreshetError];
/** What a parcel costs besides its rows, so that empty ones do not pile up either. */
const LEAST_WEIGHT = 4096;

interface PackedError {
  readonly class: number;
  readonly message: string;
  readonly stack: string | undefined;
}

export interface PackedParcel extends Omit<Parcel, 'parts' | 'failure'> {
  readonly rows: PackedRows;
  readonly parts: readonly { watermark: number; length: number; kinds: readonly ChangeKind[] | undefined }[];
  readonly failure: PackedError | undefined;
  /** About its size in bytes. */
  readonly weight: number;
}

function packError(error: unknown): PackedError {
  return {
    class: isFreshetError(error) ? ERROR_CLASSES.findIndex(({ name }) => isOfClass(error, name)) : -1,
    message: messageOf(error),
    stack: error instanceof Error ? error.stack : undefined,
  };
}

function unpackError(packed: PackedError): Error {
  const error = new (ERROR_CLASSES[packed.class] ?? Error)(packed.message);
  return Object.assign(error, { stack: packed.stack ?? error.stack });
}

export function packParcel(parcel: Parcel): PackedParcel {
  const { parts, failure, badRecords = [] } = parcel;
  const rows = packRows(parts.length === 1 ? parts[0].batch.rows : parts.flatMap(({ batch }) => batch.rows));
  return {
    ...parcel,
    rows,
    parts: parts.map(({ watermark, batch }) => ({ watermark, length: batch.rows.length, kinds: batch.kinds })),
    failure: failure && packError(failure.error),
    weight: badRecords.reduce((sum, { raw }) => sum + raw.length, LEAST_WEIGHT + rows.bytes),
  };
}

export function unpackParcel({ rows: packed, parts, failure, weight: _, ...rest }: PackedParcel): Parcel {
  const rows: Row[] = unpackRows(packed);
  let end = 0;
  return {
    ...rest,
    parts: parts.map(({ watermark, length, kinds }) => {
      end += length;
      return { watermark, batch: { rows: parts.length === 1 ? rows : rows.slice(end - length, end), kinds } };
    }),
    failure: failure && { error: unpackError(failure) },
  };
}

import { open, rename } from 'node:fs/promises';
import { dirname } from 'node:path';
import { ValidationError } from '@freshet/core';
import type { Loss } from '../job/progress.js';
import type { SinkRecord } from '../job/sink-runner.js';
import { decodeValue } from '../state/byte-reader.js';
import { ByteWriter } from '../state/byte-writer.js';
import { BlockWriter, DamagedFileError, readBlocks } from './block-file.js';
import type { LogFile } from './log-file.js';

const FORMAT = 'freshet-checkpoint';
/** Covers the manifest, the log, the encoding of values, and the ids and layout of every operator's state. */
const VERSION = 1;

export interface PipelineRecord {
  readonly table: string;
  /** The label of each operator with state, by its id. */
  readonly operators: Readonly<Record<string, string>>;
}

/** A checkpoint or savepoint, apart from the state that its log holds. */
export interface Manifest {
  readonly runId: string;
  /** The savepoint that this line of checkpoints started from. */
  readonly origin?: string;
  /** Its state is the first `length` bytes of this file beside it. Absent when it has none. */
  readonly log?: { readonly file: string; readonly length: number };
  /** These two are by the id of the sink. */
  readonly pipelines: Readonly<Record<string, PipelineRecord>>;
  readonly sinks: Readonly<Record<string, SinkRecord>>;
  /** For each operator that another stood in for, the id under which its state is logged. */
  readonly owners?: Readonly<Record<string, string>>;
  readonly losses: Readonly<Partial<Record<Loss, number>>>;
  /** Milliseconds since 1970. */
  readonly time: number;
}

export async function syncDirectory(path: string): Promise<void> {
  // Windows cannot open a directory, and makes a rename durable without this.
  if (process.platform === 'win32') return;
  const directory = await open(path, 'r');
  await directory.sync().finally(() => directory.close());
}

/** Publishes the manifest whole or not at all. If it is to be `durable`, it and its log are on disk before it appears. */
export async function writeManifest(
  path: string,
  manifest: Manifest,
  log: LogFile | undefined,
  durable = true,
): Promise<void> {
  const file = new BlockWriter(`${path}.tmp`);
  try {
    file.write(Buffer.from(JSON.stringify({ format: FORMAT, version: VERSION })));
    const body = new ByteWriter();
    body.value(manifest);
    file.write(body.written());
    // Neither file may be closed while the other's failure leaves it in use.
    for (const result of await Promise.allSettled([durable && file.sync(), log?.flush(durable)]))
      if (result.status === 'rejected') throw result.reason;
  } finally {
    file.close();
  }
  await rename(file.path, path);
  if (durable) await syncDirectory(dirname(path));
}

export function readManifest(path: string): Manifest {
  const [header, body] = Array.from(readBlocks(path), (block) => Buffer.from(block));
  const { format, version } = header ? JSON.parse(header.toString()) : { format: undefined, version: undefined };
  if (version > VERSION) {
    throw new ValidationError(
      `${path} has format version ${version}, and this Freshet reads up to ${VERSION}. Upgrade Freshet.`,
    );
  }
  if (format !== FORMAT || !body) throw new DamagedFileError(path, 'is cut short');
  return decodeValue(body) as Manifest;
}

import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ValidationError } from '@freshet/core';
import { messageOf } from '@freshet/core/internal';
import type { RuntimeSettings } from '../settings.js';
import { ChangeLog } from '../state/change-log.js';
import type { JobState } from '../state/job-state.js';
import { DamagedFileError, readBlocks } from './block-file.js';
import { lockDirectory } from './directory-lock.js';
import { LogFile } from './log-file.js';
import { type Manifest, readManifest, syncDirectory, writeManifest } from './manifest.js';

const SAVEPOINT_MANIFEST = '_metadata';
/** A log is started afresh when it has grown to this many times the size of its state, and by at least a megabyte. */
const [GROWTH_FACTOR, LEAST_GROWTH] = [4, 1 << 20];
/** Starting afresh encodes every key, so a log may grow twice as much within this time of its start. */
const YOUNG_LOG_MILLIS = 60_000;

/** A checkpoint or savepoint whose files have been checked. */
export interface Snapshot {
  readonly path: string;
  readonly manifest: Manifest;
  blocks(): Iterable<Buffer>;
}

export function localPath(location: string, key: string): string {
  if (location.startsWith('file:')) return fileURLToPath(location);
  const scheme = /^([a-z][\w+.-]+):\/\//i.exec(location)?.[1];
  if (scheme) throw new ValidationError(`'${key}' cannot be on ${scheme}://. Give a local or mounted directory.`);
  return resolve(location);
}

function openSnapshot(path: string): Snapshot {
  const manifest = readManifest(path);
  const { log } = manifest;
  const blocks = (): Iterable<Buffer> => (log ? readBlocks(join(dirname(path), log.file), log.length) : []);
  if (log && !existsSync(join(dirname(path), log.file)))
    throw new DamagedFileError(path, `lacks its state, ${log.file}`);
  // Reading it all checks it all, before any of it is used.
  for (const _ of blocks());
  return { path, manifest, blocks };
}

export function openSavepoint(location: string): Snapshot {
  const given = localPath(location, 'execution.state-recovery.path');
  const path = given.endsWith(SAVEPOINT_MANIFEST) ? given : join(given, SAVEPOINT_MANIFEST);
  if (!existsSync(path))
    throw new ValidationError(
      `There is no savepoint at ${given}. Set 'execution.state-recovery.path' to the folder of one.`,
    );
  try {
    return openSnapshot(path);
  } catch (error) {
    throw error instanceof DamagedFileError
      ? new ValidationError(`The savepoint is damaged: ${error.message}. Use another.`)
      : error;
  }
}

/** Writes all of the state to a new folder under `parent`, and gives that folder. The state's next log must be a new one. */
export async function writeSavepoint(parent: string, manifest: Manifest, state: JobState): Promise<string> {
  const directory = join(parent, `savepoint-${manifest.runId.slice(0, 8)}-${crypto.randomUUID().slice(0, 13)}`);
  mkdirSync(directory, { recursive: true });
  const file = new LogFile(join(directory, 'state'));
  try {
    await state.startLog(new ChangeLog((block) => file.write(block)));
    const log = { file: 'state', length: file.length };
    await writeManifest(join(directory, SAVEPOINT_MANIFEST), { ...manifest, log }, file);
    await syncDirectory(parent);
    return directory;
  } catch (error) {
    await rm(directory, { recursive: true, force: true });
    throw error;
  } finally {
    state.log = undefined;
    await file.close();
  }
}

interface OpenLog {
  readonly file: LogFile;
  readonly name: string;
  readonly changes: ChangeLog;
  readonly startTime: number;
  firstLength: number;
}

function hasRoom({ file, startTime, firstLength }: OpenLog, state: JobState, time: number): boolean {
  const needed = Math.max(firstLength, state.loggedBytes());
  const factor = time - startTime < YOUNG_LOG_MILLIS ? GROWTH_FACTOR * 2 : GROWTH_FACTOR;
  return file.length < Math.max(needed * factor, needed + LEAST_GROWTH);
}

/** One job's folder: numbered manifests, and the logs of state that they point into. */
export class CheckpointStore {
  private readonly unlock: () => void;
  private sequence: number;
  private log: OpenLog | undefined;
  /** The checkpoints that are kept, oldest first, each as the names of its files. */
  private readonly retained: string[][] = [];

  constructor(
    readonly directory: string,
    private readonly settings: RuntimeSettings,
    /** Checkpoints that end with the process need not wait for the disk. */
    private readonly durable = true,
  ) {
    mkdirSync(directory, { recursive: true });
    this.unlock = lockDirectory(directory);
    this.sequence = Math.max(0, ...this.numbersOf(/^(?:checkpoint|state)-(\d+)$/));
  }

  /** The newest checkpoint that is whole. Undefined only if none was ever stored. */
  latest(warn: (message: string) => void): Snapshot | undefined {
    const faults: string[] = [];
    for (const number of this.numbersOf(/^checkpoint-(\d+)$/).sort((a, b) => b - a)) {
      try {
        const snapshot = openSnapshot(join(this.directory, `checkpoint-${number}`));
        if (faults.length > 0) warn(`Falling back to checkpoint ${number}, because ${faults.join(', and ')}.`);
        this.retained.splice(0, Infinity, [`checkpoint-${number}`, snapshot.manifest.log?.file ?? '']);
        return snapshot;
      } catch (error) {
        if (!(error instanceof DamagedFileError)) throw error;
        faults.push(messageOf(error));
      }
    }
    // The first checkpoint has no log, so a log without any checkpoint means that they were removed.
    if (faults.length === 0 && this.sequence === 0) return undefined;
    throw new ValidationError(
      `No checkpoint in ${this.directory} can be used: ${faults.join(', and ') || 'it has state, but no checkpoint file'}. ` +
        "Restore the folder from a copy, start from a savepoint with 'execution.state-recovery.path', or remove the folder to start afresh.",
    );
  }

  /**
   * Takes the state as it is, or none without `state`. The function that it gives stores the checkpoint, and state may
   * change while that runs. It and `removeSpare` must end before the next cut.
   */
  async cut(manifest: Manifest, state?: JobState): Promise<() => Promise<void>> {
    const number = ++this.sequence;
    const log = state && (await this.logState(state, `state-${number}`, manifest.time));
    const stored = { ...manifest, log: log && { file: log.name, length: log.file.length } };
    return async () => {
      await writeManifest(join(this.directory, `checkpoint-${number}`), stored, log?.file, this.durable);
      this.retained.push([`checkpoint-${number}`, log?.name ?? '']);
      this.retained.splice(0, Math.max(0, this.retained.length - this.settings.retainedCheckpoints));
    };
  }

  /** Removes the files that no retained checkpoint needs. */
  async removeSpare(): Promise<void> {
    const kept = this.retained.flat();
    const spare = readdirSync(this.directory).filter(
      (name) => /^(checkpoint|state)-\d+(\.tmp)?$/.test(name) && !kept.includes(name),
    );
    // Manifests go before the logs that they point into.
    for (const name of spare.sort()) await rm(join(this.directory, name), { force: true });
  }

  async close(): Promise<void> {
    await this.log?.file.close();
    this.unlock();
  }

  private async logState(state: JobState, name: string, time: number): Promise<OpenLog> {
    const { log } = this;
    if (log && hasRoom(log, state, time) && state.log === log.changes && this.settings.incrementalCheckpoints) {
      await state.logChanges();
      return log;
    }
    await log?.file.close();
    const file = new LogFile(join(this.directory, name));
    const changes = new ChangeLog((block) => file.write(block));
    this.log = { file, name, changes, startTime: time, firstLength: 0 };
    await state.startLog(changes);
    this.log.firstLength = file.length;
    return this.log;
  }

  private numbersOf(pattern: RegExp): number[] {
    return readdirSync(this.directory).flatMap((name) => pattern.exec(name)?.slice(1).map(Number) ?? []);
  }
}

import {
  type Batch,
  type CommitPoint,
  DataError,
  type MaybePromise,
  type RuntimeMode,
  type SinkRun,
  type SinkWriter,
  type Storable,
} from '@freshet/core';
import type { SinkTarget } from '@freshet/planner';
import type { RunContext } from './run-context.js';
import type { Inlet } from './stage.js';

/** What a checkpoint holds of a sink. */
export interface SinkRecord {
  /** The last commit point that it took part in. */
  readonly checkpoint: number;
  readonly state?: Storable;
  readonly finished: boolean;
}

/** Takes a sink's writer through its calls in the order that `SinkWriter` promises. */
export class SinkRunner implements Inlet {
  record: SinkRecord;
  ended = false;
  private writer: SinkWriter | undefined;
  private reached = -Infinity;
  /** The commit that a writer of two phases must make before it is given more rows. */
  private committing: Promise<void> | undefined;
  private readonly notNullColumns: readonly number[];

  constructor(
    readonly target: SinkTarget,
    private readonly run: RunContext,
    private readonly restored: SinkRecord | undefined,
  ) {
    this.record = restored ?? { checkpoint: 0, finished: false };
    this.notNullColumns = target.fields.flatMap(({ type }, i) => (type.nullable ? [] : [i]));
  }

  async open(runId: string, runtimeMode: RuntimeMode): Promise<void> {
    const { target, restored } = this;
    const { job, settings, checkpointed } = this.run;
    const run: SinkRun = {
      runId,
      sinkId: target.id,
      checkpointed,
      restored: restored && {
        checkpoint: restored.checkpoint,
        state: restored.state,
        acceptDuplicates: settings.acceptDuplicates,
      },
    };
    const { changelogMode, keyColumns, overwrite, staticPartition } = target;
    this.writer = await target.sink.open({
      ...job,
      runtimeMode,
      changelogMode,
      keyColumns,
      overwrite,
      staticPartition,
      run,
    });
    if (restored) await this.commit();
  }

  push(batch: Batch): MaybePromise<void> {
    if (this.committing) return this.pushAfter(this.committing, batch);
    const checked = this.withoutForbiddenNulls(batch);
    this.run.tally.counters.rowsWritten += checked.rows.length;
    return checked.rows.length > 0 ? this.writer?.write(checked) : undefined;
  }

  watermark(time: number): void {
    this.reached = time;
  }

  idle(): void {}

  end(): void {
    this.ended = true;
    this.reached = Infinity;
  }

  async prepare(stopping: boolean): Promise<void> {
    if (!this.writer) return;
    const reason: CommitPoint['reason'] = this.ended ? 'end' : stopping ? 'stop' : 'interval';
    const checkpoint = this.record.checkpoint + 1;
    await this.writer.flush?.();
    const state = await this.writer.prepareCommit?.({ checkpoint, reason, watermark: this.reached });
    this.record = { checkpoint, state, finished: this.ended };
  }

  async commit(): Promise<void> {
    if (this.record.state !== undefined) await this.writer?.commit?.(this.record.state);
    if (this.record.finished) await this.close();
  }

  /** Holds rows back until `committed`, if the writer could tell that they came between its two phases. */
  holdUntil(committed: Promise<void>): void {
    if (!this.writer?.prepareCommit && !this.writer?.commit) return;
    const committing = committed.then(() => {
      if (this.committing === committing) this.committing = undefined;
    });
    // The job learns of a failure from the checkpoint, if no row comes first.
    committing.catch(() => undefined);
    this.committing = committing;
  }

  async close(): Promise<void> {
    const { writer } = this;
    this.writer = undefined;
    await writer?.close?.();
  }

  async abort(): Promise<void> {
    const { writer } = this;
    this.writer = undefined;
    await (writer?.abort ? writer.abort() : writer?.close?.());
  }

  private async pushAfter(committing: Promise<void>, batch: Batch): Promise<void> {
    const { job, tally } = this.run;
    const since = job.clock.now();
    await committing;
    tally.counters.checkpointMillis += job.clock.now() - since;
    await this.push(batch);
  }

  private withoutForbiddenNulls(batch: Batch): Batch {
    const { rows, kinds } = batch;
    const nullIn = (i: number): number | undefined => this.notNullColumns.find((column) => rows[i][column] === null);
    let clean = true;
    for (const column of this.notNullColumns) for (let i = 0; i < rows.length; i++) clean &&= rows[i][column] !== null;
    if (clean) return batch;
    const kept = [...rows.keys()].filter((i) => {
      const column = nullIn(i);
      if (column === undefined) return true;
      const fault = `Column '${this.target.fields[column].name}' of table '${this.target.tableName}' is NOT NULL, and a row has NULL there.`;
      if (this.run.settings.notNullEnforcer === 'ERROR') {
        throw new DataError(
          `${fault} Give it a value with COALESCE, or drop such rows with SET 'table.exec.sink.not-null-enforcer' = 'DROP'.`,
        );
      }
      this.run.tally.lose('droppedRows', () => `${fault} Such rows are dropped.`);
      return false;
    });
    return { rows: kept.map((i) => rows[i]), kinds: kinds && kept.map((i) => kinds[i]) };
  }
}

import { setMaxListeners } from 'node:events';
import {
  type Batch,
  isFreshetError,
  type JobContext,
  type SourceBatch,
  type SourceSplit,
  type Storable,
  ValidationError,
} from '@freshet/core';
import type { Fragment, SourceNode } from '@freshet/planner';
import { sliceBatch } from '../operators/operator.js';
import { ParallelScan } from '../parallel/parallel-scan.js';
import { isEndless, type Parcel, type Task } from '../parallel/parcel.js';
import type { OperatorState, StateCell, StateTable } from '../state/state-table.js';
import { reportBadRecords } from './bad-records.js';
import type { Meter } from './figures.js';
import type { RunContext } from './run-context.js';
import { ScanRows, scanSpecOf } from './scan-rows.js';
import type { SinkRunner } from './sink-runner.js';
import { Prefetch, type SplitReader, type SplitRecord } from './split-reader.js';
import type { Inlet } from './stage.js';
import { generatorMaker } from './watermark-generator.js';

/** Reads one scan: bounded splits one after another, endless ones side by side. With a fragment, it sends on what that gives. */
export class SourceRunner {
  ended = false;
  /** The watermark that has been sent on. */
  watermark = -Infinity;
  readonly readers: SplitReader[] = [];
  private readonly unread: SourceSplit[] = [];
  private readonly unreadEndless: SourceSplit[] = [];
  private readonly seen = new Set<string>();
  private readonly records: StateTable<SplitRecord>;
  private readonly storedWatermark: StateCell<number>;
  private readonly stopper = new AbortController();
  private readonly context: JobContext;
  private readonly rows: ScanRows;
  private readonly parallel: ParallelScan | undefined;
  private readonly newGenerator: () => SplitReader['generate'];
  private readonly idleTimeout: number;
  private discovery: Prefetch<readonly SourceSplit[]> | undefined;
  /** The positions that have moved since the last checkpoint. */
  private unreported = new Map<string, Storable>();
  private idle = false;
  private emptySince = 0;
  private resumes = false;

  constructor(
    readonly node: SourceNode,
    private readonly run: RunContext,
    private readonly state: OperatorState,
    private readonly next: Inlet,
    private readonly deadLetters: SinkRunner | undefined,
    private readonly wake: () => void,
    private readonly shared?: { readonly fragment: Fragment; readonly stepInputs: readonly Meter[] },
  ) {
    this.records = state.table('splits');
    this.storedWatermark = state.cell('watermark', -Infinity);
    setMaxListeners(0, this.stopper.signal);
    run.job.signal.addEventListener('abort', () => this.stopper.abort());
    this.context = { ...run.job, signal: this.stopper.signal };
    this.rows = new ScanRows(scanSpecOf(node), run.evaluation);
    this.parallel = shared && new ParallelScan(shared.fragment, run, this.context);
    this.newGenerator = generatorMaker(node.eventTime?.watermark, run.evaluation);
    this.idleTimeout = (node.eventTime && (node.idleTimeout ?? run.settings.idleTimeout)) || Infinity;
  }

  /** Lists the splits. Nothing is read before `start`. */
  async open(): Promise<void> {
    const { source, tableName } = this.node;
    this.resumes = [...this.records.entries()].some(([, { position }]) => position !== undefined);
    this.addSplits((await source.splits?.(this.context)) ?? [{ id: tableName }]);
    for (const [id, { finished }] of this.records.entries()) {
      if (finished || this.seen.has(id as string)) continue;
      const fault = `Table '${tableName}' no longer has '${id}', which the checkpoint had read in part.`;
      if (this.run.settings.allowChangedQuery) this.context.warn(fault);
      else
        throw new ValidationError(
          `${fault} Put it back, or go on without it: SET 'execution.state-recovery.ignore-unclaimed-state' = 'true'.`,
        );
    }
  }

  async start(): Promise<void> {
    const { discoverSplits } = this.node.source;
    if (discoverSplits && !this.node.source.bounded) {
      this.discovery = new Prefetch(() => discoverSplits.call(this.node.source, this.context), this.wake);
      this.discovery.request();
    }
    await this.parallel?.open(this.unreadEndless.length > 0);
    await this.sendWatermark(this.storedWatermark.get());
    await this.proceed();
  }

  /** Whether `step` has something to do. */
  get ready(): boolean {
    return (
      !this.ended &&
      (this.stopper.signal.aborted ||
        this.discovery?.arrival !== undefined ||
        this.readers.some(({ batches }) => batches.arrival))
    );
  }

  /** Hands on one batch, from the split that is furthest behind. */
  async step(): Promise<void> {
    if (this.stopper.signal.aborted) return this.finish();
    const found = this.discovery?.arrival;
    if (found) {
      if ('error' in found) throw found.error;
      if ('done' in found) this.discovery = undefined;
      else this.addSplits(found.value);
      this.discovery?.request();
      return this.proceed();
    }
    const reader = this.readers
      .filter(({ batches }) => batches.arrival)
      .reduce((a, b) => (b.watermark < a.watermark ? b : a));
    const arrival = reader.batches.arrival as NonNullable<typeof reader.batches.arrival>;
    if ('error' in arrival) throw arrival.error;
    if ('value' in arrival) await this.take(reader, arrival.value);
    const { position, watermark, bytes } = reader;
    if (position !== undefined && this.run.checkpointed) this.unreported.set(reader.split.id, position);
    // It goes to the back, so that splits with equal watermarks take turns.
    this.readers.splice(this.readers.indexOf(reader), 1);
    if ('value' in arrival) {
      this.readers.push(reader);
      reader.batches.request();
    }
    this.records.set(
      reader.split.id,
      'done' in arrival ? { watermark, bytes, finished: true } : { position, watermark, bytes, finished: false },
    );
    this.state.trim();
    return this.proceed();
  }

  /** No more of its rows are wanted. */
  stop(): void {
    this.stopper.abort();
    this.wake();
  }

  /** Before a job stops: sources that cannot replay stop reading, and hand on what they have read ahead. */
  static async drain(all: readonly SourceRunner[]): Promise<void> {
    const sources = all.filter(({ node, stopper }) => node.source.replayable === false && !stopper.signal.aborted);
    // All first, since scans of one stream share it.
    for (const { stopper } of sources) stopper.abort();
    for (const source of sources) for (const reader of source.readers) await source.drain(reader);
  }

  /** When the next split, or the source without any, will have waited for the idle timeout. */
  nextIdleCheck(): number {
    const waits = this.readers
      .filter((reader) => !reader.idle && this.isEndless(reader.split))
      .map(({ waitingSince }) => waitingSince);
    return this.ended || this.idle
      ? Infinity
      : Math.min(this.readers.length === 0 ? this.emptySince : Infinity, ...waits) + this.idleTimeout;
  }

  async checkIdleness(now: number): Promise<void> {
    if (now < this.nextIdleCheck()) return;
    for (const reader of this.readers) {
      reader.idle ||=
        this.isEndless(reader.split) && !reader.batches.arrival && reader.waitingSince + this.idleTimeout <= now;
    }
    await this.sendWatermark(this.leastWatermark());
    this.idle = this.readers.every(({ idle }) => idle);
    if (this.idle) await this.next.idle();
  }

  /** The split that keeps the watermark where it is. */
  holder(): SourceSplit | undefined {
    return (
      this.unread[0] ??
      this.readers.filter(({ idle }) => !idle).sort((a, b) => a.watermark - b.watermark || 0)[0]?.split
    );
  }

  /** The positions that a checkpoint cut now adds. Reading may go on before it is stored. */
  cutPositions(): ReadonlyMap<string, Storable> {
    const positions = this.unreported;
    this.unreported = new Map();
    return positions;
  }

  async checkpointCompleted(positions = this.cutPositions()): Promise<void> {
    if (positions.size > 0) await this.node.source.checkpointCompleted?.(positions, this.run.job);
  }

  async close(): Promise<void> {
    this.stopper.abort();
    await Promise.allSettled([
      this.discovery?.close(),
      this.parallel?.close(),
      ...this.readers.splice(0).map(({ batches }) => batches.close()),
    ]);
  }

  private async drain(reader: SplitReader): Promise<void> {
    for (; ; reader.batches.request()) {
      const arrival = await reader.batches.lastArrival();
      if (arrival && 'error' in arrival && isFreshetError(arrival.error)) throw arrival.error;
      if (!arrival || !('value' in arrival)) return;
      await this.take(reader, arrival.value);
    }
  }

  private isEndless(split: SourceSplit): boolean {
    return isEndless(split, this.node.source);
  }

  private taskFor(split: SourceSplit): Task {
    return { split, position: this.records.get(split.id)?.position, resumes: this.resumes };
  }

  private addSplits(splits: readonly SourceSplit[]): void {
    const { counters } = this.run.tally;
    for (const split of splits) {
      if (this.seen.has(split.id)) continue;
      this.seen.add(split.id);
      const record = this.records.get(split.id);
      counters.bytesTotal += split.bytes ?? 0;
      counters.bytesRead += record?.bytes ?? 0;
      if (record?.finished) continue;
      (this.isEndless(split) ? this.unreadEndless : this.unread).push(split);
      if (!this.isEndless(split)) this.parallel?.expect(this.taskFor(split));
    }
  }

  /** Starts the splits whose turn it is, and moves the watermark or ends the stream. */
  private async proceed(): Promise<void> {
    this.startSplits();
    if (this.readers.length === 0 && !this.discovery) return this.finish();
    if (this.readers.length === 0) this.emptySince = this.context.clock.now();
    else await this.sendWatermark(this.leastWatermark());
  }

  private startSplits(): void {
    const isReadingBounded = this.readers.some(({ split }) => !this.isEndless(split));
    for (const split of [...this.unreadEndless.splice(0), ...this.unread.splice(0, isReadingBounded ? 0 : 1)]) {
      const { position, watermark = -Infinity, bytes = 0 } = this.records.get(split.id) ?? {};
      const task = this.taskFor(split);
      const batches = new Prefetch<SourceBatch | Parcel>(
        () => this.parallel?.read(task) ?? this.node.source.read({ ...this.context, ...task }),
        this.wake,
      );
      this.readers.push({
        split,
        batches,
        generate: this.newGenerator(),
        position,
        watermark,
        bytes,
        waitingSince: this.context.clock.now(),
        idle: false,
      });
      this.idle = false;
      batches.request();
    }
  }

  /** With every split idle it is the greatest, so that the order in which they fell silent does not matter. */
  private leastWatermark(besides?: SplitReader): number {
    const active = this.readers.filter((reader) => !reader.idle && reader !== besides);
    if (this.unread.length > 0) return -Infinity;
    if (active.length === 0 && !besides)
      return this.readers.reduce((most, { watermark }) => Math.max(most, watermark), -Infinity);
    return active.reduce((least, { watermark }) => Math.min(least, watermark), Infinity);
  }

  private async sendWatermark(time: number): Promise<void> {
    if (time <= this.watermark) return;
    this.watermark = time;
    this.storedWatermark.set(time);
    await this.next.watermark(time);
  }

  private async take(reader: SplitReader, batch: SourceBatch | Parcel): Promise<void> {
    const { node, run } = this;
    const { rowsRead, failure } = await (this.parallel
      ? this.sendParcel(reader, batch as Parcel)
      : this.sendBatch(reader, batch as SourceBatch));
    if (batch.backlog) [reader.waitingSince, reader.idle, this.idle] = [Infinity, false, false];
    else if (rowsRead > 0 || reader.waitingSince === Infinity) reader.waitingSince = this.context.clock.now();
    // A LIMIT that is satisfied does not care what follows.
    if (failure && !this.stopper.signal.aborted) throw failure.error;
    if (batch.badRecords?.length && !failure)
      await reportBadRecords(batch.badRecords, node.tableName, run.tally, this.deadLetters);
    if (run.checkpointed && batch.position === undefined && rowsRead > 0 && run.streaming) {
      throw new ValidationError(
        `The connector of table '${node.tableName}' gives no positions, so a checkpoint could not resume it. Turn checkpoints off.`,
      );
    }
    reader.position = batch.position ?? reader.position;
    reader.bytes += batch.bytes ?? 0;
    run.tally.counters.bytesRead += batch.bytes ?? 0;
    if (
      node.eventTime &&
      (this.parallel || node.eventTime.watermark.kind === 'from-source' || 'standsIn' in node.source)
    )
      reader.watermark = Math.max(reader.watermark, batch.watermark ?? -Infinity);
  }

  private count(reader: SplitReader, rowsRead: number): void {
    this.run.tally.counters.rowsRead += rowsRead;
    if (rowsRead > 0) [reader.idle, this.idle] = [false, false];
  }

  private async sendBatch(reader: SplitReader, batch: SourceBatch): Promise<Pick<Parcel, 'rowsRead' | 'failure'>> {
    const { rows, fatal } = this.rows.convert(batch);
    const rowsRead = rows.rows.length;
    this.count(reader, rowsRead);
    if (rowsRead > 0) await this.send(reader, rows);
    return { rowsRead, failure: fatal && { error: fatal } };
  }

  private async sendParcel(reader: SplitReader, parcel: Parcel): Promise<Parcel> {
    this.count(reader, parcel.rowsRead);
    for (const [i, meter] of this.shared?.stepInputs.entries() ?? []) {
      meter.rows += parcel.stepRows[i] ?? 0;
      meter.reached = this.watermark;
    }
    const others = this.leastWatermark(reader);
    for (const { watermark, batch } of parcel.parts) {
      await this.sendWatermark(Math.min(Math.max(watermark, reader.watermark), others));
      await this.next.push(batch);
    }
    return parcel;
  }

  /** Each row must meet the watermark that the rows before it gave. Only a row at or behind it can tell, so the batch is cut there. */
  private async send(reader: SplitReader, batch: Batch): Promise<void> {
    if (!this.rows.hasTime) return this.next.push(batch);
    const others = this.leastWatermark(reader);
    let [start, own] = [0, reader.watermark];
    for (let i = 0; i < batch.rows.length; i++) {
      const time = this.rows.timeOf(batch.rows[i], reader.split);
      if ((this.run.showsWatermarks || (time <= own && time <= others)) && Math.min(own, others) > this.watermark) {
        if (i > start) await this.next.push(sliceBatch(batch, start, i));
        await this.sendWatermark(Math.min(own, others));
        start = i;
      }
      own = Math.max(own, reader.generate(batch.rows[i], time) ?? own);
    }
    reader.watermark = own;
    await this.next.push(sliceBatch(batch, start, batch.rows.length));
  }

  private async finish(): Promise<void> {
    this.ended = true;
    await this.close();
    await this.next.end();
  }
}

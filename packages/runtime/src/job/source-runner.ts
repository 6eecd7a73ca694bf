import { setMaxListeners } from 'node:events';
import {
  type Batch,
  DataError,
  isFreshetError,
  type JobContext,
  type Row,
  type SourceBatch,
  type SourceSplit,
  type Storable,
  ValidationError,
} from '@freshet/core';
import { compileExpr } from '@freshet/functions';
import type { SourceNode } from '@freshet/planner';
import { compileCalc } from '../codegen/rows.js';
import { sliceBatch } from '../operators/operator.js';
import type { OperatorState, StateCell, StateTable } from '../state/state-table.js';
import { badRecordError, reportBadRecords } from './bad-records.js';
import { checkForm, checkNotNull } from './check-rows.js';
import type { RunContext } from './run-context.js';
import type { SinkRunner } from './sink-runner.js';
import { Prefetch, type SplitReader, type SplitRecord } from './split-reader.js';
import type { Inlet } from './stage.js';
import { generatorMaker } from './watermark-generator.js';

/** Reads one scan: bounded splits one after another, endless ones side by side. */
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
  private readonly convert: ((batch: Batch) => Batch) | undefined;
  private readonly timeOf: ((row: Row) => number | null) | undefined;
  private readonly newGenerator: () => SplitReader['generate'];
  private readonly idleTimeout: number;
  private readonly bounded: boolean;
  private discovery: Prefetch<readonly SourceSplit[]> | undefined;
  /** The positions that have moved since the last checkpoint. */
  private unreported = new Map<string, Storable>();
  private idle = false;
  private emptySince = 0;
  private formChecked = false;

  constructor(
    readonly node: SourceNode,
    private readonly run: RunContext,
    private readonly state: OperatorState,
    private readonly next: Inlet,
    private readonly deadLetters: SinkRunner | undefined,
    private readonly wake: () => void,
  ) {
    this.bounded = node.source.bounded;
    this.records = state.table('splits');
    this.storedWatermark = state.cell('watermark', -Infinity);
    setMaxListeners(0, this.stopper.signal);
    run.job.signal.addEventListener('abort', () => this.stopper.abort());
    this.context = { ...run.job, signal: this.stopper.signal };
    this.convert = node.exprs && compileCalc({ conditions: [], exprs: node.exprs }, run.evaluation);
    this.timeOf = node.eventTime && (compileExpr(node.eventTime.time, run.evaluation) as SourceRunner['timeOf']);
    this.newGenerator = generatorMaker(node.eventTime?.watermark, run.evaluation);
    this.idleTimeout = (node.eventTime && (node.idleTimeout ?? run.settings.idleTimeout)) || Infinity;
  }

  /** Lists the splits. Nothing is read before `start`. */
  async open(): Promise<void> {
    const { source, tableName } = this.node;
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
    if (discoverSplits && !this.bounded) {
      this.discovery = new Prefetch(() => discoverSplits.call(this.node.source, this.context), this.wake);
      this.discovery.request();
    }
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
    return !(split.bounded ?? this.bounded);
  }

  private addSplits(splits: readonly SourceSplit[]): void {
    const { counters } = this.run.tally;
    for (const split of splits) {
      if (this.seen.has(split.id)) continue;
      this.seen.add(split.id);
      const record = this.records.get(split.id);
      counters.bytesTotal += split.bytes ?? 0;
      counters.bytesRead += record?.bytes ?? 0;
      if (!record?.finished) (this.isEndless(split) ? this.unreadEndless : this.unread).push(split);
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
      const batches = new Prefetch(() => this.node.source.read({ ...this.context, split, position }), this.wake);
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

  private async take(reader: SplitReader, batch: SourceBatch): Promise<void> {
    const { node, run, deadLetters } = this;
    const bad = batch.badRecords ?? [];
    const fatal = deadLetters ? undefined : bad.find(({ tolerated }) => !tolerated);
    const good = fatal ? sliceBatch(batch, 0, fatal.rowsBefore) : batch;
    if (good.rows.length > 0) {
      if (!this.formChecked) checkForm(good.rows[0], node);
      this.formChecked = true;
      checkNotNull(good.rows, (i) => node.source.changelogMode === 'upsert' && good.kinds?.[i] === '-D', node);
      run.tally.counters.rowsRead += good.rows.length;
      [reader.idle, this.idle] = [false, false];
      await this.send(reader, this.convert ? this.convert(good) : { rows: good.rows, kinds: good.kinds });
    }
    if (batch.backlog) [reader.waitingSince, reader.idle, this.idle] = [Infinity, false, false];
    else if (good.rows.length > 0 || reader.waitingSince === Infinity) reader.waitingSince = this.context.clock.now();
    // A LIMIT that is satisfied does not care what follows.
    if (fatal && !this.stopper.signal.aborted) throw badRecordError(fatal, node.tableName, node.isInferred);
    if (bad.length > 0 && !fatal) await reportBadRecords(bad, node.tableName, run.tally, deadLetters);
    if (run.checkpointed && batch.position === undefined && batch.rows.length > 0 && run.streaming) {
      throw new ValidationError(
        `The connector of table '${node.tableName}' gives no positions, so a checkpoint could not resume it. Turn checkpoints off.`,
      );
    }
    reader.position = batch.position ?? reader.position;
    reader.bytes += batch.bytes ?? 0;
    run.tally.counters.bytesRead += batch.bytes ?? 0;
    if (node.eventTime && (node.eventTime.watermark.kind === 'from-source' || 'standsIn' in node.source))
      reader.watermark = Math.max(reader.watermark, batch.watermark ?? -Infinity);
  }

  /** Each row must meet the watermark that the rows before it gave. Only a row at or behind it can tell, so the batch is cut there. */
  private async send(reader: SplitReader, batch: Batch): Promise<void> {
    const { timeOf } = this;
    if (!timeOf) return this.next.push(batch);
    const others = this.leastWatermark(reader);
    let [start, own] = [0, reader.watermark];
    for (let i = 0; i < batch.rows.length; i++) {
      const time = timeOf(batch.rows[i]);
      if (time === null) {
        throw new DataError(
          `The event time '${this.node.eventTime?.name}' is NULL in a row of ${reader.split.id}. Give it a value, with COALESCE in a computed column if need be.`,
        );
      }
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

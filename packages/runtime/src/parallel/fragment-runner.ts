import type { Batch, JobContext, SourceBatch } from '@freshet/core';
import { rangesOf } from '@freshet/core/internal';
import type { EvaluationContext } from '@freshet/functions';
import type { StepNode } from '@freshet/planner';
import { ScanRows, type ScanSpec } from '../job/scan-rows.js';
import type { SplitReader } from '../job/split-reader.js';
import { generatorMaker } from '../job/watermark-generator.js';
import { sliceBatch } from '../operators/operator.js';
import { EMPTY_PARCEL, isEndless, type Parcel, type Task } from './parcel.js';
import { StepChain } from './step-chain.js';

/** A local aggregate gives up its groups after this many rows, so that checkpoints see a long task advance. */
const MOST_HELD_ROWS = 131_072;

export interface FragmentSpec {
  readonly scan: ScanSpec;
  readonly steps: readonly StepNode[];
}

/** Reads tasks and takes their rows through a fragment, in whichever thread. Several tasks may be under way. */
export class FragmentRunner {
  private readonly rows: ScanRows;
  private readonly generate: SplitReader['generate'];
  /** Tasks borrow them, since code that is generated anew starts slow. */
  private readonly idleChains: StepChain[] = [];

  constructor(
    private readonly spec: FragmentSpec,
    private readonly evaluation: EvaluationContext,
    private readonly context: JobContext,
  ) {
    this.rows = new ScanRows(spec.scan, evaluation);
    this.generate = generatorMaker(spec.scan.eventTime?.watermark, evaluation)();
  }

  /** It throws nothing: a failure comes in the last parcel, behind the rows that preceded it. */
  async *run(task: Task): AsyncGenerator<Parcel, void> {
    const holds = !isEndless(task.split, this.spec.scan.source);
    let parcel = EMPTY_PARCEL;
    let chain: StepChain | undefined;
    const seal = async (): Promise<Parcel> => {
      const sealed = { ...parcel, ...(await chain?.take()) };
      if (chain && !parcel.failure) this.idleChains.push(chain);
      [parcel, chain] = [{ ...EMPTY_PARCEL, watermark: parcel.watermark }, undefined];
      return sealed;
    };
    try {
      const { split, range, resumes } = task;
      const ranges = range === undefined ? undefined : rangesOf(this.spec.scan.source);
      const position = task.guesses ? await ranges?.guessStart(split, range) : task.position;
      if (task.guesses) yield { ...EMPTY_PARCEL, position };
      const context = { ...this.context, split, position, resumes };
      for await (const batch of ranges?.readUpTo(context, range) ?? this.spec.scan.source.read(context)) {
        chain ??= this.idleChains.pop() ?? new StepChain(this.spec.steps, this.evaluation);
        parcel = await this.add(parcel, batch, chain, task);
        const mayWait = holds && chain.isHolding && parcel.rowsRead < MOST_HELD_ROWS && !parcel.badRecords;
        if (parcel.failure) break;
        if (!mayWait) yield await seal();
      }
    } catch (error) {
      parcel = { ...parcel, failure: { error } };
    }
    if (chain || parcel.failure) yield await seal();
  }

  private async add(before: Parcel, batch: SourceBatch, chain: StepChain, task: Task): Promise<Parcel> {
    const { rows, fatal } = this.rows.convert(batch);
    return {
      ...before,
      watermark: await this.push(rows, before.watermark, chain, task),
      rowsRead: before.rowsRead + rows.rows.length,
      position: batch.position ?? before.position,
      bytes: (before.bytes ?? 0) + (batch.bytes ?? 0),
      backlog: batch.backlog,
      badRecords: batch.badRecords?.length ? batch.badRecords : undefined,
      failure: fatal && { error: fatal },
    };
  }

  /** Cuts the batch before each row that is at or behind the watermark, as one thread would. Gives the new watermark. */
  private async push(batch: Batch, watermark: number, chain: StepChain, { split }: Task): Promise<number> {
    const { rows } = this;
    let [start, own, told] = [0, watermark, chain.watermark];
    for (let i = 0; rows.hasTime && i < batch.rows.length; i++) {
      const time = rows.timeOf(batch.rows[i], split);
      if (time <= own && own > told) {
        if (i > start) await chain.push(sliceBatch(batch, start, i));
        await chain.advance(own);
        [start, told] = [i, own];
      }
      own = Math.max(own, this.generate(batch.rows[i], time) ?? own);
    }
    if (batch.rows.length > 0) await chain.push(sliceBatch(batch, start, batch.rows.length));
    return own;
  }
}

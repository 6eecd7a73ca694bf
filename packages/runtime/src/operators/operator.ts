import type { Batch, ChangeKind, JobContext, MaybePromise, Row } from '@freshet/core';
import { arrayOf } from '@freshet/core/internal';
import type { EvaluationContext } from '@freshet/functions';
import type { PhysicalNode } from '@freshet/planner';
import { shareEventLoop } from '../job/event-loop.js';
import type { RuntimeSettings } from '../settings.js';
import type { SpillSpace } from '../spill/spill-space.js';
import type { OperatorState } from '../state/state-table.js';
import type { KeyFilters } from './joins/key-filters.js';

/**
 * One step of a job. Its calls never overlap, and checkpoints fall between them. Loops over rows are synchronous;
 * only the handing on of a batch is awaited, so that a step with much to emit feels a slow sink.
 */
export interface Operator {
  open?(): MaybePromise<void>;
  process(batch: Batch, input: number): MaybePromise<void>;
  /** The least watermark of its inputs has risen. It is Infinity just before `finish`. */
  watermark?(time: number): MaybePromise<void>;
  /** How far the watermark that it passes on stays behind. */
  readonly watermarkLag?: number;
  /** An input whose rows only change what others meet, so that its watermark holds nothing back. */
  readonly untimedInput?: number;
  /** The processing time at which it wants `tick`. */
  nextTick?(): number;
  tick?(now: number): MaybePromise<void>;
  /** Sends on what it holds back outside its state. It is called before each checkpoint. */
  release?(): MaybePromise<void>;
  endInput?(input: number): MaybePromise<void>;
  /** All inputs have ended. After a restore it may be called again, and must then repeat nothing. */
  finish?(): MaybePromise<void>;
  close?(): MaybePromise<void>;
}

export interface OperatorContext {
  readonly output: Output;
  readonly state: OperatorState;
  /** Whether idle keys are forgotten anywhere in the job. */
  readonly expires: boolean;
  readonly evaluation: EvaluationContext;
  readonly job: JobContext;
  readonly settings: RuntimeSettings;
  readonly spill: SpillSpace;
  /** The bytes of heap that an operator that can spill may hold, unless a setting says otherwise. */
  readonly memoryShare: number;
  readonly keyFilters: KeyFilters;
  /** Counts a row that is dropped because the watermark has passed it. An aggregate gives it, as it may stand for many. */
  dropLateRow(row?: Row): void;
  /** No more input is wanted. */
  stopInputs(): void;
  /** Runs a batch plan to its end. */
  load(plan: PhysicalNode, take: (batch: Batch) => void): Promise<void>;
}

export const BATCH_ROWS = 2048;

/** Gathers an operator's rows into batches. What is left when a call to the operator returns is sent on for it. */
export class Output {
  private rows = arrayOf<Row>();
  private kinds = arrayOf<ChangeKind>();

  constructor(
    private readonly updating: boolean,
    private readonly next: (batch: Batch) => MaybePromise<void>,
  ) {}

  get full(): boolean {
    return this.rows.length >= BATCH_ROWS;
  }

  push(row: Row, kind: ChangeKind = '+I'): void {
    this.rows.push(row);
    if (this.updating) this.kinds.push(kind);
  }

  flush(): MaybePromise<void> {
    if (this.rows.length === 0) return;
    const batch = this.updating ? { rows: this.rows, kinds: this.kinds } : { rows: this.rows };
    this.rows = arrayOf();
    this.kinds = arrayOf();
    // One call to an operator can emit millions of rows, and a sink need never wait.
    const turn = shareEventLoop();
    return turn ? turn.then(() => this.next(batch)) : this.next(batch);
  }

  /** Hands on a whole batch. Nothing may be waiting before it. */
  send(batch: Batch): MaybePromise<void> {
    return batch.rows.length === 0 ? undefined : this.next(batch);
  }
}

export function kindAt({ kinds }: Batch, index: number): ChangeKind {
  return kinds === undefined ? '+I' : kinds[index];
}

export function sliceBatch(batch: Batch, start: number, end: number): Batch {
  if (start === 0 && end >= batch.rows.length) return batch;
  return { rows: batch.rows.slice(start, end), kinds: batch.kinds?.slice(start, end) };
}

import type { Batch, MaybePromise } from '@freshet/core';
import type { EvaluationContext } from '@freshet/functions';
import type { StepNode } from '@freshet/planner';
import { createOperator } from '../operators/create-operator.js';
import { holdingAggregate } from '../operators/local-aggregate.js';
import { type Operator, type OperatorContext, Output } from '../operators/operator.js';
import { JobState } from '../state/job-state.js';
import type { Part } from './parcel.js';

/** A fragment's steps, wired together, and what has come out of them. */
export class StepChain {
  readonly push: (batch: Batch) => MaybePromise<void>;
  private parts: Part[] = [];
  private stepRows: number[];
  /** The one that its next rows will meet. */
  watermark = -Infinity;
  private last: Operator | undefined;

  constructor(steps: readonly StepNode[], evaluation: EvaluationContext) {
    const state = new JobState(evaluation.now).operator('stateless');
    this.stepRows = steps.map(() => 0);
    this.push = steps.reduceRight<StepChain['push']>(
      (next, node, i) => {
        const output = new Output(node.updating, next);
        // Steps use nothing else of a job.
        const context = { output, evaluation, state } as Partial<OperatorContext> as OperatorContext;
        const operator =
          node.kind === 'local-aggregate' ? holdingAggregate(node, context) : createOperator(node, context);
        this.last ??= operator;
        return async (batch) => {
          this.stepRows[i] += batch.rows.length;
          await operator.process(batch, 0);
          await output.flush();
        };
      },
      (batch) => void this.parts.push({ watermark: this.watermark, batch }),
    );
  }

  /** Whether it keeps rows back, and has nothing ready. */
  get isHolding(): boolean {
    return this.last?.release !== undefined && this.parts.length === 0;
  }

  /** What is pushed from now on is to meet this watermark. */
  async advance(watermark: number): Promise<void> {
    await this.last?.release?.();
    this.watermark = watermark;
  }

  /** Leaves it empty, and fit for any other task. */
  async take(): Promise<{ parts: Part[]; stepRows: number[] }> {
    await this.advance(-Infinity);
    const { parts, stepRows } = this;
    [this.parts, this.stepRows] = [[], stepRows.map(() => 0)];
    return { parts, stepRows };
  }
}

import type { Batch, MaybePromise } from '@freshet/core';
import type { Operator, Output } from '../operators/operator.js';
import type { OperatorState } from '../state/state-table.js';

/** Where a source or an operator sends what it makes. */
export interface Inlet {
  push(batch: Batch): MaybePromise<void>;
  /** Only ever rises. It also ends idleness. */
  watermark(time: number): MaybePromise<void>;
  /** Nothing is coming for now, and the watermark is not to wait for it. */
  idle(): MaybePromise<void>;
  end(): MaybePromise<void>;
}

const nothing = (): void => undefined;
export const NOWHERE: Inlet = { push: nothing, watermark: nothing, idle: nothing, end: nothing };

interface InputStatus {
  watermark: number;
  status: 'active' | 'idle' | 'ended';
}

/** Runs one operator: merges its inputs' watermarks and ends, and sends on what it emits. */
export class Stage {
  private readonly inputs: InputStatus[];
  /** The watermark that the operator has been told of. */
  passed = -Infinity;

  constructor(
    readonly operator: Operator,
    inputCount: number,
    private readonly output: Output,
    private readonly state: OperatorState | undefined,
    private readonly next: Inlet,
  ) {
    this.inputs = Array.from({ length: inputCount }, () => ({ watermark: -Infinity, status: 'active' }));
  }

  inlet(index: number): Inlet {
    const input = this.inputs[index];
    return {
      push: (batch) => {
        input.status = 'active';
        return this.call(this.operator.process(batch, index));
      },
      watermark: (time) => {
        Object.assign(input, { watermark: time, status: 'active' });
        return this.advance();
      },
      idle: () => {
        input.status = 'idle';
        return this.advance();
      },
      end: async () => {
        input.status = 'ended';
        await this.call(this.operator.endInput?.(index));
        await this.advance();
      },
    };
  }

  /** Waits for a call to the operator, and does what is due after each. */
  async call(result: MaybePromise<void>): Promise<void> {
    await result;
    this.state?.trim();
    await this.output.flush();
  }

  private async advance(): Promise<void> {
    const open = this.inputs.filter(({ status }) => status !== 'ended');
    const timed = open.filter((input) => input !== this.inputs[this.operator.untimedInput ?? -1]);
    const active = timed.filter(({ status }) => status === 'active').map(({ watermark }) => watermark);
    const time =
      open.length === 0
        ? Infinity
        : active.length > 0
          ? Math.min(...active)
          : Math.max(...timed.map(({ watermark }) => watermark));
    if (time > this.passed) {
      this.passed = time;
      await this.call(this.operator.watermark?.(time));
      if (time < Infinity) await this.next.watermark(time - (this.operator.watermarkLag ?? 0));
    }
    if (open.length === 0) {
      await this.call(this.operator.finish?.());
      await this.next.end();
    } else if (active.length === 0) await this.next.idle();
  }
}

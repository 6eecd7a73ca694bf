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
        input.watermark = time;
        input.status = 'active';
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
  call(result: MaybePromise<void>): MaybePromise<void> {
    return result ? Promise.resolve(result).then(this.afterCall) : this.afterCall();
  }

  private readonly afterCall = (): MaybePromise<void> => {
    this.state?.trim();
    return this.output.flush();
  };

  private async advance(): Promise<void> {
    const { inputs, operator } = this;
    let least = Infinity;
    let greatest = -Infinity;
    let isOpen = false;
    let isActive = false;
    for (let index = 0; index < inputs.length; index++) {
      const { status, watermark } = inputs[index];
      if (status === 'ended') continue;
      isOpen = true;
      if (index === operator.untimedInput) continue;
      greatest = Math.max(greatest, watermark);
      if (status === 'idle') continue;
      isActive = true;
      least = Math.min(least, watermark);
    }
    const time = isOpen && !isActive ? greatest : least;
    if (time > this.passed) {
      this.passed = time;
      if (operator.watermark) await this.call(operator.watermark(time));
      if (time < Infinity) await this.next.watermark(time - (operator.watermarkLag ?? 0));
    }
    if (!isOpen) {
      await this.call(operator.finish?.());
      await this.next.end();
    } else if (!isActive) await this.next.idle();
  }
}

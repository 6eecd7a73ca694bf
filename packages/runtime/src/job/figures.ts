import type { PhysicalNode, SinkTarget } from '@freshet/planner';
import type { JobProgress } from './progress.js';
import { type Inlet, NOWHERE } from './stage.js';

/** One operator of a running job. Counts start afresh at a restart. */
export interface OperatorFigures {
  readonly id: number;
  readonly kind: PhysicalNode['kind'] | 'sink';
  readonly label: string;
  /** The ids of the operators that feed it. */
  readonly inputs: readonly number[];
  /** Sent on, or for a sink, taken. */
  readonly rows: number;
  readonly lateRows: number;
  /** An estimate of the heap that its state holds. Absent if it keeps none. */
  readonly stateBytes?: number;
  /** The last one that it sent on, in milliseconds since 1970. */
  readonly watermark?: number;
  /** Of a source with event time: the split that keeps its watermark where it is. */
  readonly heldBy?: string;
}

export interface CheckpointFigures {
  /** When it began, in milliseconds since 1970. */
  readonly time: number;
  readonly durationMillis: number;
  readonly savepoint?: string;
}

export interface FailureFigures {
  readonly time: number;
  readonly message: string;
}

/** A job in detail, for those who watch it. The lists hold the latest entries, oldest first. */
export interface JobFigures {
  readonly progress: JobProgress;
  readonly operators: readonly OperatorFigures[];
  readonly checkpoints: readonly CheckpointFigures[];
  /** The failures that led to a restart. */
  readonly failures: readonly FailureFigures[];
  readonly restarting: boolean;
}

const HISTORY = 20;

export function remember<T>(history: T[], entry: T): void {
  if (history.push(entry) > HISTORY) history.shift();
}

/** Stands on a node's output and counts what passes, a batch at a time. */
export class Meter implements Inlet {
  rows = 0;
  lateRows = 0;
  reached = -Infinity;
  readonly inputs: Meter[] = [];
  /** Its node, and those that it stands in for. */
  readonly serves = new Set<PhysicalNode>();
  /** What is worked out only when someone asks. */
  probe: () => Pick<OperatorFigures, 'stateBytes' | 'heldBy'> = () => ({});

  constructor(
    readonly node: PhysicalNode,
    private readonly next: Inlet,
  ) {}

  /** Meters for the inputs of steps that end with its node and run elsewhere. Whoever runs them does the counting. */
  within(steps: readonly PhysicalNode[]): Meter[] {
    const meters = steps.map(({ inputs }) => new Meter(inputs[0], NOWHERE));
    for (const [i, meter] of meters.entries()) (meters[i + 1] ?? this).inputs.push(meter);
    return meters;
  }

  push(batch: Parameters<Inlet['push']>[0]): ReturnType<Inlet['push']> {
    this.rows += batch.rows.length;
    return this.next.push(batch);
  }

  watermark(time: number): ReturnType<Inlet['watermark']> {
    this.reached = time;
    return this.next.watermark(time);
  }

  idle(): ReturnType<Inlet['idle']> {
    return this.next.idle();
  }

  end(): ReturnType<Inlet['end']> {
    return this.next.end();
  }
}

/** Each operator comes after its inputs. */
export function operatorFigures(
  pipelines: readonly { readonly root: PhysicalNode; readonly target: SinkTarget }[],
  roots: readonly Meter[],
  redact: (text: string) => string,
): OperatorFigures[] {
  const figures: OperatorFigures[] = [];
  const ids = new Map<Meter, number>();
  const add = (meter: Meter): number => {
    const known = ids.get(meter);
    if (known !== undefined) return known;
    const { node, inputs, rows, lateRows, reached, probe } = meter;
    const { stateBytes, heldBy } = probe();
    const own = {
      kind: node.kind,
      label: redact(node.label),
      inputs: inputs.map(add),
      rows,
      lateRows,
      stateBytes: stateBytes && Math.round(stateBytes),
      watermark: Number.isFinite(reached) ? reached : undefined,
      heldBy: heldBy && redact(heldBy),
    };
    ids.set(meter, figures.length);
    return figures.push({ id: figures.length, ...own }) - 1;
  };
  for (const { root, target } of pipelines) {
    const meter = roots.find(({ serves }) => serves.has(root));
    if (!meter) continue;
    const inputs = [add(meter)];
    figures.push({
      id: figures.length,
      kind: 'sink',
      label: redact(target.label),
      inputs,
      rows: meter.rows,
      lateRows: 0,
    });
  }
  return figures;
}

import type { Batch } from '@freshet/core';
import { formatTimestamp } from '@freshet/core/internal';
import { type Fragment, fragmentEndingAt, type PhysicalNode, type SinkTarget, type SourceNode } from '@freshet/planner';
import { createOperator, type OperatorNode } from '../operators/create-operator.js';
import { KeyFilters } from '../operators/joins/key-filters.js';
import { rowsIn } from '../operators/local-aggregate.js';
import { Output } from '../operators/operator.js';
import type { RuntimeSettings } from '../settings.js';
import type { Retention } from '../state/expiring-table.js';
import { JobState } from '../state/job-state.js';
import { shareEventLoop, yieldEventLoop } from './event-loop.js';
import { FanOut } from './fan-out.js';
import { Meter } from './figures.js';
import type { JobProgress } from './progress.js';
import type { RunContext } from './run-context.js';
import type { SinkRunner } from './sink-runner.js';
import { SourceRunner } from './source-runner.js';
import { type Inlet, NOWHERE, Stage } from './stage.js';
import { setAlarm } from './system-clock.js';
import { valuesAsSource } from './values-source.js';

function retentionOf(hinted: number | undefined, { stateTtl, stateMaxTtl }: RuntimeSettings): Retention | undefined {
  const minMillis = hinted ?? stateTtl;
  const maxMillis =
    hinted === undefined && stateMaxTtl !== undefined && stateMaxTtl > minMillis
      ? stateMaxTtl
      : Math.ceil(minMillis * 1.5);
  return minMillis > 0 ? { minMillis, maxMillis } : undefined;
}

/** A node that several consumers read, once it is built. */
interface SharedNode {
  readonly fanOut: FanOut;
  readonly meter: Meter;
  readonly sources: readonly SourceRunner[];
}

/** A job's sources and operators, wired together, and the choice of what runs next. */
export class Graph {
  /** In batch they are read in this order. */
  readonly sources: SourceRunner[] = [];
  /** Those of the nodes that were added from outside. */
  readonly meters: Meter[] = [];
  /** Each comes before its inputs. */
  private readonly stages = new Map<Meter, Stage>();
  private reused: ReadonlyMap<PhysicalNode, PhysicalNode> = new Map();
  private readonly shared = new Map<PhysicalNode, SharedNode | undefined>();
  private readonly started = new Set<SourceRunner>();
  private readonly isShared = (node: PhysicalNode): boolean => this.shared.has(this.reused.get(node) ?? node);
  private readonly keyFilters = new KeyFilters(this.isShared);
  private waker: (() => void) | undefined;
  /** The shortest time for which state is kept. */
  shortestRetention = Infinity;

  constructor(
    private readonly run: RunContext,
    private readonly sinkFor: (target: SinkTarget) => SinkRunner,
  ) {}

  get ended(): boolean {
    return this.sources.every(({ ended }) => ended);
  }

  readonly wake = (): void => this.waker?.();

  /** Says, before any is added, which nodes others stand in for. */
  reuse(reused: ReadonlyMap<PhysicalNode, PhysicalNode>): void {
    this.reused = reused;
    for (const first of reused.values()) this.shared.set(first, undefined);
  }

  /** Builds the node and all below it, sending to `to`. Gives the sources among them. */
  add(wanted: PhysicalNode, to: Inlet, meters = this.meters): readonly SourceRunner[] {
    const node = this.reused.get(wanted) ?? wanted;
    const built = this.shared.get(node);
    const fanOut = built?.fanOut ?? (this.shared.has(node) ? new FanOut([]) : undefined);
    const meter = built?.meter ?? new Meter(node, fanOut ?? to);
    fanOut?.consumers.push(to);
    meter.serves.add(wanted);
    meters.push(meter);
    if (built) this.moveLast(meter);
    const sources = built?.sources ?? this.build(node, meter);
    if (fanOut) this.shared.set(node, { fanOut, meter, sources });
    return sources;
  }

  /** Keeps the stages of a shared node behind its newest consumer. */
  private moveLast(meter: Meter): void {
    const stage = this.stages.get(meter);
    if (stage && this.stages.delete(meter)) this.stages.set(meter, stage);
    for (const input of meter.inputs) this.moveLast(input);
  }

  private build(node: PhysicalNode, next: Meter): SourceRunner[] {
    const { run } = this;
    const fragment = fragmentEndingAt(node, this.isShared);
    if (fragment) return [this.buildSource(fragment.source, next, fragment)];
    if (node.kind === 'source') return [this.buildSource(node, next)];
    if (node.kind === 'values') return [this.buildSource(valuesAsSource(node, run.evaluation), next)];
    const state = run.state.operator(node.stateId ?? 'stateless');
    state.retention = node.inputs.map((_, input) => retentionOf(node.ttl?.[input], run.settings));
    for (const retention of state.retention)
      this.shortestRetention = Math.min(this.shortestRetention, retention?.minMillis ?? Infinity);
    if (node.stateId !== undefined) next.probe = () => ({ stateBytes: state.heapSize() });
    const below: SourceRunner[] = [];
    const output = new Output(node.updating, next.push.bind(next));
    const operator = createOperator(node, {
      ...run,
      evaluation: { ...run.evaluation, watermark: () => (Number.isFinite(stage.passed) ? stage.passed : null) },
      output,
      state,
      keyFilters: this.keyFilters,
      expires: this.shortestRetention < Infinity,
      dropLateRow: (row) => {
        for (let left = rowsIn(row, node); left > 0; left--) {
          next.lateRows++;
          run.tally.lose('lateRows', () => lateRowWarning(node, below));
        }
      },
      stopInputs: () => {
        for (const source of below) source.stop();
      },
      load: (plan, take) => this.load(plan, take),
    });
    const stage: Stage = new Stage(
      operator,
      node.inputs.length,
      output,
      node.stateId === undefined ? undefined : state,
      next,
    );
    this.stages.set(next, stage);
    const order = node.kind === 'hash-join' ? [node.build, 1 - node.build] : node.inputs.keys();
    for (const input of order) below.push(...this.add(node.inputs[input], stage.inlet(input), next.inputs));
    return below;
  }

  private buildSource(node: SourceNode, next: Meter, fragment?: Fragment): SourceRunner {
    const { run } = this;
    const stepInputs = next.within(fragment?.steps ?? []);
    const runner = new SourceRunner(
      node,
      run,
      run.state.operator(node.stateId ?? 'stateless'),
      next,
      node.deadLetters && this.sinkFor(node.deadLetters),
      this.wake,
      fragment && { fragment, stepInputs },
    );
    this.sources.push(runner);
    if (node.eventTime)
      (stepInputs[0] ?? next).probe = () => ({ heldBy: runner.ended ? undefined : runner.holder()?.id });
    return runner;
  }

  async open(): Promise<void> {
    for (const source of this.sources) await source.open();
    for (const stage of this.stages.values()) await stage.call(stage.operator.open?.());
  }

  /** Has every operator send on what it holds back, so that a checkpoint covers all that has been read. */
  async release(): Promise<void> {
    for (const stage of [...this.stages.values()].reverse()) {
      if (stage.operator.release) await stage.call(stage.operator.release());
    }
  }

  /** Hands on one batch, of the source that is furthest behind. False if none has one. */
  async step(): Promise<boolean> {
    const turn = shareEventLoop();
    if (turn) await turn;
    const open = this.sources.filter(({ ended }) => !ended).slice(0, this.run.streaming ? undefined : 1);
    const unstarted = open.find((source) => !this.started.has(source));
    if (unstarted) {
      this.started.add(unstarted);
      await unstarted.start();
      return true;
    }
    const ready = open.filter((source) => source.ready);
    if (ready.length === 0) return false;
    const source = ready.reduce((a, b) => (b.watermark < a.watermark && b.node.eventTime && a.node.eventTime ? b : a));
    // It goes to the back, so that sources take turns.
    if (this.run.streaming) this.sources.push(...this.sources.splice(this.sources.indexOf(source), 1));
    await source.step();
    return true;
  }

  /** Resolves when a source has something, `wake` is called, or the clock reaches `deadline`. */
  async wait(deadline: number): Promise<void> {
    const { clock } = this.run.job;
    let cancelAlarm: (() => void) | undefined;
    await new Promise<void>((resolve) => {
      this.waker = resolve;
      if (this.sources.some((source) => this.started.has(source) && source.ready) || this.run.job.signal.aborted)
        resolve();
      else if (deadline < Infinity) cancelAlarm = setAlarm(clock, deadline - clock.now(), resolve);
    });
    cancelAlarm?.();
  }

  /** The processing time at which `tick` has work. */
  nextTick(): number {
    let next = Infinity;
    for (const { operator } of this.stages.values()) next = Math.min(next, operator.nextTick?.() ?? Infinity);
    for (const source of this.started) next = Math.min(next, source.nextIdleCheck());
    return next;
  }

  async tick(now: number): Promise<void> {
    // Answers that are already on their way come in first, so that a split with a backlog does not look idle.
    await yieldEventLoop();
    for (const source of this.started) await source.checkIdleness(now);
    for (const stage of [...this.stages.values()].reverse()) {
      if ((stage.operator.nextTick?.() ?? Infinity) <= now) await stage.call(stage.operator.tick?.(now));
    }
  }

  watermark(): JobProgress['watermark'] {
    const timed = this.sources.filter(({ node, ended }) => node.eventTime && !ended);
    const [slowest] = timed.sort((a, b) => a.watermark - b.watermark || 0);
    return slowest && { time: slowest.watermark, heldBy: slowest.holder()?.id ?? slowest.node.tableName };
  }

  async close(): Promise<void> {
    await Promise.allSettled([
      ...this.sources.map((source) => source.close()),
      ...[...this.stages.values()].map(async ({ operator }) => operator.close?.()),
    ]);
  }

  private async load(plan: PhysicalNode, push: (batch: Batch) => void): Promise<void> {
    const { run } = this;
    const graph = new Graph({ ...run, streaming: false, state: new JobState(run.evaluation.now) }, this.sinkFor);
    graph.add(plan, { ...NOWHERE, push });
    run.job.signal.addEventListener('abort', graph.wake);
    try {
      await graph.open();
      while (!graph.ended) {
        run.job.signal.throwIfAborted();
        if (!(await graph.step())) await graph.wait(Infinity);
      }
    } finally {
      await graph.close();
    }
  }
}

function lateRowWarning(node: OperatorNode, sources: readonly SourceRunner[]): string {
  const watermark = Math.min(...sources.map((source) => source.watermark));
  const when = Number.isFinite(watermark) ? `, when the watermark was at ${formatTimestamp(watermark, 3)}` : '';
  return `A row came too late for ${node.label}${when}. Late rows are dropped and counted. To wait longer, raise the delay in WATERMARK.`;
}

import type { AggregateCall } from '@freshet/functions';
import type { PlanningEnvironment } from '../environment.js';
import {
  type Aggregation,
  type LocalAggregateNode,
  type PhysicalNode,
  type Pipeline,
  physicalNodesOf,
  type Twins,
} from '../physical/nodes.js';
import { reusedNodes } from '../reuse/find-twins.js';
import { fragmentEndingAt, sharedAmong } from './fragments.js';
import { isPortable, isPortableFunction } from './portable.js';

function isPortableCall({ fn, args, filter }: AggregateCall): boolean {
  return isPortableFunction(fn) && args.every(isPortable) && (!filter || isPortable(filter));
}

/** The aggregates that can take several rows as one. Sessions and windows on the clock need each row by itself. */
function takesPartials(node: PhysicalNode): node is PhysicalNode & Aggregation {
  if (node.kind === 'slice-aggregate') return node.clock === 'rowtime' && isPortable(node.time);
  if (node.kind === 'window-aggregate') return node.clock === 'rowtime';
  return node.kind === 'hash-aggregate' || node.kind === 'group-aggregate';
}

function whyOnePhase(node: PhysicalNode & Aggregation, miniBatch: boolean): string | undefined {
  if (node.inputs[0].updating) return 'its input has updates';
  if (node.kind === 'group-aggregate' && !miniBatch) return 'it sends a change for each row unless mini-batch is on';
  return node.keys.every(isPortable) && node.calls.every(isPortableCall)
    ? undefined
    : "it calls a user's function, or one whose result varies";
}

function inTwoPhases(node: PhysicalNode & Aggregation, input: PhysicalNode): PhysicalNode {
  const { keys, calls, inputWidth } = node;
  const local: LocalAggregateNode = {
    kind: 'local-aggregate',
    inputs: [input],
    label: `Local${node.label}`,
    updating: false,
    keys,
    calls: calls.map((call) => ({ ...call, phase: 'local' })),
    inputWidth,
    slices: node.kind === 'slice-aggregate' ? { shape: node.shape, time: node.time, local: node.local } : undefined,
  };
  const global = calls.map((call): AggregateCall => ({ ...call, phase: { partialColumn: inputWidth } }));
  return { ...node, inputs: [local], calls: global } as PhysicalNode;
}

/** Puts a local aggregate before each aggregate that gains by one. The latter's state and its id stay as they are. */
export function withLocalAggregates(
  pipelines: readonly Pipeline[],
  twinsIn: (roots: readonly PhysicalNode[]) => Twins,
  environment: PlanningEnvironment,
): readonly Pipeline[] {
  const { aggregatePhases, miniBatch = false } = environment.settings;
  const roots = pipelines.map(({ root }) => root);
  const isForced = aggregatePhases === 'TWO_PHASE';
  const hasWorkers = roots.flatMap(physicalNodesOf).some((node) => node.kind === 'source' && node.threads);
  if (aggregatePhases === 'ONE_PHASE' || !(isForced || hasWorkers)) return pipelines;
  const isShared = sharedAmong(reusedNodes(roots, twinsIn(roots)));
  const rewrite = (node: PhysicalNode): PhysicalNode => {
    const inputs = node.inputs.map(rewrite);
    if (takesPartials(node)) {
      const obstacle = whyOnePhase(node, miniBatch);
      if (obstacle && isForced) environment.warn(`${node.label} runs in one phase: ${obstacle}.`);
      const isInWorkers = !isShared(node.inputs[0]) && fragmentEndingAt(node.inputs[0], isShared) !== undefined;
      if (!obstacle && (isForced || isInWorkers)) return inTwoPhases(node, inputs[0]);
    }
    return { ...node, inputs };
  };
  return pipelines.map((pipeline) => ({ ...pipeline, root: rewrite(pipeline.root) }));
}

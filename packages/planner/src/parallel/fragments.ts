import type { Expr } from '@freshet/functions';
import type {
  CalcNode,
  ExpandNode,
  LocalAggregateNode,
  PhysicalNode,
  SourceNode,
  WindowAssignNode,
} from '../physical/nodes.js';
import { isPortable } from './portable.js';

export type StepNode = CalcNode | ExpandNode | WindowAssignNode | LocalAggregateNode;

/** A source that several threads read, and the steps that each takes its rows through, first to last. */
export interface Fragment {
  readonly source: SourceNode;
  readonly steps: readonly StepNode[];
}

/** Steps keep no state, and give few rows for each, since a thread holds their output until its turn comes. */
function isStep(node: PhysicalNode): node is StepNode {
  const allPortable = (exprs: readonly Expr[]): boolean => exprs.every(isPortable);
  switch (node.kind) {
    case 'calc':
      return allPortable([...node.conditions, ...(node.exprs ?? [])]);
    case 'expand':
      return allPortable(node.variants.flat());
    case 'window-assign':
      return node.shape.kind === 'TUMBLE' && node.clock === 'rowtime' && isPortable(node.time);
    default:
      return node.kind === 'local-aggregate';
  }
}

/** The fragment that ends with this node, if there is one. Only its last node may have several consumers. */
export function fragmentEndingAt(node: PhysicalNode, isShared: (node: PhysicalNode) => boolean): Fragment | undefined {
  if (node.kind === 'source') return node.threads && { source: node, steps: [] };
  if (!isStep(node) || isShared(node.inputs[0])) return undefined;
  const below = fragmentEndingAt(node.inputs[0], isShared);
  return below && { source: below.source, steps: [...below.steps, node] };
}

export function sharedAmong(reused: ReadonlyMap<PhysicalNode, PhysicalNode>): (node: PhysicalNode) => boolean {
  const shared = new Set([...reused].flat());
  return (node) => shared.has(node);
}

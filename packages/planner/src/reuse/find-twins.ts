import type { Expr } from '@freshet/functions';
import { isVolatile } from '../expressions/references.js';
import type { PhysicalNode, Twins } from '../physical/nodes.js';

/** These say nothing about the rows that a node gives. A source's `identity` stands for the source. */
const IGNORED_PARTS: ReadonlySet<string> = new Set(['inputs', 'label', 'stateId', 'span', 'source', 'threads']);

/** Numbers the nodes whose output could serve several consumers. Those with the same number give the same rows. */
export function findTwins(roots: readonly PhysicalNode[], reuseSources: boolean): Twins {
  const twins = new Map<PhysicalNode, number>();
  const numbers = new Map<unknown, number>();
  const numberOf = (key: unknown): number => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;

  const describe = (part: unknown): string => {
    if (typeof part === 'string') return JSON.stringify(part);
    if (typeof part !== 'object' || part === null)
      return typeof part === 'function' ? `#${numberOf(part)}` : Object.is(part, -0) ? '-0' : String(part);
    if (Array.isArray(part)) return `[${part.map(describe).join()}]`;
    if (Object.getPrototypeOf(part) !== Object.prototype) return `#${numberOf(part)}`;
    // Two calls of RAND() are two numbers, however alike they are written.
    if ('kind' in part && part.kind === 'call' && isVolatile(part as Expr)) return `#${numberOf({})}`;
    const entries = Object.entries(part).filter(([name, value]) => !IGNORED_PARTS.has(name) && value !== undefined);
    const described = entries.map(([name, value]) => `${name}:${name === 'fn' ? numberOf(value) : describe(value)}`);
    return `{${described.sort().join()}}`;
  };

  // A batch join has to keep the probing rows that come before its other side has ended, which pays for an aggregate's.
  const visit = (node: PhysicalNode, sharable: boolean, probes: boolean): number => {
    const inputs = node.inputs.map((input, i) =>
      visit(input, sharable && letsShare(node), probes || (node.kind === 'hash-join' && i !== node.build)),
    );
    const isUnique =
      node.kind === 'source'
        ? node.identity === undefined
        : node.kind === 'values' || node.kind === 'lookup-join' || node.kind === 'loaded-join';
    const number = numberOf(isUnique ? node : `${inputs} ${describe(node)}`);
    if (sharable && (!probes || node.kind === 'hash-aggregate') && (reuseSources || node.kind !== 'source'))
      twins.set(node, number);
    return number;
  };
  for (const root of roots) visit(root, true, false);
  return twins;
}

/** A LIMIT stops its input, and a retention hint changes what the operators below it send. */
function letsShare(node: PhysicalNode): boolean {
  return node.kind !== 'limit' && !node.ttl?.some((ttl) => ttl !== undefined);
}

/** For each node that need not be built, the earlier one that serves in its place. Both must have the same `history`. */
export function reusedNodes(
  roots: readonly PhysicalNode[],
  twins: Twins,
  history: (node: PhysicalNode) => string = () => '',
): Map<PhysicalNode, PhysicalNode> {
  const firsts = new Map<string, PhysicalNode>();
  const reused = new Map<PhysicalNode, PhysicalNode>();
  const visit = (node: PhysicalNode): void => {
    const key = twins.has(node) ? `${twins.get(node)} ${history(node)}` : undefined;
    const first = key === undefined ? undefined : firsts.get(key);
    if (first) return void reused.set(node, first);
    if (key !== undefined) firsts.set(key, node);
    node.inputs.forEach(visit);
  };
  roots.forEach(visit);
  return reused;
}

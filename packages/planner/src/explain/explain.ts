import { escapeControls } from '@freshet/core/internal';
import type { Plan } from '../logical/plan.js';
import { inputsOf } from '../logical/traverse.js';
import { fragmentEndingAt, sharedAmong } from '../parallel/fragments.js';
import { childrenOf, type JobPlan, type PhysicalNode } from '../physical/nodes.js';
import { reusedNodes } from '../reuse/find-twins.js';
import { describeNode, namerOf } from './describe-node.js';

function drawTree<T>(node: T, labelOf: (node: T) => string, below: (node: T) => readonly T[]): string[] {
  const lines = below(node).flatMap((child, i, all) => {
    const [first, rest] = i === all.length - 1 ? ['+- ', '   '] : [':- ', ':  '];
    return drawTree(child, labelOf, below).map((line, at) => (at === 0 ? first : rest) + line);
  });
  return [escapeControls(labelOf(node)), ...lines];
}

export function explainLogical(plan: Plan): string {
  const nameOf = namerOf(plan);
  const title = (node: Plan): string => node.kind.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase());
  return drawTree(plan, (node) => `${title(node)}(${describeNode(node, nameOf)})`, inputsOf).join('\n');
}

export function explainPhysical({ pipelines, mode, twins }: JobPlan): string {
  const roots = pipelines.map(({ root }) => root);
  const reused = reusedNodes(roots, twins);
  const shared = [...new Set(reused.values())];
  const isShared = sharedAmong(reused);
  const labelOf = (node: PhysicalNode): string => {
    const number = shared.indexOf(reused.get(node) ?? node) + 1;
    if (reused.has(node)) return `Reused(#${number})`;
    const threads = fragmentEndingAt(node, isShared)?.source.threads?.count;
    const notes = [mode === 'streaming' && changesOf(node), threads && `${threads} threads`].filter(Boolean);
    const label = notes.length === 0 ? node.label : `${node.label} [${notes.join(', ')}]`;
    return number > 0 ? `${label} #${number}` : label;
  };
  return pipelines
    .map(({ root, target }) => {
      const [first, ...rest] = drawTree(root, labelOf, (node) => (reused.has(node) ? [] : childrenOf(node)));
      return [escapeControls(target.label), `+- ${first}`, ...rest.map((line) => `   ${line}`)].join('\n');
    })
    .join('\n\n');
}

function changesOf(node: PhysicalNode): string {
  if (!node.updating) return 'append';
  return node.kind === 'upsert' || (node.kind === 'source' && node.source.changelogMode === 'upsert')
    ? 'upsert'
    : 'retract';
}

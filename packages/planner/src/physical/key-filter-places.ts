import type { Expr } from '@freshet/functions';
import { callsUserFunction, canFail, columnId, isVolatile } from '../expressions/references.js';
import type { AggregateNode, HashJoinNode, PhysicalNode } from './nodes.js';

/** A column of one input of a batch join or aggregate. */
export interface KeyFilterPlace {
  readonly node: PhysicalNode;
  readonly input: number;
  readonly column: number;
}

/** Whether nobody can tell which rows these have been evaluated for. */
function areHarmless(exprs: readonly Expr[]): boolean {
  return !exprs.some((expr) => canFail(expr) || callsUserFunction(expr) || isVolatile(expr));
}

/** Whether a row of this side that has no partner leaves no trace. */
function dropsUnmatched({ type }: HashJoinNode, side: number): boolean {
  if (type === 'inner' || type === 'semi') return true;
  return side === 0 ? type === 'right' : type !== 'right' && type !== 'full';
}

/**
 * The earliest places on a join's probing side at which a row can be dropped, if its value in that column is not
 * among those that the held side has for this part of the key: the join's own input, if there is no other. Any of those rows may also be let through.
 */
export function keyFilterPlaces(
  join: HashJoinNode,
  part: number,
  isShared: (node: PhysicalNode) => boolean,
): KeyFilterPlace[] {
  // A group that loses only some of its rows has wrong results. The join drops them, but on their way there nothing
  // must be able to fail on them or show them: while that holds, the way is `clear`.
  const below = (node: PhysicalNode, column: number | undefined, clear: boolean): KeyFilterPlace[] => {
    if (column === undefined || isShared(node)) return [];
    switch (node.kind) {
      case 'calc': {
        const from = node.exprs ? columnId(node.exprs[column]) : column;
        return below(node.inputs[0], from, clear && areHarmless([...node.conditions, ...(node.exprs ?? [])]));
      }
      case 'union':
        return node.inputs.flatMap((input) => below(input, column, clear));
      case 'hash-aggregate':
        return clear ? intoAggregate(node, column) : [];
      case 'hash-join':
        return intoJoin(node, column, clear && areHarmless([...node.conditions, ...node.keys.flat()]));
      default:
        return [];
    }
  };

  const at = (node: PhysicalNode, input: number, column: number | undefined, clear: boolean): KeyFilterPlace[] => {
    const earlier = below(node.inputs[input], column, clear);
    // A union may have places for only some of its inputs, which is no fault.
    return earlier.length > 0 || column === undefined ? earlier : [{ node, input, column }];
  };

  const intoAggregate = (node: AggregateNode, column: number): KeyFilterPlace[] => {
    const isPlain = node.standingGroups.length === 0 && !node.calls.some(({ fn }) => fn.user);
    return isPlain && column < node.keys.length ? at(node, 0, columnId(node.keys[column]), false) : [];
  };

  const intoJoin = (node: HashJoinNode, column: number, clear: boolean): KeyFilterPlace[] => {
    const side = column < node.widths[0] ? 0 : 1;
    const own = side === 0 ? column : column - node.widths[0];
    const isInner = node.type === 'inner' || node.type === 'semi';
    // Rows taken from a side that can be padded would come back as padding.
    if (!isInner && (node.type === 'full' || side !== (node.type === 'right' ? 1 : 0))) return [];
    const equated = isInner ? node.keys[side].findIndex((key) => columnId(key) === own) : -1;
    const partner = equated < 0 ? [] : at(node, 1 - side, columnId(node.keys[1 - side][equated]), clear);
    return [...at(node, side, own, clear), ...partner];
  };

  const probing = 1 - join.build;
  if (join.nullSafe[part] || !dropsUnmatched(join, probing)) return [];
  return at(join, probing, columnId(join.keys[probing][part]), areHarmless(join.keys[probing]));
}

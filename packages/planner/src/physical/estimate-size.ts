import { type Expr, findScalarFunction, Operators } from '@freshet/functions';
import { isCallOf } from '../expressions/logic.js';
import type { JoinNode, Plan } from '../logical/plan.js';
import { inputsOf } from '../logical/traverse.js';

const BYTES_PER_ROW = 100;
const UNKNOWN_ROWS = 1e7;
const ROWS_PER_GROUP = 5;

const EQUAL_SHARE = 0.1;
const OTHER_SHARE = 0.4;
/** Conditions are rarely independent, so no number of them is believed to keep less. */
const LEAST_SHARE = 0.002;

/** How many rows a plan would give without its filters, and the share of those that it does give. */
interface Size {
  readonly unfiltered: number;
  readonly share: number;
}

/** The share of rows that a condition keeps, judged by its form alone. */
function shareOf(condition: Expr): number {
  if (condition.kind !== 'call') return OTHER_SHARE;
  const { args } = condition;
  if (isCallOf(condition, Operators.AND)) return args.reduce((share, arg) => share * shareOf(arg), 1);
  if (isCallOf(condition, Operators.OR)) return 1 - args.reduce((rest, arg) => rest * (1 - shareOf(arg)), 1);
  if (isCallOf(condition, Operators.NOT)) return 1 - shareOf(args[0]);
  if (isCallOf(condition, Operators.IN)) return Math.min(OTHER_SHARE, EQUAL_SHARE * (args.length - 1));
  if (isCallOf(condition, Operators.EQUALS, Operators.IS_NULL) || condition.fn === findScalarFunction('LIKE'))
    return EQUAL_SHARE;
  return isCallOf(condition, Operators.NOT_EQUALS, Operators.IS_NOT_NULL) ? 1 - EQUAL_SHARE : OTHER_SHARE;
}

/** It supposes that each row of the larger side has one partner in the smaller, unless a filter has taken that away. */
function joinSize({ type }: JoinNode, left: Size, right: Size): Size {
  const unfiltered = Math.max(left.unfiltered, right.unfiltered);
  const both = Math.max(LEAST_SHARE, left.share * right.share);
  if (type === 'semi') return { unfiltered: left.unfiltered, share: both };
  if (type === 'anti' || type === 'mark') return left;
  const shares = { inner: both, left: left.share, right: right.share, full: Math.max(left.share, right.share) };
  return { unfiltered, share: shares[type] };
}

const sizes = new WeakMap<Plan, Size>();

function sizeOf(plan: Plan): Size {
  const size = sizes.get(plan) ?? deriveSize(plan);
  sizes.set(plan, size);
  return size;
}

function deriveSize(plan: Plan): Size {
  const whole = (rows: number): Size => ({ unfiltered: rows, share: 1 });
  const [first, second] = inputsOf(plan).map(sizeOf);
  switch (plan.kind) {
    case 'scan': {
      const { rows, bytes } = plan.table.statistics;
      return whole(rows ?? (bytes === undefined ? UNKNOWN_ROWS : bytes / BYTES_PER_ROW));
    }
    case 'values':
      return whole(plan.rows.length);
    case 'filter':
      return { ...first, share: Math.max(LEAST_SHARE, first.share * shareOf(plan.condition)) };
    case 'aggregate':
      return plan.keys.length === 0 ? whole(1) : { ...first, unfiltered: first.unfiltered / ROWS_PER_GROUP };
    case 'sort':
      return plan.limit < estimateRows(plan.input) ? whole(plan.limit) : first;
    case 'union':
      return whole(plan.inputs.reduce((sum, input) => sum + estimateRows(input), 0));
    case 'join':
      return joinSize(plan, first, second);
    default:
      return first ?? whole(UNKNOWN_ROWS);
  }
}

/** A guess at the number of rows, good enough to tell the smaller side of a join. */
export function estimateRows(plan: Plan): number {
  const { unfiltered, share } = sizeOf(plan);
  return unfiltered * share;
}

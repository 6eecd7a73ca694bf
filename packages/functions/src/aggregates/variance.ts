import { type DataType, DataTypes, type Exact, type Value } from '@freshet/core';
import { strictCaster } from '../casts/find-conversion.js';
import type { AggregateFunction } from '../framework/aggregate-function.js';
import { Param, signature } from '../framework/signature.js';
import { LEAST_KEPT_SCALE } from '../types/decimal-types.js';
import { reducing, skippingNulls } from './accumulators.js';
import { widenedType } from './sums.js';
import { addProduct, addWide } from './wide-sum.js';

// Places in the state. Plain sums, unlike a running mean, can be retracted from and merged in any order;
// they are wide because the variance is a small difference between two of them.
const COUNT = 0;
const NOT_FINITE = 1;
const SUM = 2;
const SQUARES = 4;

/** Beyond this, squares and their products with a count would overflow. */
const LARGEST_SUMMED = 1e140;
/** The share of the squares' sum below which a difference is only rounding error. */
const NOISE = 2 ** -100;

function change(sums: number[], sign: number, exact: Exact): void {
  const value = Number(exact);
  sums[COUNT] += sign;
  if (Math.abs(value) <= LARGEST_SUMMED) {
    addWide(sums, SUM, sign * value);
    addProduct(sums, SQUARES, sign * value, value);
  } else sums[NOT_FINITE] += sign;
}

function merge(sums: number[], other: number[]): void {
  sums[COUNT] += other[COUNT];
  sums[NOT_FINITE] += other[NOT_FINITE];
  for (const at of [SUM, SQUARES]) addWide(sums, at, other[at], other[at + 1]);
}

function variance(sums: number[], sample: boolean): number | null {
  const count = sums[COUNT];
  const divisor = sample ? count - 1 : count;
  if (divisor <= 0) return null;
  if (sums[NOT_FINITE] > 0) return Number.NaN;
  const spread = [0, 0];
  addProduct(spread, 0, count, sums[SQUARES]);
  addProduct(spread, 0, -sums[SUM], sums[SUM]);
  addWide(spread, 0, count * sums[SQUARES + 1] - 2 * sums[SUM] * sums[SUM + 1]);
  return count === 1 || spread[0] <= NOISE * count * Math.abs(sums[SQUARES]) ? 0 : spread[0] / (count * divisor);
}

function statistic(name: string, aliases: readonly string[], result: string): AggregateFunction {
  const [sample, root] = [name.endsWith('SAMP'), name.startsWith('STDDEV')];
  const what = `${root ? 'standard deviation' : 'variance'} of ${sample ? 'a sample; NULL for one value' : 'a population'}`;
  return {
    name,
    aliases,
    signatures: [`${name}([DISTINCT] number)`],
    doc: `The ${what}. That of integers is an integer.`,
    examples: [{ sql: `SELECT ${name}(x) FROM (VALUES (1.0), (3.0), (5.0)) AS t (x)`, result }],
    resolve: signature([Param.numeric], (args): DataType => {
      const type = widenedType(args, LEAST_KEPT_SCALE);
      return { ...type, nullable: type.nullable || sample };
    }),
    rounds: () => true,
    accumulator(call, _, compiler) {
      const [{ type }] = call.args;
      const unit = type.kind === 'DECIMAL' ? 10 ** type.scale : 1;
      const cast = strictCaster(DataTypes.DOUBLE(), call.type, compiler.context.timeZone);
      const result = (sums: number[]): Value => {
        const unscaled = variance(sums, sample);
        if (unscaled === null) return null;
        return cast(root ? Math.sqrt(unscaled) / unit : unscaled / (unit * unit));
      };
      return skippingNulls(call, reducing({ create: () => [0, 0, 0, 0, 0, 0], change, merge, result }, compiler));
    },
  };
}

export const varianceAggregates: readonly AggregateFunction[] = [
  statistic('VAR_POP', [], '2.666667'),
  statistic('VAR_SAMP', ['VARIANCE'], '4.000000'),
  statistic('STDDEV_POP', [], '1.632993'),
  statistic('STDDEV_SAMP', ['STDDEV'], '2.000000'),
];

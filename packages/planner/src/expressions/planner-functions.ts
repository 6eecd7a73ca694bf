import { DataError, DataTypes } from '@freshet/core';
import { hashValue, isTimestamp } from '@freshet/core/internal';
import { call, type Expr, type ScalarFunction } from '@freshet/functions';

const PROCTIME_TYPE = DataTypes.TIMESTAMP_LTZ(3).notNull();

/** The planner knows it by identity, since its column is a time attribute. */
export const PROCTIME: ScalarFunction = {
  name: 'PROCTIME',
  signatures: ['PROCTIME()'],
  doc: "The time on the job's clock, as a processing-time attribute.",
  examples: [{ sql: 'PROCTIME() IS NOT NULL', result: 'TRUE' }],
  volatile: true,
  resolve: (args) => (args.length === 0 ? { type: PROCTIME_TYPE } : undefined),
  code: (_args, _call, compiler) => `${compiler.bind(compiler.context.now)}()`,
};

export const CURRENT_WATERMARK: ScalarFunction = {
  name: 'CURRENT_WATERMARK',
  signatures: ['CURRENT_WATERMARK(rowtime)'],
  doc: 'The watermark that the row meets. It is NULL before the first one, and in batch.',
  examples: [],
  volatile: true,
  handlesNulls: true,
  resolve: ([time, ...rest]) =>
    time && isTimestamp(time.type) && rest.length === 0
      ? { type: { ...time.type, precision: 3, nullable: true } }
      : undefined,
  code: (_args, _call, compiler) =>
    compiler.context.watermark ? `${compiler.bind(compiler.context.watermark)}()` : 'null',
};

export function proctime(): Expr {
  return call(PROCTIME, [], PROCTIME_TYPE);
}

export function isProctimeCall(expr: Expr): boolean {
  return expr.kind === 'call' && expr.fn === PROCTIME;
}

/** A function that only plans use. No query can name it. */
export function internalFunction(
  name: string,
  parts: Pick<ScalarFunction, 'code' | 'handlesNulls' | 'canFail'>,
): ScalarFunction {
  return { name, signatures: [], doc: '', examples: [], resolve: () => undefined, ...parts };
}

/** Which of so many buckets the other arguments fall in. Stored state is laid out by it. */
export const BUCKET = internalFunction('BUCKET', {
  handlesNulls: true,
  code: ([count, ...values], _, compiler) =>
    `(${compiler.bind(hashValue)}(${values.length === 1 ? values[0] : `[${values.join(', ')}]`}) >>> 1) % ${count}`,
});

function refuseTime(millis: bigint): never {
  throw new DataError(`${millis} is too large for a time in milliseconds since 1970. Give the window another column.`);
}

/** A BIGINT as the time that a window goes by. */
export const FROM_MILLIS = internalFunction('FROM_MILLIS', {
  code: ([millis], _, compiler) =>
    `typeof ${millis} === 'number' ? ${millis} : ${compiler.bind(refuseTime)}(${millis})`,
  canFail: () => true,
});

// Shared among Freshet's own packages. Nothing here is public: it may change in any release.

export { type AccumulatorCode, accumulatorCode } from './aggregates/accumulator-code.js';
export * from './aggregates/resolve-aggregate.js';
export { MOST_SHARING_CALLS } from './aggregates/shared-distinct.js';
export { SortedCounts } from './aggregates/sorted-counts.js';
export { castExpr, coerce } from './casts/cast.js';
export * from './framework/aggregate-function.js';
export * from './framework/expr.js';
export * from './framework/expr-compiler.js';
export * from './framework/scalar-function.js';
export * from './framework/signature.js';
export * from './literals/interval-literal.js';
export * from './literals/literals.js';
export { Operators } from './operators/index.js';
export * from './registry.js';
export { TimeArithmetic } from './temporal/index.js';
export { canAssign } from './types/assignment.js';
export { commonType } from './types/common-type.js';
export { UNNAMED_FUNCTIONS } from './unnamed-functions.js';
export { Accumulation, UserAccumulator, type UserSlot } from './user/accumulation.js';
export { functionFailure } from './user/call-site.js';
export {
  type DeclaredFunction,
  declareFunction,
  flagOf,
  isAccumulating,
  isUserFunction,
} from './user/declared-function.js';
export * from './user/row-functions.js';
export * from './user/user-aggregate.js';

import type { ScalarFunction } from './framework/scalar-function.js';
import { ARRAY_OF_TEXTS, ENCODED, OBJECT_OF_TEXTS } from './json/building.js';
import { INTERVAL_ARITHMETIC, MonthArithmetic, TimeArithmetic } from './temporal/arithmetic.js';
import { ADD_FRACTION } from './temporal/distances.js';
import { ROUNDINGS } from './temporal/rounding.js';

/** Those that other functions resolve to, and that the registry does not find by their names. */
export const UNNAMED_FUNCTIONS: readonly ScalarFunction[] = [
  ...[TimeArithmetic, MonthArithmetic, INTERVAL_ARITHMETIC, ROUNDINGS].flatMap((group) => Object.values(group)),
  ADD_FRACTION,
  ENCODED,
  OBJECT_OF_TEXTS,
  ARRAY_OF_TEXTS,
];

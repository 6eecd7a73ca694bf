import { DataError, type DataType, type Exact, type Value } from '@freshet/core';
import {
  fitsPrecision,
  formatDecimal,
  INTEGER_RANGES,
  isInteger,
  quoteData,
  rescale,
  typeName,
} from '@freshet/core/internal';

/** Turns a value that is not NULL into one of the table's type. It keeps the order of values. */
export type Fit = (value: Value) => Value;

/** Makes an unscaled number of a file into a column's integer or decimal. Undefined for any other type. */
export function exactFit(type: DataType, column: string): ((value: Exact, scale: number) => Exact) | undefined {
  const refuse = (value: Exact, scale: number): never => {
    throw new DataError(
      `Its column ${quoteData(column)} holds ${formatDecimal(value, scale)}, which does not fit ${typeName(type)}. ` +
        'Declare a wider type.',
    );
  };
  const rescaled = (value: Exact, from: number, to: number): Exact => {
    const result = rescale(value, from, to);
    return to > from || rescale(result, to, from) === value ? result : refuse(value, from);
  };
  if (type.kind === 'DECIMAL') {
    const bound = 10 ** Math.min(type.precision, 15);
    return (value, scale) => {
      if (scale === type.scale && typeof value === 'number' && Math.abs(value) < bound) return value;
      const result = scale === type.scale ? value : rescaled(value, scale, type.scale);
      return fitsPrecision(result, type.precision) ? result : refuse(value, scale);
    };
  }
  if (!isInteger(type)) return undefined;
  const [least, most] = INTEGER_RANGES[type.kind];
  const holdsAllNumbers = type.kind === 'BIGINT';
  return (value, scale) => {
    const result = scale === 0 ? value : rescaled(value, scale, 0);
    if (holdsAllNumbers && typeof result === 'number') return result;
    return result >= least && result <= most ? result : refuse(value, scale);
  };
}

/** As {@link exactFit} for a file's integers, which may also be read as DOUBLE while they are exact there. */
export function integerFit(type: DataType, column: string): Fit | undefined {
  if (type.kind !== 'DOUBLE') {
    const fit = exactFit(type, column);
    return fit && ((value) => fit(value as Exact, 0));
  }
  return (value) => {
    if (typeof value === 'number') return value;
    throw new DataError(`Its column ${quoteData(column)} holds ${value}, which DOUBLE would round. Declare it BIGINT.`);
  };
}

/** Changes the values in place. */
export function fitAll(values: Value[], fit: Fit): Value[] {
  for (let i = 0; i < values.length; i++) values[i] = fit(values[i]);
  return values;
}

import type { Row, Value } from '@freshet/core';
import {
  type AccumulatorCode,
  type AggregateCall,
  accumulatorCode,
  type EvaluationContext,
  type ExprCompiler,
} from '@freshet/functions';
import { arrayCode, generate, keyParts } from './rows.js';

/** A group's state: the number of its rows, then the slots of each call. */
export type Accumulators = [rows: number, ...slots: unknown[]];

export interface Aggregator {
  create(): Accumulators;
  add(group: Accumulators, row: Row): void;
  retract(group: Accumulators, row: Row): void;
  /** Adds `later`, and leaves it as it is. */
  merge(group: Accumulators, later: Accumulators): void;
  /** The key's parts, then the calls' results. */
  output(key: Value, group: Accumulators): Row;
}

export function compileAggregator(
  keyCount: number,
  calls: readonly AggregateCall[],
  retracts: boolean,
  context: EvaluationContext,
): Aggregator {
  const method = <F>(parameters: string, write: (code: AccumulatorCode, compiler: ExprCompiler) => string): F =>
    generate(parameters, context, (compiler) => write(accumulatorCode(calls, retracts, compiler, 1), compiler));
  return {
    create: method('', (code) => `return [${['0', ...code.initial].join(', ')}];`),
    add: method('group, row', (code) => `group[0]++; ${code.add('group')}`),
    retract: method('group, row', (code) => (retracts ? `group[0]--; ${code.retract('group')}` : '')),
    merge: method('group, later', (code) => `group[0] += later[0]; ${code.merge('group', 'later')}`),
    output: method(
      'key, group',
      (code, compiler) => `return ${arrayCode([...keyParts(keyCount), ...code.results('group')], compiler)};`,
    ),
  };
}

import type { Accumulator } from '../framework/aggregate-function.js';
import type { ExprCompiler } from '../framework/expr-compiler.js';

// A sum of doubles depends on how its terms are grouped. So that two phases give the digits that one gives,
// the local one only lists the terms, in the first slot, and the global one adds them in their order.

export function listingTerms(accumulator: Accumulator): Accumulator {
  return {
    ...accumulator,
    initial: accumulator.initial.map((_, slot) => (slot === 0 ? '[]' : 'null')),
    add: ([terms], [term]) => `${terms}.push(${term});`,
  };
}

export function replayTerms(
  accumulator: Accumulator,
  slots: readonly string[],
  [terms]: readonly string[],
  compiler: ExprCompiler,
): string {
  const [i, term] = ['i', 'term'].map((prefix) => compiler.builder.name(prefix));
  return `for (let ${i} = 0; ${i} < ${terms}.length; ${i}++) {
    const ${term} = ${terms}[${i}];
    ${accumulator.add(slots, [term])}
  }`;
}

import { DataTypes } from '@freshet/core';
import { ValueMap } from '@freshet/core/internal';
import type { Accumulator, AggregateCall } from '../framework/aggregate-function.js';
import { input } from '../framework/expr.js';
import type { ExprCompiler } from '../framework/expr-compiler.js';
import { changeCount } from './counts.js';
import { listingTerms, replayTerms } from './replaying.js';
import { SharedDistinct, type Step } from './shared-distinct.js';

/** Code for a group's aggregates. `acc` and `other` name arrays of slots. Ask for the compiler's declarations last. */
export interface AccumulatorCode {
  /** An expression for each slot's first value, from `firstSlot` on. */
  readonly initial: string[];
  /** Statements that add the compiler's input row. */
  add(acc: string): string;
  retract(acc: string): string;
  /** Statements that add all of `other`, which holds later rows and is left as it is. */
  merge(acc: string, other: string): string;
  /** An expression for each call. */
  results(acc: string): string[];
}

/** Lays the calls' slots out in one array, and implements FILTER and DISTINCT for them. */
export function accumulatorCode(
  calls: readonly AggregateCall[],
  retracts: boolean,
  compiler: ExprCompiler,
  firstSlot: number,
): AccumulatorCode {
  let nextSlot = firstSlot;
  const parts = calls.map((call) => {
    const own = call.fn.accumulator(call, retracts, compiler);
    const plain = call.phase === 'local' && replays(call) ? listingTerms(own) : own;
    const keepsOwnValues = call.distinct && call.valueSet === undefined;
    const accumulator = keepsOwnValues ? distinctly(plain, call.args.length, retracts, compiler) : plain;
    const start = nextSlot;
    nextSlot += accumulator.initial.length;
    return { call, accumulator, slots: (acc: string) => accumulator.initial.map((_, i) => `${acc}[${start + i}]`) };
  });
  const sets = new Map<number, SharedDistinct>();
  for (const { call, accumulator, slots } of parts) {
    const { valueSet, args, filter } = call;
    if (valueSet === undefined) continue;
    const argumentCode = (): string[] => args.map((arg) => compiler.compile(arg));
    const set = sets.get(valueSet) ?? new SharedDistinct(nextSlot++, argumentCode, args.length, retracts, compiler);
    sets.set(valueSet, set);
    set.calls.push({
      passes: () => (filter ? compiler.compile(filter) : 'true'),
      show: (step, acc, names) => accumulator[step](slots(acc), names),
    });
  }
  const [shared, lone] = [[...sets.values()], parts.filter(({ call }) => call.valueSet === undefined)];
  const exprs = calls.flatMap(({ args, filter }) => (filter ? [...args, filter] : args));
  const update = (step: Step, acc: string): string =>
    compiler.sharing(exprs, () =>
      [
        ...lone.map(({ call, accumulator, slots }) => {
          const names = call.args.map(() => compiler.builder.name('a'));
          const values = call.args.map((arg, i) => `const ${names[i]} = ${compiler.compile(arg)}; `).join('');
          const block = `{ ${values}${accumulator[step](slots(acc), names)} }`;
          return call.filter ? `if (${compiler.compile(call.filter)}) ${block}` : block;
        }),
        ...shared.map((set) => set.update(step, acc)),
      ].join('\n'),
    );
  const merge = (acc: string, other: string, isPartial = false): string =>
    [
      ...lone.map(({ call, accumulator, slots }) =>
        isPartial && replays(call)
          ? replayTerms(accumulator, slots(acc), slots(other), compiler)
          : `{ ${accumulator.merge(slots(acc), slots(other))} }`,
      ),
      ...shared.map((set) => set.merge(acc, other)),
    ].join('\n');
  const add = (acc: string): string => {
    const phase = calls[0]?.phase;
    if (typeof phase !== 'object') return update('add', acc);
    const partial = compiler.builder.name('partial');
    return `const ${partial} = ${compiler.compile(input(phase.partialColumn, DataTypes.RAW()))};
      if (${partial} === undefined) { ${update('add', acc)} } else { ${merge(acc, partial, true)} }`;
  };
  return {
    initial: [...parts.flatMap(({ accumulator }) => accumulator.initial), ...shared.map((set) => set.initial)],
    add,
    retract: (acc) => update('retract', acc),
    merge,
    results: (acc) => parts.map(({ accumulator, slots }) => `(${accumulator.result(slots(acc))})`),
  };
}

/** A DISTINCT call is merged value by value in any case. */
function replays(call: AggregateCall): boolean {
  return !call.distinct && call.fn.rounds?.(call) === true;
}

/** Counts each set of arguments in a first slot, and shows `inner` only its first arrival and its last departure. */
export function distinctly(inner: Accumulator, arity: number, retracts: boolean, compiler: ExprCompiler): Accumulator {
  const change = compiler.bind(changeCount);
  const keyOf = (args: readonly string[]): string => (arity === 1 ? args[0] : `[${args.join(', ')}]`);
  return {
    initial: [`new ${compiler.bind(ValueMap)}()`, ...inner.initial],
    add: ([seen, ...slots], args) => `if (${change}(${seen}, ${keyOf(args)}, 1) > 0) { ${inner.add(slots, args)} }`,
    retract: ([seen, ...slots], args) =>
      `if (${change}(${seen}, ${keyOf(args)}, -1) < 0) { ${inner.retract(slots, args)} }`,
    merge([seen, ...slots], [other]) {
      const [slot, key, presence] = ['i', 'key', 'presence'].map((prefix) => compiler.builder.name(prefix));
      const args = Array.from({ length: arity }, () => compiler.builder.name('a'));
      return `for (let ${slot} = 0; ${slot} < ${other}.size; ${slot}++) {
        const ${key} = ${other}.keys[${slot}];
        const ${presence} = ${change}(${seen}, ${key}, ${other}.values[${slot}]);
        const ${keyOf(args)} = ${key};
        if (${presence} > 0) { ${inner.add(slots, args)} }
        ${retracts ? `else if (${presence} < 0) { ${inner.retract(slots, args)} }` : ''}
      }`;
    },
    result: ([, ...slots]) => inner.result(slots),
  };
}

import type { Batch, Row, Value } from '@freshet/core';
import { arrayOf, CodeBuilder, compareValues, isFloating, isNumeric, isTimestamp } from '@freshet/core/internal';
import { type EvaluationContext, type Expr, ExprCompiler } from '@freshet/functions';
import type { Calc, SortKey } from '@freshet/planner';

/** Builds the function `(parameters) => { body }`, where the body is written with the compiler given to `write`. */
export function generate<F>(
  parameters: string,
  context: EvaluationContext,
  write: (compiler: ExprCompiler) => string,
  readInput?: (index: number) => string,
): F {
  const compiler = new ExprCompiler(new CodeBuilder(), context, readInput);
  const body = write(compiler);
  return compiler.builder.build(`return (${parameters}) => { ${compiler.declarations()}\n${body} };`);
}

/** More arguments than this would strain the stack. */
const MOST_ARGUMENTS = 256;

export function arrayCode(cells: readonly string[], builder: Pick<CodeBuilder, 'bind'>): string {
  return cells.length > MOST_ARGUMENTS ? `[${cells.join(', ')}]` : `${builder.bind(arrayOf)}(${cells.join(', ')})`;
}

function rowCode(exprs: readonly Expr[], compiler: ExprCompiler): string {
  const cells = exprs.map((expr) => compiler.compile(expr));
  return arrayCode(cells, compiler);
}

/** One condition after another, so that none is evaluated for a row that an earlier one has ruled out. */
function allTrue(conditions: readonly Expr[], compiler: ExprCompiler): string {
  return conditions.map((condition) => `${compiler.compile(condition)} === true`).join(' && ') || 'true';
}

export function compileRow(exprs: readonly Expr[], context: EvaluationContext): (row: Row) => Row {
  return generate('row', context, (compiler) => `return ${rowCode(exprs, compiler)};`);
}

/** Gives undefined for a row that is filtered out. */
export function compileRowCalc({ conditions, exprs }: Calc, context: EvaluationContext): (row: Row) => Row | undefined {
  return generate(
    'row',
    context,
    (compiler) => `return ${allTrue(conditions, compiler)} ? ${exprs ? rowCode(exprs, compiler) : 'row'} : undefined;`,
  );
}

export function compileCalc({ conditions, exprs }: Calc, context: EvaluationContext): (batch: Batch) => Batch {
  const filters = conditions.length > 0;
  return generate(
    '{ rows, kinds }',
    context,
    (compiler) => `
      const outRows = ${arrayCode([], compiler)};
      const outKinds = ${filters ? `kinds && ${arrayCode([], compiler)}` : 'kinds'};
      for (let i = 0; i < rows.length; i++) {
        const row = rows[i];
        ${compiler.sharing(
          [...conditions, ...(exprs ?? [])],
          () => `if (!(${allTrue(conditions, compiler)})) continue;
            outRows.push(${exprs ? rowCode(exprs, compiler) : 'row'});`,
        )}
        ${filters ? 'if (kinds !== undefined) outKinds.push(kinds[i]);' : ''}
      }
      return { rows: outRows, kinds: outKinds };`,
  );
}

/**
 * A key is its one value, or else an array that the next call refills.
 * With `nullSafe`, a NULL in a part that is not null-safe gives undefined: that key matches nothing.
 */
export function compileKey(exprs: readonly Expr[], context: EvaluationContext): (row: Row) => Value;
export function compileKey(
  exprs: readonly Expr[],
  context: EvaluationContext,
  nullSafe: readonly boolean[],
): (row: Row) => Value | undefined;
export function compileKey(exprs: readonly Expr[], context: EvaluationContext, nullSafe?: readonly boolean[]): unknown {
  return generate('row', context, (compiler) => {
    if (exprs.length === 0) return 'return 0;';
    const key = exprs.length === 1 ? compiler.temporary() : compiler.bind(arrayOf(...exprs.map(() => null)));
    const steps = exprs.map((expr, i) => {
      const step = `${exprs.length === 1 ? key : `${key}[${i}]`} = ${compiler.compile(expr)}`;
      return nullSafe?.[i] === false ? `if ((${step}) === null) return undefined;` : `${step};`;
    });
    return `${steps.join('\n')} return ${key};`;
  });
}

/** Code for each part of the key that is in the variable `key`. */
export function keyParts(count: number): string[] {
  return count === 1 ? ['key'] : Array.from({ length: count }, (_, i) => `key[${i}]`);
}

export function compilePairTest(
  conditions: readonly Expr[],
  leftWidth: number,
  context: EvaluationContext,
): (left: Row, right: Row) => boolean {
  const read = (index: number): string => (index < leftWidth ? `left[${index}]` : `right[${index - leftWidth}]`);
  return generate('left, right', context, (compiler) => `return ${allTrue(conditions, compiler)};`, read);
}

export function compileConcat([leftWidth, rightWidth]: readonly [number, number]): (left: Row, right: Row) => Row {
  const cells = (name: string, width: number): string[] => Array.from({ length: width }, (_, i) => `${name}[${i}]`);
  const builder = new CodeBuilder();
  const row = arrayCode([...cells('left', leftWidth), ...cells('right', rightWidth)], builder);
  return builder.build(`return (left, right) => ${row};`);
}

/** As `compileConcat`, for the widths of the first rows that it is given. */
export function concatenator(): (left: Row, right: Row) => Row {
  let concat: ((left: Row, right: Row) => Row) | undefined;
  return (left, right) => {
    concat ??= compileConcat([left.length, right.length]);
    return concat(left, right);
  };
}

export function compileComparator(order: readonly SortKey[], context: EvaluationContext): (a: Row, b: Row) => number {
  let side = 'a';
  return generate(
    'a, b',
    context,
    (compiler) => {
      const steps = order.map(({ expr, descending, nullsFirst }) => {
        const [x, y] = ['a', 'b'].map((name) => {
          side = name;
          return compiler.compile(expr);
        });
        const isExact =
          (isNumeric(expr.type) && !isFloating(expr.type)) || isTimestamp(expr.type) || expr.type.kind === 'DATE';
        const sign = isExact ? '(x < y ? -1 : 1)' : `${compiler.bind(compareValues)}(x, y)`;
        return `
          if ((x = ${x}) !== (y = ${y})) {
            if (x === null || y === null) return (x === null) === ${nullsFirst} ? -1 : 1;
            if ((sign = ${sign}) !== 0) return ${descending ? '-' : ''}sign;
          }`;
      });
      return `let x, y, sign; ${steps.join('')} return 0;`;
    },
    (index) => `${side}[${index}]`,
  );
}

import type { Row, Value } from '@freshet/core';
import { CodeBuilder, type TimeZone } from '@freshet/core/internal';
import type { CallExpr, Expr } from './expr.js';
import { repeatedCalls } from './repeated-calls.js';

/** What expressions know of the job that they run in. */
export interface EvaluationContext {
  readonly timeZone: TimeZone;
  /** Milliseconds since 1970: the present in streaming, and the start of the query in batch. */
  readonly now: () => number;
  /** The watermark that the operator has reached, or null before the first. */
  readonly watermark?: () => number | null;
}

const NAME_OR_NUMBER = /^[\w.]+$/;

/** Turns expressions into JavaScript expressions, for one generated function. NULL is `null`. */
export class ExprCompiler {
  private readonly temporaries: string[] = [];
  /** The variable that keeps each repeated call's value. */
  private remembered: ReadonlyMap<Expr, string> = new Map();

  constructor(
    readonly builder: CodeBuilder,
    readonly context: EvaluationContext,
    /** Code that reads an input column. */
    private readonly readInput: (index: number) => string = (index) => `row[${index}]`,
  ) {}

  /** The name under which generated code sees a value or a helper function. */
  bind(value: unknown): string {
    return this.builder.bind(value);
  }

  /** A variable of the generated function. */
  temporary(): string {
    const name = this.builder.name('t');
    this.temporaries.push(name);
    return name;
  }

  /** The statement that declares the temporaries. Ask for it last, and put it first. */
  declarations(): string {
    return this.temporaries.length === 0 ? '' : `let ${this.temporaries.join(', ')};`;
  }

  /** Evaluates `code` once, and then the expression that `use` makes from the name of its value. */
  hold(code: string, use: (name: string) => string): string {
    if (NAME_OR_NUMBER.test(code)) return `(${use(code)})`;
    const name = this.temporary();
    return `(${name} = ${code}, ${use(name)})`;
  }

  /**
   * The statements that `write` makes for one row, in which a call that stands several times among `exprs` is computed
   * once, where it is first needed. They must stand in a block of their own for each row.
   */
  sharing(exprs: readonly Expr[], write: () => string): string {
    const [outer, prefix] = [this.remembered, this.builder.name('shared')];
    this.remembered = new Map([...repeatedCalls(exprs)].map(([call, number]) => [call, `${prefix}_${number}`]));
    const names = [...new Set(this.remembered.values())];
    const statements = write();
    this.remembered = outer;
    return names.length === 0 ? statements : `let ${names.join(', ')}; ${statements}`;
  }

  /** The result needs no parentheses around it. */
  compile(expr: Expr): string {
    switch (expr.kind) {
      case 'input':
        return this.readInput(expr.index);
      case 'literal':
        return this.builder.literal(expr.value);
      case 'symbol':
        return this.bind(expr.name);
      case 'field':
        return this.unlessNull([expr.row], ([row]) => `${row}[${expr.index}]`);
      case 'call': {
        const [name, code] = [this.remembered.get(expr), this.compileCall(expr)];
        return name === undefined ? code : `(${name} === undefined ? (${name} = ${code}) : ${name})`;
      }
    }
  }

  private compileCall(expr: CallExpr): string {
    const code = (args: readonly string[]): string => {
      if (!expr.fn.code) throw new Error(`${expr.fn.name} stands for other functions and has no code of its own.`);
      return `(${expr.fn.code(args, expr, this)})`;
    };
    return expr.fn.handlesNulls ? code(expr.args.map((arg) => this.compile(arg))) : this.unlessNull(expr.args, code);
  }

  private unlessNull(args: readonly Expr[], use: (names: readonly string[]) => string): string {
    const steps: string[] = [];
    const nullTests: string[] = [];
    const names = args.map((arg) => {
      const code = this.compile(arg);
      const name = NAME_OR_NUMBER.test(code) ? code : this.temporary();
      if (name !== code) steps.push(`${name} = ${code}`);
      if (arg.type.nullable) nullTests.push(`${name} === null`);
      return name;
    });
    // With a bare NULL the call has no result but NULL, and its code need not know that type.
    if (args.some((arg) => arg.type.kind === 'NULL')) return 'null';
    steps.push(nullTests.length === 0 ? use(names) : `${nullTests.join(' || ')} ? null : ${use(names)}`);
    return `(${steps.join(', ')})`;
  }
}

/** Compiles one expression into a function of a row. */
export function compileExpr(expr: Expr, context: EvaluationContext): (row: Row) => Value {
  const compiler = new ExprCompiler(new CodeBuilder(), context);
  const code = compiler.compile(expr);
  return compiler.builder.build(`return (row) => { ${compiler.declarations()} return ${code}; };`);
}

import { DataTypes, type Row } from '@freshet/core';
import { CodeBuilder } from '@freshet/core/internal';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { call, type Expr, ExprCompiler, literal, type ScalarFunction } from '../src/index.js';
import { cast, column, fn, num, run, SEEDED, str, UTC } from './harness.js';

const X = () => column(0, 'INT');

function compileTogether(exprs: Expr[]): (row: Row) => Row {
  const compiler = new ExprCompiler(new CodeBuilder(), UTC);
  const body = compiler.sharing(exprs, () => `return [${exprs.map((expr) => compiler.compile(expr))}];`);
  return compiler.builder.build(`return (row) => { ${compiler.declarations()} ${body} };`);
}

/** A function that gives its argument, and notes each. */
function noting(seen: unknown[], volatile = false): (arg: Expr) => Expr {
  const note = (value: unknown) => seen[seen.push(value) - 1];
  const code: ScalarFunction['code'] = ([value], _, compiler) => `${compiler.bind(note)}(${value})`;
  const noted = { name: 'NOTED', code, volatile, handlesNulls: true } as ScalarFunction;
  return (arg) => call(noted, [arg], arg.type);
}

test('a repeated call is computed once for each row, also when it is NULL', () => {
  const seen: unknown[] = [];
  const noted = noting(seen);
  const evaluate = compileTogether([noted(X()), fn('+', noted(X()), num('1'))]);
  expect([[1], [null], [5]].map(evaluate)).toEqual([
    [1, 2],
    [null, null],
    [5, 6],
  ]);
  expect(seen).toEqual([1, null, 5]);
});

test('a repeated call is not computed where no branch needs it', () => {
  const quotient = () => fn('/', num('10'), X());
  const guarded = (bound: string) => fn('IF', fn('>', X(), num(bound)), quotient(), num('-1'));
  expect([[0], [2], [5]].map(compileTogether([guarded('2'), guarded('0')]))).toEqual([
    [-1, -1],
    [-1, 5],
    [2, 2],
  ]);
});

test('calls that vary, or differ in a constant or its type, stay apart', () => {
  const seen: unknown[] = [];
  const [varying, noted] = [noting(seen, true), noting([])];
  compileTogether([fn('ABS', varying(X())), fn('ABS', varying(X()))])([7]);
  expect(seen).toEqual([7, 7]);
  const zeros = [0, -0].map((zero) => noted(literal(zero, DataTypes.DOUBLE())));
  const texts = ['1', '0.1'].map((text) => fn('CONCAT', str(''), cast(num(text), 'STRING')));
  expect(compileTogether([...zeros, ...texts])([])).toEqual([0, -0, '1', '0.1']);
});

test('SPLIT_INDEX gives the same whichever part it was asked for before', () => {
  const expr = fn('SPLIT_INDEX', column(0, 'STRING'), column(1, 'STRING'), column(2, 'INT'));
  const asked = fc.tuple(fc.constantFrom('a,b,,c', ',a,,,b,'), fc.constantFrom(',', ',,'), fc.nat(6));
  fc.assert(
    fc.property(fc.array(asked), (rows) => {
      expect(rows.map((row) => run(expr, row))).toEqual(rows.map(([text, by, i]) => text.split(by)[i] ?? null));
    }),
    SEEDED,
  );
});

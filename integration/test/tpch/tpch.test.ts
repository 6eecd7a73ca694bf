import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, expect, test, vi } from 'vitest';
import { finalRows, runSql, type TextRow } from '../../../packages/table/test/support/run-sql.js';
import { tpchData } from '../../bench/tpch/data.mjs';
import tpch, { requireSameAnswer, TPCH_QUERIES } from '../../bench/tpch.mjs';

const SCALE = 0.01;

type Cell = string | number | null;

let folder: string;
// The standard's own text comes with the generator, and is not part of the project.
let queries: { sql: string; rows: Cell[][] }[];
let declarations: string;
let nullableDeclarations: string;

beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), 'freshet-tpch-'));
  const data = tpchData(join(folder, `tpch-${SCALE}`), SCALE);
  queries = data.standard;
  nullableDeclarations = data.declarations.map((it: { freshet: string }) => `${it.freshet};\n`).join('');
  declarations = nullableDeclarations.replace(/(?=, [a-z]+_|\) WITH)/g, ' NOT NULL');
  return () => rmSync(folder, { recursive: true, force: true });
});

/** DuckDB divides decimals as doubles, where Flink's rules keep six digits or more. */
function expectSameRows(actual: TextRow[], expected: Cell[][]): void {
  const cells = actual.map((row, i) =>
    row.map((text, at) => (text !== null && typeof expected[i]?.[at] === 'number' ? Number(text) : text)),
  );
  expect(cells).toEqual(
    expected.map((row) => row.map((cell) => (typeof cell === 'number' ? expect.closeTo(cell, 5) : cell))),
  );
}

test.each(Array.from({ length: 22 }, (_, i) => i + 1))("TPC-H query %i gives DuckDB's answer", async (number) => {
  const { sql, rows } = queries[number - 1];
  expectSameRows(finalRows(await runSql('batch', declarations + sql)), rows);
  const plan = finalRows(await runSql('batch', `${declarations}EXPLAIN ${sql}`)).join('\n');
  // Queries 11 and 22 compare each row with the one row of an aggregate. Every other join has a key.
  expect(plan.match(/NestedLoopJoin/g) ?? []).toHaveLength([11, 22].includes(number) ? 1 : 0);
});

test.each([...TPCH_QUERIES])(
  "the benchmark's %s gives the standard's answer, from columns that may be NULL",
  async (name, sql) => {
    expectSameRows(finalRows(await runSql('batch', nullableDeclarations + sql)), queries[name.slice(1) - 1].rows);
  },
);

test('the benchmark reports a query beside DuckDB', () => {
  const printed = vi.spyOn(console, 'log').mockImplementation(() => {});
  tpch(['q14', '--scale', `${SCALE}`, '--rounds', '1'], folder);
  const lines = printed.mock.calls.join('\n');
  printed.mockRestore();
  expect(lines).toMatch(/^\| q14 +\| [\d.]+ s +\| [\d.]+ s +\| \d+\.\d\d .*\n\| Geometric mean/m);
});

test('the benchmark refuses answers that differ by more than rounding', () => {
  const compare = (ours: string[], theirs: string[]) => () => requireSameAnswer('q', { rows: ours }, { rows: theirs });
  expect(compare(['a|0.333333'], ['a|0.3333333333'])).not.toThrow();
  expect(compare(['a|0.333335'], ['a|0.3333333333'])).toThrow('differ in row 1');
  expect(compare(['a|1'], ['a|1', 'b|2'])).toThrow('differ in row 2');
  expect(compare(['a.b'], ['a.c'])).toThrow('differ in row 1');
});

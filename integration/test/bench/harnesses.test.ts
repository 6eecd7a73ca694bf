import { expect, onTestFinished, test, vi } from 'vitest';
import { scratchFolder } from '../../../packages/table/test/support/scratch.js';
import { drawChart } from '../../bench/nexmark/chart.mjs';
import { checkQueries, difference, foldEvents } from '../../bench/nexmark/check.mjs';
import { cells, summary } from '../../bench/nexmark/figures.mjs';
import { timeQuery, writeInputs } from '../../bench/nexmark/timing.mjs';
import scaling from '../../bench/scaling.mjs';

const answer = (...events: object[]) => foldEvents(events.map((it) => JSON.stringify(it)).join('\n'))[0];
const change = (op: string, value: string) => ({ op, row: [value] });
const DONE = { done: true };

test("Nexmark's check compares the tables that changes add up to", () => {
  const expected = answer(change('+I', 'b'), DONE);
  expect(difference(expected, answer(change('+I', 'a'), change('-U', 'a'), change('+U', 'b'), DONE))).toBeUndefined();
  expect(difference(expected, answer(change('+I', 'b'), change('+I', 'b'), DONE))).toBe(
    '["b"] comes 2 times, and not 1',
  );
  expect(difference(expected, answer(change('+I', 'b'), change('-D', 'c'), DONE))).toBe(
    '["c"] comes -1 times, and not 0',
  );
  expect(difference(expected, answer(change('+I', 'b'), { error: 'no' }))).toBe('no');
  expect(difference(answer(DONE), answer(DONE))).toMatch('no rows');
});

test('Nexmark checks and times the query that needs no Flink', () => {
  const folder = scratchFolder();
  expect(checkQueries(`${folder}/check`, ['q6'])).toEqual({ checked: ['q6'], problems: new Map() });
  writeInputs(folder, 1000);
  const { flink, freshet } = timeQuery(folder, 'q6');
  expect(flink).toBeUndefined();
  expect(freshet.runs).toHaveLength(4);
  expect(freshet.cpu).toBe(Math.min(...freshet.runs.map((run: { cpu: number }) => run.cpu)));
});

test("Nexmark's ratios are geometric means over the queries that both engines ran", () => {
  const cost = (seconds: number) => ({ cpu: seconds, wall: seconds / 2, mb: seconds * 100 });
  const results = [
    { query: 'q0', freshet: cost(1), flink: cost(8) },
    { query: 'q1', freshet: cost(2), flink: cost(1) },
    { query: 'q6', freshet: cost(50) },
  ];
  expect(cells(results[0], 8000)).toEqual(['q0', '8', '1', '8.00', '16', '2', '8.00', '100', '800', '8.00']);
  expect(summary(results)).toMatch('CPU time 2.00, wall time 2.00, memory 2.00. The lowest by CPU time is 0.50 (q1).');
  const chart = drawChart({ results, events: 8000, flink: '2.3.0' });
  expect(chart.match(/>\d+\.\d</g)?.slice(0, 3)).toEqual(['>8.0<', '>0.5<', '>2.0<']);
  expect(chart).not.toMatch(/q6|NaN/);
});

test('the scaling benchmark compares workers', () => {
  const printed = vi.spyOn(console, 'log').mockImplementation(() => {});
  onTestFinished(() => printed.mockRestore());
  scaling(['workers', '--rows', '100', '--rounds', '1']);
  expect(printed.mock.calls.join('\n').match(/^\| (csv|json), .* CPU\)/gm)).toHaveLength(4);
});

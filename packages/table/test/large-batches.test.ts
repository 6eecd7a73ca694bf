import { describe, expect, test } from 'vitest';
import { LiveTables, liveTable } from './support/live-tables.js';
import { scratchFolder } from './support/scratch.js';

// Joins and Top-N treat a batch as a whole, which tests that feed single rows do not reach.
const TABLES = [
  liveTable('a', 'k INT, n INT, note STRING'),
  liveTable('b', 'k INT, n INT, note STRING'),
  liveTable('results', 'x STRING, y STRING'),
];
const MINI_BATCH = {
  'table.exec.mini-batch.enabled': 'true',
  'table.exec.mini-batch.allow-latency': '1 h',
  'table.exec.mini-batch.size': '70',
};

type Sample = [k: number | null, n: number, note: string];

function samples(table: string, round: number): Sample[] {
  return Array.from({ length: 50 }, (_, i) => {
    const id = round * 50 + i;
    return [id % 17 === 0 ? null : id % 5, (id * (table === 'a' ? 37 : 53)) % 41, `row number ${id} of ${table}`];
  });
}

/** Runs the query twice, the second time from the checkpoint of the first, with two batches for each table in each run. */
async function run(query: string, tables: string[], config: Record<string, string>) {
  const world = new LiveTables();
  const options = { config: { 'execution.checkpointing.dir': scratchFolder(), ...config } };
  let rowsWritten = 0;
  for (const rounds of [
    [0, 1],
    [2, 3],
  ]) {
    const job = await world.start([...TABLES, `INSERT INTO results ${query}`], options);
    for (const round of rounds)
      for (const table of tables) await Promise.race([world.feed(table).send(...samples(table, round)), job.done]);
    await job.stop();
    rowsWritten += job.progress().rowsWritten;
  }
  const [a, b] = ['a', 'b'].map((table) => world.feed(table).rows as Sample[]);
  return { a, b, lines: world.lines('results'), rowsWritten };
}

describe.each([
  ['the heap', {}],
  ['disk', { 'state.backend.type': 'lmdb', 'state.backend.cache-size': '0' }],
])('with state on %s', (_, backend) => {
  test('a full join gives every pair and every row without one', async () => {
    const query = 'SELECT a.note, b.note FROM a FULL JOIN b ON a.k = b.k AND a.n > b.n + 30';
    const { a, b, lines } = await run(query, ['a', 'b'], backend);
    const match = (x: Sample, y: Sample) => x[0] !== null && x[0] === y[0] && x[1] > y[1] + 30;
    const expected = [
      ...a.flatMap((x) => b.filter((y) => match(x, y)).map((y) => `${x[2]}|${y[2]}`)),
      ...a.filter((x) => !b.some((y) => match(x, y))).map((x) => `${x[2]}|null`),
      ...b.filter((y) => !a.some((x) => match(x, y))).map((y) => `null|${y[2]}`),
    ];
    expect(lines).toEqual(expected.sort());
  });

  test.each([
    [1, 1, true],
    [1, 1, false],
    [1, 6, true],
    [1, 6, false],
    [3, 6, true],
    [3, 6, false],
    [4, 4, false],
  ])('places %i to %i are right (shown: %s), with and without mini-batch', async (first, last, shown) => {
    const query = `SELECT note, ${shown ? 'CAST(place AS STRING)' : "''"}
      FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY k ORDER BY n DESC) AS place FROM a)
      WHERE place BETWEEN ${first} AND ${last}`;
    const [plain, batched] = [await run(query, ['a'], backend), await run(query, ['a'], { ...backend, ...MINI_BATCH })];
    const expected = [null, 0, 1, 2, 3, 4].flatMap((key) =>
      plain.a
        .filter(([k]) => k === key)
        .sort((x, y) => y[1] - x[1])
        .map(([, , note], i) => `${note}|${shown ? i + 1 : ''}`)
        .slice(first - 1, last),
    );
    expect(plain.lines).toEqual(expected.sort());
    expect(batched.lines).toEqual(plain.lines);
    expect(batched.rowsWritten < plain.rowsWritten).toBe(shown && last > first);
  });
});

import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { scalarFunction } from '@freshet/core';
import { splitStatements } from '@freshet/sql';
import { expect, test } from 'vitest';
import { answerOf, finalRows, memoryTable, openSession } from './support/run-sql.js';
import { scratchFolder } from './support/scratch.js';

const COUNT = 4000;
const tables = { t: Array.from({ length: COUNT }, (_, i) => [(i * 7) % COUNT, 'the same old words '.repeat(5)]) };

/** Sorts in eight spilled runs, checks the order, and gives the sizes of the files as the first rows come out. */
async function filesOfSort(settings: Record<string, string>): Promise<number[]> {
  const folder = scratchFolder();
  const config = { 'io.tmp.dirs': folder, 'table.exec.resource.sort.memory': '1 b', ...settings };
  const session = openSession('batch', { tables, batchSize: COUNT / 8, config });
  let sizes: number[] | undefined;
  const look = (n: number): number => {
    const names = sizes ? [] : readdirSync(folder, { recursive: true, encoding: 'utf8' });
    sizes ??= names.filter((name) => name.includes('rows-')).map((name) => statSync(join(folder, name)).size);
    return n;
  };
  session.catalogs.functions.createTemporary(
    ['look'],
    scalarFunction({ args: ['INT NOT NULL'], returns: 'INT' }, look),
  );
  const [declaration, query] = splitStatements(`${memoryTable('t', 'n INT NOT NULL, text STRING')}
    SELECT look(n), text FROM (SELECT * FROM t ORDER BY n OFFSET 1 ROW)`);
  await answerOf(session, declaration);
  const rows = finalRows(await answerOf(session, query));
  expect(rows).toEqual(Array.from({ length: COUNT - 1 }, (_, i) => [String(i + 1), tables.t[0][1]]));
  return sizes as number[];
}

const total = (sizes: number[]): number => sizes.reduce((sum, size) => sum + size);

test('spilled rows are compressed unless a setting says not to, and the better the larger the blocks', async () => {
  const usual = total(await filesOfSort({}));
  const small = total(await filesOfSort({ 'table.exec.spill-compression.block-size': '1 kb' }));
  const plain = total(await filesOfSort({ 'table.exec.spill-compression.enabled': 'false' }));
  expect(plain).toBeGreaterThan(COUNT * 95);
  expect(small).toBeLessThan(plain / 2);
  expect(usual).toBeLessThan(small / 2);
});

test('a sort merges no more files at once than it may', async () => {
  expect(await filesOfSort({})).toHaveLength(8);
  expect(await filesOfSort({ 'table.exec.sort.max-num-file-handles': '2' })).toHaveLength(2);
});

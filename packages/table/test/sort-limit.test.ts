import { expect, test } from 'vitest';
import { finalRows, runSql, type Way } from './support/run-sql.js';

async function numbers(query: string, limit = '2', way: Way = 'batch'): Promise<string> {
  const script = `CREATE VIEW v (n) AS VALUES 3, 1, 2, 5, 4; ${query}`;
  return finalRows(await runSql(way, script, { config: { 'table.exec.sort.default-limit': limit } })).join(' ');
}

test('table.exec.sort.default-limit cuts a batch ORDER BY that has no limit', async () => {
  expect(await numbers('SELECT n FROM v ORDER BY n DESC')).toBe('5 4');
  expect(await numbers('SELECT n FROM v ORDER BY n DESC', '0')).toBe('5 4 3 2 1');
});

test('it leaves other queries whole', async () => {
  expect(await numbers('SELECT n FROM v ORDER BY n LIMIT 3')).toBe('1 2 3');
  expect(await numbers('SELECT n FROM v ORDER BY n OFFSET 1')).toBe('2 3 4 5');
  expect(await numbers('SELECT COUNT(*) FROM (SELECT n FROM v ORDER BY n)')).toBe('5');
  expect(await numbers('SELECT n FROM (SELECT n, PROCTIME() AS p FROM v) ORDER BY p', '2', 'streaming')).toBe(
    '3 1 2 5 4',
  );
});

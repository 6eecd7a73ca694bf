import { expect, onTestFinished, test } from 'vitest';
import { scratch, TestServer } from './support/test-server.js';

test('the names of Object.prototype are ordinary in results', async () => {
  const server = await TestServer.start(scratch());
  onTestFinished(() => server.running.close());
  const session = await server.session();
  const rows = await session.run(
    'CREATE VIEW `__proto__` AS SELECT CAST(ROW(1, 2) AS ROW<`__proto__` INT, `toString` INT>) AS `__proto__`',
    "SELECT *, MAP['__proto__', 3, 'constructor', 4] AS `constructor` FROM `__proto__`",
  );
  expect(JSON.stringify(rows)).toBe('[[{"__proto__":1,"toString":2},{"__proto__":3,"constructor":4}]]');
});

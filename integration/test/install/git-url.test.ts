import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { temporaryFolder } from '../support/freshet-process.js';
import { node, npm, ROOT, typeErrors, writeFiles } from './application.js';

const app = mkdtempSync(join(tmpdir(), 'freshet-install-'));
const command = join(app, 'node_modules/.bin/freshet');
afterAll(() => rmSync(app, { recursive: true, force: true }));

// This installs the committed HEAD, not the working tree.
beforeAll(async () => {
  writeFiles(app, { 'package.json': { name: 'app', type: 'module' } });
  await npm(app, ['install', '--prefer-offline', `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}`]);
}, 600_000);

const roundTrip = (format: string) => `
  CREATE TABLE ${format}_rows (n INT, d DATE) WITH ('connector' = 'filesystem', 'path' = '${format}', 'format' = '${format}');
  INSERT INTO ${format}_rows VALUES (1, DATE '2024-02-29'), (2, NULL);
  SELECT SUM(n) AS n, MAX(d) AS d FROM ${format}_rows;`;

test('the command finds its plugins, in the application and outside any', () => {
  for (const cwd of [app, temporaryFolder()]) {
    const { stdout, stderr } = node(
      cwd,
      [command, 'run', '-', '--output', 'csv'],
      ['csv', 'json', 'avro', 'parquet', 'orc'].map(roundTrip).join(''),
    );
    expect(stdout, stderr).toBe('n,d\n3,2024-02-29\n'.repeat(5));
  }
  expect(node(app, [command, '--version']).stdout).toMatch(/^\d+\.\d+\.\d+/);
});

test('native drivers load', () => {
  const sql = `SET 'execution.runtime-mode' = 'streaming'; SET 'state.backend.type' = 'lmdb'; SET 'state.backend.cache-size' = '0';
    SELECT COUNT(*) AS n FROM (VALUES (1), (1)) AS t (k) GROUP BY k;`;
  const { stdout, stderr } = node(app, [command, 'run', '-', '--output', 'events'], sql);
  expect(stdout, stderr).toContain('"row":["2"]');
});

test('the server gives its page, and runs a job in a process of its own', async () => {
  const cwd = temporaryFolder();
  const server = spawn(process.execPath, [command, 'serve', '--port', '0'], { cwd });
  try {
    const [url] = /http:\S+/.exec(String(await once(server.stdout, 'data')))!;
    for (const path of ['/', '/page.js']) expect((await fetch(url + path)).status).toBe(200);
    const post = async (path: string, body: object): Promise<any> => {
      const headers = { 'content-type': 'application/json' };
      return (await fetch(url + path, { method: 'POST', headers, body: JSON.stringify(body) })).json();
    };
    const { sessionHandle } = await post('/v1/sessions', {});
    const statement =
      "CREATE TABLE t WITH ('connector' = 'filesystem', 'path' = 'out', 'format' = 'csv') AS SELECT 7 AS n";
    await post(`/v1/sessions/${sessionHandle}/statements`, { statement });
    await expect.poll(async () => (await fetch(`${url}/api/jobs`)).text(), { timeout: 60_000 }).toContain('"finished"');
    expect(readdirSync(join(cwd, 'out'))).toContainEqual(expect.stringMatching(/^part-/));
  } finally {
    server.kill();
    await once(server, 'exit');
  }
});

test('the library finds its plugins, and its parts share one core', () => {
  writeFiles(app, {
    'main.js': `
      import { Decimal } from 'freshet/core';
      import { TableEnvironment } from 'freshet/table';
      const env = TableEnvironment.create();
      await env.executeSql("CREATE TABLE t (n INT) WITH ('connector' = 'datagen', 'number-of-rows' = '3')");
      const [row] = await env.sqlQuery("SELECT COUNT(*) * 1.5 AS x, DATE '2024-02-29' AS d FROM t").toArray();
      console.log(row.x instanceof Decimal, String(row.x), row.d.dayOfYear);`,
  });
  expect(node(app, ['main.js'])).toEqual({ status: 0, stdout: 'true 4.5 60\n', stderr: '' });
});

test('the sources of the bridges ship, and a function is packed for Flink without them being built', () => {
  const filesIn = (folder: string) => readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const isSource = (name: string) => /^(hive\/)?(pom\.xml|src\/)/.test(name);
  const shipped = filesIn(join(app, 'node_modules/freshet/dist/runner-flink/bridge'));
  expect(shipped.filter(isSource).sort()).toEqual(
    filesIn(join(ROOT, 'packages/runner-flink/bridge')).filter(isSource).sort(),
  );
  expect(shipped.filter((name) => /\.(jar|class)$/.test(name))).toEqual([]);

  writeFiles(app, {
    'twice.js': `import { scalarFunction } from 'freshet/table';
      export default scalarFunction({ args: ['INT'], returns: 'INT' }, (n) => n * 2);`,
  });
  const args = [command, 'compile', '-', '--target', 'flink', '--set', 'flink.functions.dir=jars'];
  const { stdout, stderr } = node(app, args, "CREATE FUNCTION twice AS './twice.js'; SELECT twice(2);");
  expect(stdout, stderr).toContain(`/jars/${readdirSync(join(app, 'jars'))[0]}';`);
});

test('every package can be required', () => {
  const folders = readdirSync(join(app, 'node_modules/freshet/dist'));
  expect(folders).toContain('connector-kafka');
  const script = folders.map((folder) => `require('freshet/${folder}');`).join('');
  const { status, stderr } = node(app, ['--input-type=commonjs', '-e', script]);
  expect(status, stderr).toBe(0);
});

test('types reach across packages', () => {
  writeFiles(app, {
    'typed.ts': `
      import { FileSystem } from 'freshet/connector-filesystem';
      import { DataTypes, TableEnvironment } from 'freshet/table';
      TableEnvironment.create({ mode: 'batch' }).connect(new FileSystem().path('x'));
      // @ts-expect-error
      TableEnvironment.create({ mode: 'bach' });
      // @ts-expect-error
      DataTypes.DECIMAL('10');`,
  });
  expect(typeErrors(app, ['typed.ts'])).toBe('');
});

import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { node, npm, ROOT, typeErrors, writeFiles } from './application.js';

const scratch = mkdtempSync(join(tmpdir(), 'freshet-tarballs-'));
const app = join(scratch, 'app');
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

function pack(folder: string, ...packages: string[]): string[] {
  const { status, stderr } = node(ROOT, ['scripts/pack.mjs', join(scratch, folder), ...packages]);
  expect(status, stderr).toBe(0);
  return readdirSync(join(scratch, folder)).map((name) => join(scratch, folder, name));
}

const JOB = `
  async function main() {
    const env = TableEnvironment.create({ mode: 'streaming' });
    const files = (path) => \`WITH ('connector' = 'filesystem', 'path' = '\${path}', 'format' = 'csv')\`;
    await env.executeSql(\`CREATE TABLE orders (city STRING, amount DECIMAL(8, 2), ts TIMESTAMP(3), WATERMARK FOR ts AS ts) \${files('orders.csv')}\`);
    await env.executeSql(\`CREATE TABLE revenue (since TIMESTAMP(3), city STRING, amount DECIMAL(12, 2)) \${files(process.argv[2])}\`);
    const insert = await env.executeSql(\`INSERT INTO revenue SELECT window_start, city, SUM(amount)
      FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' HOUR)) GROUP BY window_start, window_end, city\`);
    await insert.await();
    const rows = await env.sqlQuery('SELECT * FROM revenue').toArray();
    console.log(rows.map(({ since, city, amount }) => [since.hour, city, amount].join(' ')).sort().join('; '));
  }
  main();`;

beforeAll(async () => {
  writeFiles(app, {
    'package.json': { name: 'app' },
    'orders.csv': 'Lyon,1.25,2024-01-01 09:10:00\nLyon,2.50,2024-01-01 09:50:00\nOslo,4,2024-01-01 11:00:00\n',
    'job.mjs': `import { TableEnvironment } from '@freshet/table';${JOB}`,
    'job.cjs': `const { TableEnvironment } = require('@freshet/table');${JOB}`,
  });
  await npm(app, ['install', '--prefer-offline', ...pack('chosen', 'table', 'connector-filesystem', 'format-csv')]);
});

test('only what was asked for is installed, with no driver of another plugin', () => {
  expect(readdirSync(join(app, 'node_modules/@freshet'))).toEqual([
    'connector-filesystem',
    'core',
    'format-csv',
    'functions',
    'planner',
    'runtime',
    'sql',
    'table',
  ]);
  expect(readdirSync(join(app, 'node_modules')).filter((name) => /kafka|^pg|mysql|lmdb|avsc/.test(name))).toEqual([]);
});

test.each(['job.mjs', 'job.cjs'])('%s reads, windows and writes', (script) => {
  const { stdout, stderr } = node(app, [script, `out-${script}`]);
  expect(stdout, stderr).toBe('11 Oslo 4.00; 9 Lyon 3.75\n');
});

test('worker threads start from the installed files', () => {
  writeFiles(app, {
    'numbers.csv': 'Lyon,1\nOslo,2\n'.repeat(3_000_000),
    'parallel.mjs': `
      import { TableEnvironment } from '@freshet/table';
      let workers = 0;
      process.on('worker', (worker) => worker.once('message', () => workers++));
      const env = TableEnvironment.create({ mode: 'batch' });
      await env.executeSql("SET 'parallelism.default' = '2'");
      await env.executeSql("CREATE TABLE t (city STRING, n INT) WITH ('connector' = 'filesystem', 'path' = 'numbers.csv', 'format' = 'csv')");
      const [{ total }] = await env.sqlQuery('SELECT SUM(n) AS total FROM t').toArray();
      console.log(total, workers > 0);`,
  });
  expect(node(app, ['parallel.mjs'])).toEqual({ status: 0, stdout: '9000000 true\n', stderr: '' });
});

test('types resolve under import and require, in all of the declarations', () => {
  const typed = `
    import { FileSystem } from '@freshet/connector-filesystem';
    import { Csv } from '@freshet/format-csv';
    import { $, TableEnvironment } from '@freshet/table';
    const env = TableEnvironment.create({ mode: 'batch' });
    env.connect(new FileSystem().path('x')).withFormat(new Csv());
    const orders = env.fromValues([{ city: 'Lyon' }]);
    orders.select($('city'));
    // @ts-expect-error
    orders.select($('cty'));`;
  writeFiles(app, { 'typed.mts': typed, 'typed.cts': typed });
  expect(typeErrors(app, ['typed.mts', 'typed.cts'], { skipLibCheck: false })).toBe('');
});

test('every tarball passes publint, and has its README and licence', async () => {
  const tarballs = pack('all');
  expect(tarballs).toHaveLength(readdirSync(join(ROOT, 'packages')).length);
  for (const path of tarballs) {
    const tarball = new Uint8Array(readFileSync(path)).buffer;
    const { messages, pkg } = await publint({ pack: { tarball }, level: 'warning' });
    expect(
      messages.map((message) => formatMessage(message, pkg)),
      path,
    ).toEqual([]);
    const content = gunzipSync(tarball);
    for (const name of ['README.md', 'LICENSE'])
      expect(content.includes(`package/${name}\0`), `${name} in ${path}`).toBe(true);
  }
});

test('a misspelt package is refused', () => {
  const refused = node(ROOT, ['scripts/pack.mjs', scratch, 'tabel']);
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining("no package 'tabel'") });
});

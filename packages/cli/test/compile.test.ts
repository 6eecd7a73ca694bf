import { spawnSync } from 'node:child_process';
import { tmpdir } from 'node:os';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const COMMAND = fileURLToPath(new URL('../bin/freshet.js', import.meta.url));

const compile = (input: string, ...args: string[]) =>
  spawnSync(process.execPath, [COMMAND, 'compile', '-', ...args], { cwd: tmpdir(), input, encoding: 'utf8' });

test('the keys of Flink 1.9 are printed as those of today', () => {
  const { status, stdout, stderr } = compile(
    `CREATE TABLE k (a INT) WITH ('connector.type' = 'kafka', 'connector.version' = 'universal', 'connector.topic' = 't',
      'connector.properties.0.key' = 'bootstrap.servers', 'connector.properties.0.value' = 'broker:9092',
      'connector.startup-mode' = 'specific-offsets', 'connector.specific-offsets.0.partition' = '0',
      'connector.specific-offsets.0.offset' = '42', 'format.type' = 'json', 'update-mode' = 'append');
    CREATE TABLE j (a INT) WITH ('connector.type' = 'jdbc', 'connector.url' = 'jdbc:postgresql://db/shop', 'connector.table' = 'j');
    INSERT INTO j SELECT a FROM k;`,
    ...['--target', 'flink', '--set', 'parallelism.default=4'],
  );
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).not.toMatch(/'(connector\.|format\.|update-mode)/);
  for (const part of [
    "SET 'parallelism.default' = '4';",
    "'connector' = 'kafka'",
    "'properties.bootstrap.servers' = 'broker:9092'",
    "'scan.startup.specific-offsets' = 'partition:0,offset:42'",
    "'table-name' = 'j'",
    "'sink.buffer-flush.max-rows' = '5000'",
    'INSERT INTO `j` SELECT `a` FROM `k`;',
  ])
    expect(stdout).toContain(part);
});

test('Elasticsearch and HBase tables get the names and keys of their connectors for Flink', () => {
  const { stdout, stderr } = compile(
    `CREATE TABLE h (k INT, f ROW<n INT>) WITH ('connector' = 'hbase', 'table-name' = 'h', 'thrift.address' = 'gateway',
      'zookeeper.quorum' = 'keeper');
    CREATE TABLE e (n INT) WITH ('connector.type' = 'elasticsearch', 'connector.version' = '7', 'connector.index' = 'i',
      'connector.hosts.0.hostname' = 'one', 'connector.hosts.0.port' = '9200', 'connector.hosts.0.protocol' = 'http',
      'connector.hosts.1.hostname' = 'two', 'connector.hosts.1.port' = '443', 'connector.hosts.1.protocol' = 'https',
      'connector.document-type' = '_doc', 'format.type' = 'json', 'update-mode' = 'append');
    INSERT INTO e SELECT f.n FROM h;`,
    ...['--target', 'flink'],
  );
  expect(stdout, stderr).toContain("('connector' = 'hbase-2.2', 'table-name' = 'h', 'zookeeper.quorum' = 'keeper')");
  for (const part of ["'elasticsearch-7'", "'hosts' = 'http://one:9200;https://two:443'", "'index' = 'i'"])
    expect(stdout).toContain(part);
  expect(stdout).not.toMatch(/connector\.|document-type/);
});

test('a script that fails prints nothing', () => {
  expect(compile('SELECT 1; SELECT a FROM absent;', '--target', 'flink')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining("Table 'absent' not found"),
  });
});

test.each([[[]], [['--target', 'spark']]])('the target must be flink, and not %j', (args) => {
  expect(compile('', ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining('flink') });
});

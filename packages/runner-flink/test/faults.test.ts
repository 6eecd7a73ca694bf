// Faults that a real cluster does not give on demand. All else is tested on one, in integration/test/flink.
import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { causeOf } from '../src/causes.js';
import { Endpoint, parseExactly } from '../src/endpoint.js';
import { flinkRunner } from '../src/index.js';
import { InsertJob } from '../src/insert-job.js';

async function serve(listener: RequestListener): Promise<string> {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `127.0.0.1:${server.address().port}`;
}

const ask = async (properties: Record<string, string>) =>
  (await flinkRunner.createRunner({ properties, legacy: false })).ask({
    settings: {},
    declarations: [],
    statement: 'SHOW JOBS',
  });

const jobAt = (address: string, timeout: number) =>
  new InsertJob('1', new Endpoint(new URL(`http://${address}`), { server: 'job manager', setting: 'x' }, timeout), {
    'execution.runtime-mode': 'batch',
  });

test('a missing or wrong address says which setting to change', async () => {
  await expect(ask({})).rejects.toThrow("SET 'flink.gateway.url'");
  await expect(ask({ 'flink.gateway.url': 'localhost:8083' })).rejects.toThrow('Write it as http://host:port.');
  const page = await serve((_, response) => response.end('<html>'));
  await expect(ask({ 'flink.gateway.url': `http://${page}` })).rejects.toThrow(
    "does not answer as Flink's SQL Gateway does",
  );
});

test('a password goes in a header, and into no message', async () => {
  let login: string | undefined;
  const address = await serve((request) => {
    login = request.headers.authorization;
    request.destroy();
  });
  const failure = await ask({ 'flink.gateway.url': `http://ann:hunter%402@${address}` }).catch(String);
  expect(failure).toContain(`Cannot reach Flink's SQL Gateway at http://${address}: `);
  expect(failure).not.toContain('hunter');
  expect(login).toBe(`Basic ${btoa('ann:hunter@2')}`);
});

test('following a job outlasts a short outage, and after a long one says that the job may run on', async () => {
  let requests = 0;
  const flaky = await serve((request, response) =>
    ++requests < 3 ? request.destroy() : response.end('{"status":"FINISHED"}'),
  );
  expect(await jobAt(flaky, 60_000).done).toBe('finished');
  const gone = await serve((request) => request.destroy());
  await expect(jobAt(gone, 50).done).rejects.toThrow('Job 1 may still be running there.');
});

test('numbers keep every digit, and strings stay as they are', () => {
  expect(parseExactly('[9007199254740993,-3E+3,"a\\"1\\\\",true,null]')).toEqual([
    '9007199254740993',
    '-3E+3',
    'a"1\\',
    true,
    null,
  ]);
});

test('a trace is cut down to its cause', () => {
  const trace = (...links: string[]) =>
    links.map((link) => `${link}\n\tat a.B.c(B.java:1)\n\t... 3 more`).join('\nCaused by: ');
  expect(
    causeOf(trace('a.b.OuterException: wrapped', 'java.lang.RuntimeException: a.b.InnerException: It broke.\nBadly.')),
  ).toBe('It broke.\nBadly.');
  expect(causeOf(trace('a.b.OuterException: Cannot open', 'java.lang.NullPointerException'))).toBe(
    'Cannot open (NullPointerException)',
  );
  expect(
    causeOf(trace('a.b.OuterException: x', 'java.lang.ClassNotFoundException: freshet.bridge.ScalarBridge')),
  ).toMatch(/lacks the bridge/);
  const noCatalog = "Could not find any factory for identifier 'hive' that implements 'a.b.CatalogFactory'";
  expect(causeOf(trace(`a.b.ValidationException: ${noCatalog}`))).toMatch(/lacks the bridge that reads Hive's/);
});

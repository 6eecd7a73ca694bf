import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { resolve } from 'node:path';
import { ValidationError } from '@freshet/core';
import { escapeControls, messageOf } from '@freshet/core/internal';
import { gatewayRoutes } from './gateway/routes.js';
import { Sessions } from './gateway/sessions.js';
import { Access, hostPart } from './http/access.js';
import { pageRoutes } from './http/page-routes.js';
import { Content, type Route, Router } from './http/router.js';
import { JobManager } from './jobs/job-manager.js';
import { metricsText } from './jobs/metrics.js';
import { jobRoutes } from './jobs/routes.js';
import { policyOf, type RunningServer, type ServerOptions } from './options.js';

const CONNECTIONS = 512;
const REQUEST_MILLIS = 30_000;

async function listen(server: Server, host: string, port: number): Promise<string> {
  try {
    // A hosts file can give 'localhost' any address.
    await once(server.listen(port, host === 'localhost' ? '127.0.0.1' : host), 'listening');
  } catch (error) {
    const isTaken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    throw new ValidationError(
      `Cannot listen on ${hostPart(host)}:${port}: ${isTaken ? 'it is in use' : messageOf(error)}. Give another --port or --host.`,
    );
  }
  const isEverywhere = host === '0.0.0.0' || host === '::';
  return `http://${isEverywhere ? 'localhost' : hostPart(host)}:${(server.address() as AddressInfo).port}`;
}

export function allRoutes(sessions: Sessions, jobs: JobManager, access: Access): Route[] {
  const metrics: Route = {
    method: 'GET',
    path: '/metrics',
    handle() {
      const details = jobs.all().map((job) => job.detail());
      return new Content('text/plain; version=0.0.4; charset=utf-8', metricsText(details, sessions.size));
    },
  };
  return [...gatewayRoutes(sessions, access), ...jobRoutes(jobs), metrics, ...pageRoutes];
}

export async function start(options: ServerOptions): Promise<RunningServer> {
  const { host = '127.0.0.1', port = 8083, stateDirectory = '.freshet', log: write = console.error } = options;
  // Messages quote data, which must not steer a terminal or pass for a line of the log.
  const log = (message: string): void => write(message.split('\n').map(escapeControls).join('\n  '));
  const access = new Access(host, options.token, options.allowedHosts ?? []);
  const policy = policyOf(options);
  const jobs = new JobManager(resolve(stateDirectory), policy, log);
  const sessions = new Sessions(policy, jobs, log);
  const router = new Router(allRoutes(sessions, jobs, access), access, policy.limits.requestBytes, log);
  const server = createServer({ requestTimeout: REQUEST_MILLIS }, (request, response) =>
    router.serve(request, response),
  );
  server.maxConnections = CONNECTIONS;

  let closed: Promise<void> | undefined;
  const close = async (): Promise<void> => {
    server.close();
    await Promise.all([sessions.closeAll(), jobs.close()]);
    server.closeAllConnections();
  };
  try {
    // A wrong setting, plugin or environment is told now, and not to the first client.
    if (options.settings || options.plugins?.length || options.sessionSetup) await sessions.rehearse();
    await jobs.load();
    const url = await listen(server, host, port);
    jobs.resumeAll();
    return { url, close: () => (closed ??= close()) };
  } catch (error) {
    await close();
    throw error;
  }
}

import { readFileSync } from 'node:fs';
import { type Access, tokenMissing } from '../http/access.js';
import { type Body, type Call, Content, field, JSON_TYPE, type Route } from '../http/router.js';
import { RequestError } from '../request-error.js';
import type { RowFormat } from './row-json.js';
import type { Sessions } from './sessions.js';

const OPERATION = '/operations/:operation';

function statementOf(body: Body): string {
  if ((field(body, 'executionTimeout', 'number') ?? 0) > 0)
    throw new RequestError(
      400,
      "'executionTimeout' is not supported. Leave it out, and close an operation that takes too long.",
    );
  const statement = field(body, 'statement', 'string');
  if (statement === undefined) throw new RequestError(400, "The request needs a 'statement'.");
  return statement;
}

function rowFormatOf({ searchParams }: URL): RowFormat {
  const format = searchParams.get('rowFormat')?.toUpperCase() ?? 'JSON';
  if (format === 'JSON' || format === 'PLAIN_TEXT') return format;
  throw new RequestError(400, "'rowFormat' must be JSON or PLAIN_TEXT.");
}

function version(): string {
  return JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')).version;
}

/** The REST protocol of Flink's SQL Gateway, and three calls of our own for the page. */
export function gatewayRoutes(sessions: Sessions, access: Access): Route[] {
  const open = (method: Route['method'], path: string, handle: Route['handle']): Route => ({
    method,
    path,
    versioned: true,
    isOpen: () => true,
    handle,
  });
  const inSession = (
    method: Route['method'],
    path: string,
    handle: (session: ReturnType<Sessions['use']>, call: Call) => unknown,
  ): Route => ({
    method,
    path: `/sessions/:session${path}`,
    versioned: true,
    isOpen: ({ session }) => sessions.isVouched(session),
    handle: (call) => handle(sessions.use(call.params.session), call),
  });
  return [
    open('GET', '/api_versions', () => ({ versions: ['V1', 'V2', 'V3', 'V4'] })),
    open('GET', '/info', () => ({ productName: 'Freshet', version: version() })),
    open('POST', '/sessions', async ({ body, hasToken }) => {
      // Flink's JDBC driver sends no headers of the user's, but it does send properties.
      const { token, ...properties } = field(body, 'properties', 'properties') ?? {};
      if (!hasToken && !access.isToken(token)) throw tokenMissing();
      // Flink's SQL client sends notes about its own installation, which no user has set.
      const settings = Object.entries(properties).filter(([key]) => !key.startsWith('$internal.'));
      return { sessionHandle: await sessions.create(Object.fromEntries(settings), !hasToken) };
    }),
    inSession('GET', '', async (session) => ({ properties: await session.call('properties') })),
    inSession('DELETE', '', async (_, { params }) => {
      await sessions.close(params.session);
      return { status: 'CLOSED' };
    }),
    inSession('POST', '/heartbeat', () => ({})),
    inSession('POST', '/configure-session', (session, { body }) => session.call('configure', statementOf(body))),
    inSession('POST', '/statements', async (session, { body }) => ({
      operationHandle: await session.call(
        'execute',
        statementOf(body),
        field(body, 'executionConfig', 'properties') ?? {},
      ),
    })),
    ...(['GET', 'POST'] as const).map((method) =>
      inSession(method, '/complete-statement', async (session, { body }) => ({
        candidates: await session.call('complete', statementOf(body), field(body, 'position', 'number')),
      })),
    ),
    inSession('GET', `${OPERATION}/status`, async (session, { params }) => ({
      status: await session.call('status', params.operation),
    })),
    inSession('POST', `${OPERATION}/cancel`, async (session, { params }) => ({
      status: await session.call('cancel', params.operation),
    })),
    inSession('DELETE', `${OPERATION}/close`, async (session, { params }) => ({
      status: await session.call('closeOperation', params.operation),
    })),
    inSession('GET', `${OPERATION}/result/:token`, async (session, { params, url }) => {
      if (!/^\d{1,15}$/.test(params.token)) throw new RequestError(400, "A result's token is a whole number, from 0.");
      const base = url.pathname.slice(0, -params.token.length);
      const page = await session.call('fetch', params.operation, Number(params.token), rowFormatOf(url), base);
      return new Content(JSON_TYPE, page);
    }),
    inSession('GET', '/catalog', (session) => session.call('catalog')),
    inSession('POST', '/split', async (session, { body }) => ({
      statements: await session.call('split', statementOf(body)),
    })),
    inSession('POST', '/warnings', async (session) => ({ warnings: await session.call('takeWarnings') })),
  ];
}

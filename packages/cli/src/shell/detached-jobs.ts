import { setTimeout as delay } from 'node:timers/promises';
import { counted, escapeControls, messageOf } from '@freshet/core/internal';
import type { JobsClient } from '@freshet/server';
import type { Statement } from '@freshet/sql';
import type { JobClient } from '@freshet/table';
import type { ZonedOutcome } from '@freshet/table/internal';
import type { Flags } from '../arguments.js';
import { findServer, launchServer, requireServer } from '../server/find-server.js';
import { StateFolder } from '../server/state-folder.js';
import type { OpenedSession } from '../set-up-session.js';
import type { Terminal } from '../terminal.js';

/** News of jobs must not hold a statement up for longer. */
const NEWS_MILLIS = 300;

function isInsert(statement: Statement): boolean {
  const { kind } = statement;
  return kind === 'insert' || kind === 'statementSet' || (kind === 'createTable' && statement.query !== undefined);
}

/** The shell's dealings with a job server. */
export class DetachedJobs {
  private client: JobsClient | undefined;
  /** This shell's jobs whose end has not been reported. */
  private readonly watched = new Set<string>();
  private readonly news: string[] = [];

  constructor(
    private readonly flags: Flags,
    private readonly opened: OpenedSession,
    private readonly terminal: Terminal,
  ) {}

  concerns(statement: Statement): boolean {
    const { target, waitsForInserts } = this.opened.session.environment().settings;
    if (target !== 'local') return false;
    if (isInsert(statement)) return !waitsForInserts;
    return statement.kind === 'stopJob' || (statement.kind === 'show' && statement.objects === 'JOBS');
  }

  async execute(statement: Statement, signal: AbortSignal): Promise<ZonedOutcome & { jobId?: string }> {
    const { session, modules } = this.opened;
    const { executeWithJobs } = await import('@freshet/server/internal');
    const connect = async (): Promise<JobsClient> => {
      this.client = await this.connect(isInsert(statement));
      signal.throwIfAborted();
      return this.client;
    };
    return executeWithJobs(statement, session, connect, { plugins: modules.plugins });
  }

  /** What is printed for a new job. The link holds the token only on a screen, and never where it may be logged. */
  announce(id: string, onScreen: boolean): string {
    this.watched.add(id);
    const withToken = onScreen && this.flags.server === undefined && !process.env.FRESHET_SERVER && !this.opened.server;
    return `Job ID: ${id}\nWeb interface: ${this.client?.pageOf(id, { withToken })}`;
  }

  /** The same for an insert on Flink, which no job server knows of. */
  announceRemote({ id, done }: JobClient): string {
    done.then(
      (outcome) => outcome === 'finished' && this.news.push(`Job ${id} finished.`),
      (error) => this.news.push(messageOf(error).replace(/.+/g, escapeControls)),
    );
    return `Job ID: ${id}`;
  }

  /** Says which jobs have ended since the last statement, as a Unix shell does. */
  async reportEnded(): Promise<void> {
    // A slow server's answer is kept for the next time.
    if (this.watched.size > 0) await Promise.race([this.gatherNews().catch(() => undefined), delay(NEWS_MILLIS)]);
    for (const message of this.news.splice(0)) this.terminal.say(message);
  }

  private async gatherNews(): Promise<void> {
    for (const { id, status, endedAt, error, rowsWritten } of (await this.client?.list()) ?? []) {
      if (endedAt === undefined || !this.watched.delete(id)) continue;
      if (status === 'failed') this.news.push(`Job ${id} failed: ${error?.replace(/.+/g, escapeControls)}`);
      else if (status === 'finished') this.news.push(`Job ${id} finished, and wrote ${counted(rowsWritten, 'row')}.`);
    }
  }

  private async connect(mayStart: boolean): Promise<JobsClient> {
    const { flags, opened } = this;
    if (!mayStart) return requireServer(flags, opened.server);
    const found = await findServer(flags, opened.server);
    if (found) return found;
    const client = await launchServer(flags, [process.cwd(), ...opened.modules.files]);
    const folder = new StateFolder(flags);
    const shutdown = `freshet jobs shutdown${flags['state-dir'] ? ` --state-dir ${folder.path}` : ''}`;
    this.terminal.say(`Started a job server, with its log and token in ${folder.path}.\nIt runs until '${shutdown}'.`);
    return client;
  }
}

import { DataTypes, FreshetError, type Span, SqlError, ValidationError } from '@freshet/core';
import { counted, looksSecret, messageOf } from '@freshet/core/internal';
import { parseStatement, type Reset, type SetStatement, type Statement } from '@freshet/sql';
import type { JobClient } from '@freshet/table';
import { executeStatement, type ResultSet, type ZonedOutcome } from '@freshet/table/internal';
import type { OutputFormat } from '../arguments.js';
import { printResult } from '../output/print-result.js';
import type { OpenedSession } from '../set-up-session.js';
import type { Terminal } from '../terminal.js';
import type { DetachedJobs } from './detached-jobs.js';
import type { Keyboard } from './keyboard.js';
import { LiveQuery } from './results/live-query.js';
import { styled } from './screen-text.js';

export interface RunnerOptions extends OpenedSession {
  readonly jobs: DetachedJobs;
  readonly keyboard: Keyboard | undefined;
  readonly output: OutputFormat;
  readonly terminal: Terminal;
}

function listing(names: readonly string[], rows: readonly string[][], isText = false): ResultSet {
  const fields = names.map((name) => ({ name, type: DataTypes.STRING() }));
  return { fields, updating: false, isText, open: () => ({ batches: [{ rows }] }) };
}

/** Runs one SQL statement for the shell, and shows what it gives. */
export class StatementRunner {
  private job: JobClient | undefined;
  private giveUp: (() => void) | undefined;

  constructor(private readonly options: RunnerOptions) {}

  async run(span: Span, signal: AbortSignal): Promise<void> {
    const { modules, keyboard, terminal, jobs, session } = this.options;
    const statement = modules.qualify(parseStatement(span));
    const { rows, job, jobId, timeZone } = await this.plan(statement, signal);
    try {
      if (jobId !== undefined) await this.printText(jobs.announce(jobId, keyboard !== undefined));
      else if (rows)
        await this.show(rows, session.plugins.secrets.redact(span.text.slice(span.start, span.end)), timeZone, signal);
      else if (job?.id !== undefined && this.detaches()) await this.printText(jobs.announceRemote(job));
      else if (job) await this.waitFor(job, signal);
      else if (keyboard) terminal.say(styled('dim', 'OK'));
    } finally {
      this.job = undefined;
    }
  }

  /** Ends the statement at once. */
  async cancel(): Promise<void> {
    this.giveUp?.();
    await this.job?.cancel();
  }

  /** Text for people. With another output than `table`, it is a result like any other. */
  async printText(text: string): Promise<void> {
    const result = listing(['result'], [[text.trimEnd()]], true);
    const { output, session, terminal } = this.options;
    await printResult(result, result.open().batches, output, session.environment().timeZone, terminal);
  }

  /** A statement may hang on a catalog or a server. One that changes something is left only at a second interrupt. */
  private plan(statement: Statement, signal: AbortSignal): Promise<ZonedOutcome & { jobId?: string }> {
    const changesNothing = /^(query|explain|show|describe)/.test(statement.kind);
    const outcome = this.execute(statement, signal);
    return new Promise((resolve, reject) => {
      const giveUp = (): void => {
        reject(changesNothing ? signal.reason : new FreshetError('Left unfinished. It may still take effect.'));
        outcome.then(({ job }) => job?.cancel()).catch(() => undefined);
      };
      this.giveUp = giveUp;
      if (changesNothing) signal.addEventListener('abort', giveUp);
      outcome.then(resolve, reject).finally(() => {
        signal.removeEventListener('abort', giveUp);
        if (this.giveUp === giveUp) this.giveUp = undefined;
      });
    });
  }

  private async execute(statement: Statement, signal: AbortSignal): Promise<ZonedOutcome & { jobId?: string }> {
    const { session, settings, jobs } = this.options;
    const { timeZone, settings: current } = session.environment();
    if (statement.kind === 'set' || statement.kind === 'reset') return { rows: this.set(statement), timeZone };
    if (jobs.concerns(statement)) return jobs.execute(statement, signal);
    const wantsChanges = settings.values.resultMode === 'changelog' && current.runtimeMode === 'automatic';
    if (statement.kind !== 'query' || !wantsChanges) return executeStatement(statement, session);
    // In batch a bounded query has no changes to show. Some queries, such as one with ORDER BY, run only so.
    return this.planAsStream(statement).catch(() => executeStatement(statement, session));
  }

  /** Plans it in streaming, and leaves the setting as it was. */
  private planAsStream(statement: Statement): Promise<ZonedOutcome> {
    const { config } = this.options.session;
    const key = 'execution.runtime-mode';
    const given = config.toProperties()[key];
    config.set(key, 'streaming');
    return executeStatement(statement, this.options.session).finally(() =>
      given ? config.set(key, given) : config.reset(key),
    );
  }

  private set(statement: SetStatement | Reset): ResultSet | undefined {
    const { settings } = this.options;
    if (statement.kind === 'reset') return void settings.reset(statement.key);
    const { property } = statement;
    if (!property) {
      const rows = Object.entries(settings.all()).map(([key, value]) => [key, looksSecret(key) ? '******' : value]);
      return listing(['key', 'value'], rows.sort());
    }
    try {
      return void settings.set(property.key, property.value);
    } catch (error) {
      throw error instanceof ValidationError && property.span ? new SqlError(error.message, property.span) : error;
    }
  }

  private async show(
    result: ResultSet,
    sql: string,
    timeZone: ZonedOutcome['timeZone'],
    signal: AbortSignal,
  ): Promise<void> {
    const { keyboard, output, terminal, settings } = this.options;
    const { resultMode, maxRows } = settings.values;
    const { job, batches } = result.open();
    if (!job) return printResult(result, batches, output, timeZone, terminal);
    this.job = job;
    const cancel = (): void => void job.cancel();
    signal.addEventListener('abort', cancel);
    const { bounded = true } = result;
    // Without a screen, only a result that ends can be shown as the table that its changes add up to.
    const isKept = keyboard ? resultMode !== 'tableau' : resultMode === 'table' && result.updating && bounded;
    const isViewed = keyboard !== undefined && isKept && output === 'table';
    const stopFollowing = isViewed ? undefined : terminal.follow(job);
    try {
      if (output !== 'table' || !isKept) {
        const showsKinds = result.updating || (resultMode === 'changelog' && output === 'table');
        await printResult({ ...result, updating: showsKinds }, batches, output, timeZone, terminal);
      } else {
        const query = { sql, result, job, bounded, batches, timeZone };
        const mode = resultMode === 'table' ? 'table' : 'changelog';
        const live = new LiveQuery(query, mode, maxRows < 1 ? Number.POSITIVE_INFINITY : maxRows, terminal);
        await (keyboard ? live.show(keyboard, signal) : live.printAtEnd());
      }
    } finally {
      stopFollowing?.();
      signal.removeEventListener('abort', cancel);
    }
    if (isViewed || !signal.aborted || (await job.done) !== 'cancelled') return;
    if (keyboard) terminal.say('Cancelled.');
    else throw new FreshetError('Interrupted before the end.');
  }

  /** An insert on Flink is waited for, unless the user has said otherwise. */
  private detaches(): boolean {
    return this.options.session.config.toProperties()['table.dml-sync']?.toLowerCase() === 'false';
  }

  private async waitFor(job: JobClient, signal: AbortSignal): Promise<void> {
    const { terminal, keyboard } = this.options;
    const started = performance.now();
    this.job = job;
    let stopped: Promise<string | undefined> | undefined;
    // A local job's failure to stop is its own failure, and is reported as that. One on Flink runs on.
    const stop = (): void => {
      stopped = job
        .stop()
        .catch((error) => void (job.id && terminal.say(`${messageOf(error)} Interrupt again to cancel the job.`)));
    };
    if (signal.aborted) stop();
    signal.addEventListener('abort', stop);
    const isRemote = job.id !== undefined;
    if (isRemote) terminal.say(`Job ID: ${job.id}`);
    const stopFollowing = isRemote ? undefined : terminal.follow(job);
    const outcome = await job.done.finally(() => {
      stopFollowing?.();
      signal.removeEventListener('abort', stop);
    });
    const savepoint = await stopped;
    if (savepoint) terminal.say(`Savepoint: ${savepoint}`);
    if (outcome === 'cancelled')
      throw new FreshetError('Interrupted before the end. What had not been committed is dropped.');
    const seconds = ((performance.now() - started) / 1000).toFixed(1);
    if (keyboard || outcome === 'stopped')
      terminal.say(
        `${outcome === 'stopped' ? 'Stopped. ' : ''}${isRemote ? 'Ended' : `Wrote ${counted(job.progress().rowsWritten, 'row')}`} in ${seconds} s.`,
      );
  }
}

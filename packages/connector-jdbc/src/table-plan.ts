import { type Field, formatType, type JobContext, type TableContext, ValidationError } from '@freshet/core';
import { checkStoredVersion, quotedList } from '@freshet/core/internal';
import type { Database } from './database/dialect.js';
import { locateDatabase } from './database/locate.js';
import { parseTableName } from './database/remote-table.js';
import { Session } from './database/session.js';
import type { JdbcOptions } from './options.js';

/** A declared table whose options have been checked, as far as can be done without the database. */
export interface TablePlan {
  readonly options: JdbcOptions;
  readonly database: Database;
  readonly name: string;
  /** Empty when a custom query or statement stands for the table. */
  readonly remoteName: readonly string[];
  readonly fields: readonly Field[];
}

/** `custom` is the query or statement that makes the table's name needless. */
export function planTable(options: JdbcOptions, context: TableContext, custom: string | undefined): TablePlan {
  const database = locateDatabase(options.url, options);
  if (options.table === undefined && custom === undefined) {
    const key = context.legacy ? 'connector.table' : 'table-name';
    throw new ValidationError(`The option '${key}' is missing. Add it, with the table's name in the database.`);
  }
  for (const { name, type } of context.fields) {
    const advice = database.dialect.refusal(type);
    if (advice) {
      throw new ValidationError(
        `${database.dialect.name} cannot hold column '${name}' of ${formatType(type)}. ${advice}`,
      );
    }
  }
  const remoteName = options.table === undefined ? [] : parseTableName(options.table);
  return { options, database, name: context.tableName, remoteName, fields: context.fields };
}

export function newSession(plan: TablePlan, verb: string, job: JobContext): Session {
  const { database, options, name } = plan;
  return new Session({ database, purpose: `${verb} table '${name}'`, timeout: options.timeout }, job.signal);
}

export function warnOfIdleParameters({ database, name }: TablePlan, job: JobContext): void {
  if (database.idleParameters.length === 0) return;
  job.warn(
    `In the URL of table '${name}', these tune a Java driver and have no effect: ${quotedList(database.idleParameters)}.`,
  );
}

/** Refuses what a later release stored. */
export function checkVersion(stored: { readonly version: number }, plan: TablePlan): void {
  checkStoredVersion(stored.version, 1, {
    subject: `The checkpoint of table '${plan.name}'`,
    plugin: 'connector-jdbc',
  });
}

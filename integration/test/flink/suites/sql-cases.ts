import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { flinkRunner } from '@freshet/runner-flink';
import { afterAll, test } from 'vitest';
import { asRecorded, comparable, readStatements } from '../../../../packages/table/test/support/recorded-cases.js';
import { type Answer, answerOf, openSession } from '../../../../packages/table/test/support/run-sql.js';
import { type Cluster, newFolder, onFlink, RUNS_ALL, sampleOf } from '../support.js';

const HOME = fileURLToPath(new URL('../../../../packages/table/test/sql', import.meta.url));
const TABLES = readStatements(join(HOME, 'tables.sql'));
const SAMPLE_SIZE = 30;

/** Each file in each mode, with the queries that Flink answers in it. */
const RUNS = readdirSync(join(HOME, 'cases')).flatMap((file) =>
  (['batch', 'streaming'] as const).map((mode) => {
    const statements = readStatements(join(HOME, 'cases', file));
    const queries = statements.filter(
      ({ sql, answers }) => typeof answers[mode] === 'object' && !/^(SHOW|DESC)/i.test(sql),
    );
    return { file, mode, statements, queries };
  }),
);

export function sqlCasesSuite(cluster: Cluster): void {
  const all = RUNS.flatMap(({ queries }) => queries);
  const sample = sampleOf(all, SAMPLE_SIZE);
  const counts = { ran: 0, agreed: 0 };
  afterAll(() =>
    console.log(`Of ${all.length} SQL cases, ${counts.ran} ran on both targets and ${counts.agreed} agreed.`),
  );

  const runs = RUNS.filter(({ queries }) => queries.some((query) => sample.has(query)));
  // A test that timed out would run on, and take the slots of the suite that follows.
  test.concurrent.for(runs)(
    '$file in $mode',
    { timeout: RUNS_ALL ? 0 : 900_000 },
    async ({ file, mode, statements }, { expect }) => {
      const session = openSession(mode, { config: onFlink(cluster), plugins: [flinkRunner] });
      const out = newFolder();
      for (const statement of [...TABLES, ...statements]) {
        const { sql, line, flags, answers } = statement;
        const answerOn = (target: string): Promise<Answer> => {
          session.config.set('execution.target', target);
          return answerOf(session, sql.replaceAll('$OUT', out).replaceAll("'data/", `'${HOME}/data/`));
        };
        const where = `${file}:${line}`;
        if (Object.keys(answers).length === 0 && !flags.includes(mode === 'batch' ? 'streaming' : 'batch'))
          expect.soft((await answerOn(RUNS_ALL ? 'flink' : 'local')).error, where).toBeUndefined();
        if (!sample.has(statement)) continue;
        const asChangelog = flags.includes('changelog') && mode === 'streaming';
        const outcome = (answer: Answer): unknown => {
          if (answer.error !== undefined) return answer.error;
          const { columns, rows } = asRecorded(answer, asChangelog);
          return comparable(columns, rows, asChangelog || flags.includes('ordered'));
        };
        const [local, remote] = [outcome(await answerOn('local')), outcome(await answerOn('flink'))];
        expect.soft(local, where).toBeInstanceOf(Array);
        expect.soft(remote, where).toEqual(local);
        counts.ran++;
        if (Array.isArray(local) && isDeepStrictEqual(local, remote)) counts.agreed++;
      }
    },
  );
}

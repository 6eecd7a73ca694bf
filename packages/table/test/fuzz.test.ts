import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ValidationError } from '@freshet/core';
import { builtInFunctions } from '@freshet/functions';
import { expect, test } from 'vitest';
import { fuzz, mangledBytes, mangledText, pick, type Random } from '../../core/test/support/fuzz.js';
import { TableEnvironment } from '../src/index.js';
import { LiveTables, liveTable } from './support/live-tables.js';
import { answerOf, memoryTable, openSession } from './support/run-sql.js';
import { scratchFolder } from './support/scratch.js';

const STRING = /'(?:[^']|'')*'/g;
const SQL_TOKEN = /\s*(?:'[^']*'|\w+|\S)/g;
const quoted = (text: string) => `'${text.replaceAll("'", "''")}'`;

async function runner(way: 'batch' | 'streaming', ...statements: string[]) {
  const tables = {
    t: [
      ['a', 1, 1000],
      ['a', 2, 2000],
      [null, null, 9000],
    ],
  };
  const session = openSession(way, { tables });
  for (const statement of statements) expect((await answerOf(session, statement)).error).toBeUndefined();
  return async (sql: string) => {
    const { error } = await answerOf(session, sql);
    if (error !== undefined) throw new ValidationError(error);
  };
}

const EXAMPLES = builtInFunctions().flatMap(({ functions }) =>
  functions.flatMap(({ examples }) => examples.map(({ sql }) => (/^SELECT\b/.test(sql) ? sql : `SELECT ${sql}`))),
);

test('the texts that functions read: patterns, paths, formats, zones and literals', async () => {
  const calls = [
    ...EXAMPLES.filter((sql) => sql.includes("'")),
    "SELECT DATE_FORMAT(TIMESTAMP '2024-02-29 01:02:03', 'EEE, d MMM yyyy [h:mm a] ''at'' SSS Q w')",
    "SELECT TO_TIMESTAMP('29 Feb 24 1:02 PM +01:00', 'd MMM yy[ h:mm a] XXX')",
    "SELECT REGEXP_REPLACE('ab-1', '(?i)(?<x>[a-c&&[^b]]+?)\\k<x>|\\p{L}{1,2}+(?=-)\\Q.\\E$', '')",
    `SELECT JSON_QUERY('{"a":[1,{"b":2e3}]}', 'lax $..a[0,-1][''b''][1:].length()')`,
    `SELECT JSON_QUERY('[{"a":1,"b":"x"}]', '$[?(@.a >= 1 && !(@.b =~ /^x+/i || @.b in [''y'']))]')`,
  ];
  const make = (random: Random) => {
    const sql = pick(random(4) === 0 ? calls.slice(-5) : calls, random);
    const literal = pick([...sql.matchAll(STRING)], random);
    const text = mangledText([literal[0].slice(1, -1).replaceAll("''", "'")], /./gsu)(random);
    return sql.slice(0, literal.index) + quoted(text) + sql.slice(literal.index + literal[0].length);
  };
  await fuzz(800, make, await runner('batch'));
});

test('the arguments of functions', async () => {
  const values = ['NULL', '0', '-1', '-2147483648', '9223372036854775807', '1e308', '0.5', "''", 'TRUE', 'ARRAY[1]'];
  const make = (random: Random) =>
    pick(EXAMPLES, random).replace(/'[^']*'|\b\d[\d.]*/g, (value) => (random(2) === 0 ? pick(values, random) : value));
  await fuzz(600, make, await runner('batch'));
});

const STATEMENTS = [
  'SELECT k, SUM(v) FILTER (WHERE v > 1), COUNT(DISTINCT v) FROM t GROUP BY ROLLUP (k) HAVING COUNT(*) > 0 ORDER BY 1 LIMIT 2',
  'WITH u (x) AS (SELECT v FROM t) SELECT * FROM t LEFT JOIN u ON x = v WHERE k IN (SELECT k FROM t AS s WHERE s.v > t.v)',
  "SELECT window_end, MAX(v) FROM TABLE(HOP(TABLE t, DESCRIPTOR(ts), INTERVAL '1' SECOND, INTERVAL '2' SECOND)) GROUP BY window_start, window_end",
  'SELECT v, LAG(v, 1) OVER (PARTITION BY k ORDER BY ts), SUM(v) OVER (ORDER BY ts ROWS 2 PRECEDING) FROM t',
  'SELECT * FROM t MATCH_RECOGNIZE (ORDER BY ts MEASURES LAST(A.v, 1) AS n PATTERN (A{1,2} B? | C) DEFINE A AS A.v > 0)',
  'SELECT x FROM t, UNNEST(ARRAY[v, 2]) AS e (x) UNION SELECT CASE k WHEN NULL THEN 1 END FROM t EXCEPT VALUES (1)',
  "CREATE TABLE c (a INT NOT NULL, b AS a + 1, PRIMARY KEY (a) NOT ENFORCED) WITH ('connector' = 'blackhole')",
  'ALTER TABLE c ADD (d ROW<e INT> FIRST)',
  'EXPLAIN INSERT INTO c (a) SELECT v FROM t',
];

test.each(['batch', 'streaming'] as const)('statements, planned and run in %s', async (way) => {
  const table = memoryTable('t', 'k STRING, v INT, ms BIGINT, ts AS TO_TIMESTAMP_LTZ(ms, 3), WATERMARK FOR ts AS ts');
  await fuzz(1000, mangledText(STATEMENTS, SQL_TOKEN), await runner(way, table));
});

test('string expressions', async () => {
  const table = TableEnvironment.create({ mode: 'batch' }).fromValues([{ a: 1, s: 'x', b: true }]);
  const expressions = mangledText([
    'a + 1 as n, s.substring(1, 2).upperCase(), (a > 0 && !b).?(\'y\', "n")',
    "a.cast(DECIMAL) * 2.5p % 3L, '2024-01-01'.toDate + 2.days, nullOf(INT), s.trim(LEADING, 'x')",
    'withColumns(1 to 2), array(a, -2).at(1), row(a, s).flatten(), a.in(1, 2), a.sum.distinct',
  ]);
  await fuzz(1500, expressions, (text) => table.select(text).toArray());
});

test.each([
  ['csv', 'Title\n\nid;name;sum;day\n1;"a ""b""";1.234,50 €;31.12.2024\r\n2;é;(7);01.02.24\n'],
  ['json', '[{"id": 1, "tags": ["\\u00e9", null], "at": "2024-01-01T00:00:00Z"},\n{"id": 2e0, "o": {"": true}}]'],
])('a %s file that is queried without a declaration', async (extension, sample) => {
  const path = join(scratchFolder(), `data.${extension}`);
  const run = await runner('batch');
  await fuzz(200, mangledText([sample]), (text) => {
    writeFileSync(path, text);
    return run(`SELECT * FROM '${path}'`);
  });
});

test('a damaged checkpoint is refused, or gives the right answer', async () => {
  const statements = [
    liveTable('clicks', 'page STRING, n INT'),
    liveTable('totals', 'page STRING, n INT'),
    'INSERT INTO totals SELECT page, SUM(n) FROM clicks GROUP BY page',
  ];
  const runWith = async (world: LiveTables, directory: string, ...rows: any[][]) => {
    const config = { 'execution.checkpointing.dir': directory, 'execution.checkpointing.num-retained': '1' };
    const job = await world.start(statements, { config });
    await Promise.race([world.feed('clicks').send(...rows), job.done]);
    await job.stop();
    await job.done;
  };
  const [sound, first] = [
    scratchFolder(),
    [
      ['a', 1],
      ['é', 2],
    ],
  ];
  await runWith(new LiveTables(), sound, ...first);
  const names = readdirSync(join(sound, 'job-1')).filter((name) => /^(state|checkpoint)-/.test(name));
  const make = (random: Random) => {
    const name = pick(names, random);
    const bytes = readFileSync(join(sound, 'job-1', name));
    return { name, bytes: random(20) === 0 ? bytes : mangledBytes([bytes])(random) };
  };
  await fuzz(150, make, async ({ name, bytes }) => {
    const [world, directory] = [new LiveTables(), scratchFolder()];
    // The job that wrote the checkpoint has left these rows in the source and the sink.
    await runWith(world, scratchFolder(), ...first);
    cpSync(sound, directory, { recursive: true });
    writeFileSync(join(directory, 'job-1', name), bytes);
    await runWith(world, directory, ['a', 10]);
    expect(world.lines('totals')).toEqual(['a|11', 'é|2']);
  });
});

import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { valueFormatter } from '@freshet/core/internal';
import { parseStatement } from '@freshet/sql';
import { executeStatement, Session } from '@freshet/table/internal';
import { describe, expect, test } from 'vitest';
import { setUpSession } from '../src/set-up-session.js';
import { folderWith } from './support.js';

const CLI = fileURLToPath(new URL('..', import.meta.url));
const CORE = new URL('../../core/dist/index.js', import.meta.url).href;

const FUNCTIONS = `
import { AggregateFunction, ScalarFunction } from '${CORE}';
export class ScaledSum extends AggregateFunction {
  signature = { args: ['INT'], returns: 'DOUBLE' };
  constructor(factor, negates) { super(); this.factor = negates ? -factor : factor; }
  createAccumulator() { return { sum: 0 }; }
  accumulate(total, value) { total.sum += value; }
  getValue(total) { return total.sum * this.factor; }
}
export class Label {
  constructor(...parts) { this.parts = parts; }
  toString() { return 'Label(' + this.parts.map(show) + ')'; }
}
const show = (it) => it instanceof Label ? String(it) : Object.prototype.toString.call(it).slice(8, -1) + ' ' + it;
export class Arguments extends ScalarFunction {
  signature = { args: [], returns: 'STRING' };
  constructor(...given) { super(); this.given = given; }
  eval() { return this.given.map(show).join('; '); }
}
export const answers = {
  requiredContext: () => ({ type: 'answers' }),
  supportedProperties: () => ['answer'],
  createCatalog: (name, { properties }) => ({
    defaultDatabase: 'main',
    listDatabases: () => ['main', 'other'],
    listTables: () => ['answer'],
    getTable: (database, table) => table === 'answer'
      ? { kind: 'view', query: 'SELECT ' + properties.answer, catalog: name, database } : undefined,
  }),
};`;

/** A session set up from YAML texts, in which DIR stands for a folder with the files. */
async function open(yamls: string[], files: Record<string, string> = {}, library = true) {
  const folder = folderWith({ 'lib/functions.mjs': FUNCTIONS, ...files });
  const named = Object.fromEntries(yamls.map((text, i) => [`${i}.yaml`, text.replaceAll('DIR', folder)]));
  const yamlFolder = folderWith(named);
  const short = (text: string) => text.replaceAll(`${yamlFolder}/`, '');
  const notices: string[] = [];
  let place: string | undefined;
  const session = new Session({ applicationDirectories: [CLI], warn: (it) => notices.push(short(`${place}: ${it}`)) });
  const args = {
    environmentFiles: Object.keys(named).map((name) => `${yamlFolder}/${name}`),
    libraries: library ? [`${folder}/lib`] : [],
    plugins: [],
    settings: [],
  };
  const setup = await setUpSession(session, args, (next) => (place = next)).catch((error) => {
    throw new Error(short(error.message));
  });
  const query = async (sql: string) => {
    const { rows, job, timeZone } = await executeStatement(setup.modules.qualify(parseStatement(sql)), session);
    await job?.done;
    const formats = rows?.fields.map(({ type }) => valueFormatter(type, timeZone)) ?? [];
    const lines: string[] = [];
    for await (const batch of rows?.open().batches ?? [])
      lines.push(...batch.rows.map((row) => row.map((value, i) => formats[i](value)).join()));
    return lines;
  };
  return { ...setup, session, notices, query };
}

function csvTable(name: string, type: string, path: string) {
  return `
  - name: ${name}
    type: ${type}
    update-mode: append
    connector:
      type: filesystem
      path: "DIR/${path}"
    format:
      type: csv
      fields: &${name}
        - name: weight
          type: INT
        - name: fruit
          type: VARCHAR
      line-delimiter: "\\n"
      comment-prefix: "#"
    schema: *${name}`;
}

test('a file with every section', async () => {
  const yaml = `tables: ${csvTable('Crates', 'source-table', 'crates.csv')} ${csvTable('Copies', 'both', 'copies')}
  - name: Heavy
    type: view
    query: >
      SELECT weight + 1 AS gross, fruit
      FROM Crates WHERE weight > 5
  - name: Names
    type: view
    query: "SELECT fruit FROM Heavy"
functions:
  - name: scaled
    from: class
    class: com.example.ScaledSum
    constructor:
      - 2.5
      - false
catalogs:
  - name: oracle
    type: answers
    property-version: 1
    answer: 42
  - name: scratch
    type: generic_in_memory
    default-database: drafts
execution:
  planner: old
  type: batch
  result-mode: changelog
  max-table-result-rows: 500
  time-characteristic: event-time
  parallelism: 1
  periodic-watermarks-interval: 200
  max-parallelism: 16
  min-idle-state-retention: 0
  max-idle-state-retention: 0
  current-catalog: oracle
  current-database: other
  restart-strategy:
    type: fallback
configuration:
  table.exec.spill-compression.block-size: 128kb
  table.local-time-zone: Asia/Tokyo
deployment:
  response-timeout: 5000
  gateway-address: ""
  gateway-port: 0
`;
  const { query, notices, settings, server } = await open([yaml], { 'crates.csv': '# kg\n4,fig\n8,nut\n' });
  expect(await query('TABLE Names')).toEqual(['nut']);
  expect(await query('SELECT scaled(weight) FROM Crates')).toEqual(['30.0']);
  expect(await query('TABLE answer')).toEqual(['42']);
  expect(await query('SHOW DATABASES FROM scratch')).toEqual(['drafts']);
  expect(await query('SHOW CURRENT DATABASE')).toEqual(['other']);
  await query('INSERT INTO Copies TABLE Heavy');
  expect(await query('TABLE Copies')).toEqual(['9,nut']);
  await expect(query('INSERT INTO Crates TABLE Heavy')).rejects.toThrow('registered as a source');
  expect([settings.values, server]).toEqual([{ resultMode: 'changelog', maxRows: 500 }, undefined]);
  const lineOf = (key: string) => yaml.slice(0, yaml.indexOf(key)).split('\n').length;
  const ignored = ['planner', 'periodic-watermarks-interval', 'max-parallelism', 'response-timeout'];
  expect(notices).toEqual(
    ignored.map((key) => expect.stringMatching(`^0.yaml, line ${lineOf(key)}: .*${key}' has no effect`)),
  );
});

test('a Kafka table with numbered properties and time attributes', async () => {
  const { query } = await open([
    `tables:
  - name: Trips
    type: source-table
    update-mode: append
    connector:
      property-version: 1
      type: kafka
      version: 0.10
      topic: trips
      startup-mode: earliest-offset
      properties:
        - key: zookeeper.connect
          value: zookeeper.invalid:2181
        - key: bootstrap.servers
          value: broker.invalid:9092
    format:
      property-version: 1
      type: json
      schema: "ROW<id LONG, began TIMESTAMP>"
    schema:
      - {name: id, type: LONG}
      - name: at
        type: TIMESTAMP
        rowtime:
          timestamps: {type: from-field, from: began}
          watermarks: {type: periodic-bounded, delay: "60000"}
      - {name: seen, type: TIMESTAMP, proctime: true}`,
  ]);
  const [statement] = await query('SHOW CREATE TABLE Trips');
  expect(statement).toContain("'connector.version' = '0.10'");
  expect(statement).toContain("'connector.properties.1.value' = 'broker.invalid:9092'");
  expect(statement).toContain("'schema.1.rowtime.watermarks.delay' = '60000'");
});

test("a temporal table, over tables with today's keys that share them by a merge", async () => {
  const yaml = `tables:
  - name: Prices
    type: temporal-table
    history-table: Changes
    primary-key: fruit
    time-attribute: at
  - &changes
    name: Changes
    type: source
    connector: filesystem
    path: DIR/changes.csv
    format: csv
    schema:
      - {name: fruit, data-type: STRING}
      - {name: n, data-type: INT}
      - name: at
        type: TIMESTAMP
        rowtime: {timestamps: {type: from-field, from: at}, watermarks: {type: periodic-ascending}}
  - name: Sales
    path: DIR/sales.csv
    <<: *changes
execution: {type: streaming}`;
  const { query } = await open([yaml], {
    'changes.csv': 'fig,10,2024-01-01 00:00:00\nfig,20,2024-01-03 00:00:00\n',
    'sales.csv': 'fig,1,2024-01-02 00:00:00\nfig,3,2024-01-04 00:00:00\n',
  });
  const sql = 'SELECT s.n * p.n FROM Sales s, LATERAL TABLE (Prices(s.`at`)) p WHERE s.fruit = p.fruit';
  expect(await query(sql)).toEqual(['10', '60']);
});

test('constructor arguments are implicit, typed or nested', async () => {
  const yaml = `functions:
  - name: given
    from: class
    class: DIR/lib/functions.mjs#Arguments
    constructor:
      - true
      - 42
      - 0.25
      - fig
      - "007"
      - {type: DECIMAL, value: 11111111111111111111.50}
      - {type: BIGINT, value: 9007199254740993}
      - {type: VARCHAR, value: false}
      - class: DIR/lib/functions.mjs#Label
        constructor:
          - inner
          - class: java.lang.Integer
            constructor:
              - class: java.lang.String
                constructor:
                  - {type: VARCHAR, value: 3}`;
  expect(await (await open([yaml], {}, false)).query('SELECT given()')).toEqual([
    'Boolean true; Number 42; Number 0.25; String fig; String 007; Decimal 11111111111111111111.50; ' +
      'BigInt 9007199254740993; String false; Label(String inner,Number 3)',
  ]);
});

test("CREATE FUNCTION finds a class in a library's modules, and a Java class gets a notice", async () => {
  const { query, notices } = await open(['functions:\n  - {name: theirs, class: org.example.Theirs}']);
  await query("CREATE FUNCTION mine AS 'Arguments'");
  expect(await query("SELECT mine() || '!'")).toEqual(['!']);
  expect(notices).toEqual([expect.stringMatching(/^0.yaml, line 2: .*taken for Java/)]);
});

test('a later file beats an earlier one, entry by entry and key by key', async () => {
  const view = (name: string, query: string) => `\n  - {name: ${name}, type: view, query: ${query}}`;
  const { query, settings, server } = await open([
    `tables:${view('a', 'SELECT 1')}${view('b', 'TABLE a')}\nexecution: {type: batch, result-mode: tableau}`,
    `tables:${view('a', 'SELECT 2')}\nexecution: {type: streaming}\ndeployment: {gateway-address: jobs.invalid}`,
    '# nothing',
  ]);
  expect(await query('TABLE b')).toEqual(['2']);
  expect(settings.all()).toEqual({ 'execution.runtime-mode': 'streaming', 'execution.result-mode': 'tableau' });
  expect(server).toBe('http://jobs.invalid:8083');
});

test.each([
  ['{type: none}', { type: 'none' }],
  ['{type: fixed-delay}', { 'fixed-delay.attempts': '2147483647', 'fixed-delay.delay': '10 s' }],
  ['{attempts: 3, delay: 250, type: fixed-delay}', { 'fixed-delay.attempts': '3', 'fixed-delay.delay': '250' }],
  [
    '{type: failure-rate, max-failures-per-interval: 2, failure-rate-interval: 60000}',
    {
      'failure-rate.max-failures-per-interval': '2',
      'failure-rate.failure-rate-interval': '60000',
      'failure-rate.delay': '10 s',
    },
  ],
])('the restart strategy %s', async (yaml, expected) => {
  const { session } = await open([`execution:\n  restart-strategy: ${yaml}`]);
  for (const [key, value] of Object.entries(expected))
    expect(session.config.get(`restart-strategy.${key}`)).toBe(value);
});

test("the manual's examples are accepted without a notice", async () => {
  const page = readFileSync(new URL('../../../docs/environment-files.md', import.meta.url), 'utf8');
  const examples = Array.from(page.matchAll(/(?<!-->\n)```yaml\n(.*?)```/gs), ([, yaml]) => yaml);
  expect(examples).not.toEqual([]);
  for (const yaml of examples) expect((await open([yaml])).notices).toEqual([]);
});

describe('a mistake is reported on the line marked !', () => {
  const table = (connector: string, column = 'type: INT') => `tables:
  - name: t
    type: source
    schema:
      - name: n
        ${column}
    format.type: csv
    connector:
      ${connector.replaceAll('\n', '\n      ')}`;
  const FILES = 'type: filesystem\npath: a.csv';
  const withArgument = (text: string) =>
    `functions:\n  - name: f\n    class: Arguments\n    constructor:\n      - ${text} #!`;

  test.each([
    ['tables:\n  - name: a\n   type: view #!', 'This is not valid YAML'],
    ['execution:\n\ttype: batch #!', 'Tabs are not allowed'],
    ['execution:\n  type: batch\n  type: batch #!', 'must be unique'],
    ['execution:\n  type:\u00a0batch #!', 'A no-break space'],
    ['- tables #!', 'must hold keys with values'],
    ['tables: #!\n  name: a', "'tables' must be a list"],
    ['tables:\n  - type: view #!', "The key 'name' is missing"],
    ['tables:\n  - {name: a}\n  - {name: a} #!', 'defined already, at 0.yaml, line 2'],
    ['tables:\n  - name: a\n    type: veiw #!', "Did you mean 'view'?"],
    ['tables:\n  - name: a\n    type: view\n    querry: x #!', "Did you mean 'query'?"],
    ['tables:\n  - name: a\n    type: view\n    query: SELECT nope #!', "In the view 'a': Column 'nope' not found"],
    [table(`${FILES}\npaht: b #!`), "has no option 'connector.paht'"],
    [table('type: filesistem #!\npath: a.csv'), "Did you mean 'filesystem'?"],
    [table('type: filesystem\npath: #!'), "'path' has no value"],
    [table(FILES, 'type: INTT #!'), 'INTT'],
    [table(FILES, 'type: INT\n        proctim: true #!'), "Did you mean 'schema.0.proctime'?"],
    [
      `${table(FILES)}\n  - name: v\n    type: temporal-table\n    history-table: t\n    time-attribute: n\n    primary-key: id #!`,
      "Column 'id' not found",
    ],
    ['functions:\n  - name: f\n    class: ScaledSun #!', "Did you mean 'ScaledSum'?"],
    ['functions:\n  - name: f\n    class: DIR/absent.js#F #!', 'Cannot load'],
    ['functions:\n  - name: f\n    class: Label #!', 'is no function for SQL'],
    [withArgument('{type: TINYINT, value: 128}'), 'not a value of the type TINYINT'],
    [withArgument('9007199254740993'), 'would lose digits'],
    ['catalogs:\n  - name: c\n    type: answers\n    anser: 1 #!', "Did you mean 'answer'?"],
    ['execution:\n  current-catalog: nope #!', "Catalog 'nope' not found"],
    ['execution:\n  type: stream #!', "'execution.type' cannot take 'stream'"],
    ['execution:\n  result-mod: table #!', "Did you mean 'execution.result-mode'?"],
    ['configuration:\n  colour: blue #!', "Unknown setting 'colour'"],
    ['deployment:\n  gateway-port: http #!', 'must be a number'],
    ['tables: &all\n  - *all #!', 'repeat without end'],
  ])('%j', async (yaml, part) => {
    const message = await open([yaml]).then(
      () => 'accepted',
      (error) => error.message,
    );
    expect(message).toMatch(new RegExp(`^0.yaml, line ${yaml.slice(0, yaml.indexOf('#!')).split('\n').length}: `));
    expect(message).toContain(part);
  });

  test('without the password beside it', async () => {
    const message = await open(['catalogs:\n  - password: hunter2: x']).catch((error) => error.message);
    expect(message).toMatch(/^0.yaml, line 2: This is not valid YAML/);
    expect(message).not.toContain('hunter2');
  });
});

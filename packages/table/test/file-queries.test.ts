import { gzipSync } from 'node:zlib';
import { filesystemConnector } from '@freshet/connector-filesystem';
import { csvFormat } from '@freshet/format-csv';
import { describe, expect, test } from 'vitest';
import { TableEnvironment } from '../src/index.js';
import { errorOf, expectRows, finalLines, finalRows, runSql } from './support/run-sql.js';
import { scratchFolder } from './support/scratch.js';

type Content = string | Uint8Array;

/** Reads a file without a declaration. `@` in the script is its path in quotes. */
async function query(content: Content, name = 'data.csv', script = 'SELECT * FROM @') {
  const warnings: string[] = [];
  const path = `'${scratchFolder({ [name]: content })}/${name}'`;
  const answer = await runSql('batch', script.replaceAll('@', path), { warnings });
  return {
    columns: answer.columns.map(({ name, type }) => `${name} ${type}`).join(', '),
    rows: answer.changes.map(({ row }) => row.map((value) => value ?? 'NULL').join('|')),
    warnings: warnings.join('\n'),
    error: answer.error,
  };
}

const hinted = (options: string) => `SELECT * FROM @ /*+ OPTIONS(${options}) */`;
const windows1252 = (text: string) => Buffer.from(text.replaceAll('€', '\x80'), 'latin1');

describe('a CSV file', () => {
  const CLEAN = 'id,name,amount,paid,day\n1,Zoë €,1234.50,true,2024-01-15\n2,"Li, Wu",-7.25,false,2024-02-03\n';
  const GERMAN = 'id;name;amount;paid;day\n1;Zoë €;1.234,50;TRUE;15.01.2024\n2;Li, Wu;-7,25;FALSE;03.02.2024\n';
  const ANSWER = {
    columns: 'id BIGINT, name STRING, amount DECIMAL(18, 2), paid BOOLEAN, day DATE',
    rows: ['1|Zoë €|1234.50|TRUE|2024-01-15', '2|Li, Wu|-7.25|FALSE|2024-02-03'],
  };
  const SAVED: [string, Content, string?][] = [
    ['as it should be', CLEAN],
    ['with a byte-order mark and CRLF', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
    ['with CR and blank lines', `\r${CLEAN.replaceAll('\n', '\r\r')}`],
    ['in UTF-16 with tabs', Buffer.from(`\ufeff${GERMAN.replaceAll(';', '\t')}`, 'utf16le')],
    ['in UTF-16 without a mark', Buffer.from(CLEAN, 'utf16le').swap16()],
    ['in Windows-1252', windows1252(CLEAN), 'is read as Windows-1252'],
    ['compressed', gzipSync(CLEAN)],
    ['with semicolons and decimal commas', GERMAN],
    ['with bars and spaces', GERMAN.replaceAll(';', ' | ')],
    ['with spaces before quotes', CLEAN.replace(/,(?! )/g, ', ')],
    ['with a final delimiter', CLEAN.replaceAll('\n', ',\n')],
    ['under a title', `Orders, 5" "wide\nMarch\n\n${CLEAN}`, 'Skipping 3 lines above the header'],
    ['under a title that fills its row', `Orders;;;;\n;;;;\n${GERMAN};;;;\n`, 'hold only delimiters'],
    [
      'as Americans spell it',
      'id,name,amount,paid,day\n1,Zoë €,"1,234.50",Yes,1/15/2024\n2,"Li, Wu",-7.25,no,2/3/2024',
    ],
    ['with the names of months', CLEAN.replace('2024-01-15', '15 Jan 2024').replace('2024-02-03', '3 February 2024')],
  ];

  test.each(SAVED)('%s', async (_, content, warning) => {
    const warnings = warning ? expect.stringContaining(warning) : '';
    expect(await query(content)).toEqual({ ...ANSWER, warnings });
    const [statement] = (await query(content, 'data.csv', 'SHOW CREATE TABLE @')).rows;
    expect(await query('', 'other', `${statement}; SELECT * FROM data`)).toEqual({ ...ANSWER, warnings: '' });
  });

  test.each([
    ['007 12', 'STRING'],
    ['+4930123 +331234', 'STRING'],
    ['192.168.100.200 10.100.200.250', 'STRING'],
    ['12:30 01:15', 'STRING'],
    ['NO NO', 'STRING'],
    ['9223372036854775807 -1', 'BIGINT'],
    ['9223372036854775808 1', 'DECIMAL(38, 0)'],
    [`${'9'.repeat(39)} 1`, 'STRING'],
    ['0.12345678901234567891 1.00000000000000000000', 'DECIMAL(38, 20)'],
    ['0.30000000000000004 1.0E-7 NaN', 'DOUBLE'],
    ['09:30:00 23:59:59', 'TIME(0)'],
  ])('keeps %s as %s', async (values, type) => {
    const lines = values.split(' ').map((value) => `1,${value}`);
    const { columns, rows } = await query(`n,v\n${lines.join('\n')}`);
    expect([columns, rows]).toEqual([`n BIGINT, v ${type}`, lines.map((line) => line.replace(',', '|'))]);
  });

  test('does not guess a century', async () => {
    const content = 'n,v\n1,31/12/68';
    expect((await query(content)).warnings).toContain("'csv.date-format' = 'dd/MM/yy' and 'csv.first-year' = '1950'");
    const settled = hinted("'csv.date-format' = 'dd/MM/yy', 'csv.first-year' = '1970'");
    expect(await query(content, 'data.csv', settled)).toMatchObject({ rows: ['1|2068-12-31'], warnings: '' });
  });

  test('has timestamps with the digits and the zone that they are written with', async () => {
    expect(await query('a,b,c\n2024-01-02T03:04:05.1234,2024-01-02 03:04:05+01:00,1/13/2024 12:05 AM')).toMatchObject({
      columns: 'a TIMESTAMP(6), b TIMESTAMP_LTZ(0), c TIMESTAMP(0)',
      rows: ['2024-01-02 03:04:05.123400|2024-01-02 02:04:05|2024-01-13 00:05:00'],
    });
  });

  test.each([
    ['n,v\n1,01/02/2024', '01/02/2024', "'csv.date-format' = 'dd/MM/yyyy'", '2024-02-01'],
    ['n;v\n1;1.234', '1.234', "'csv.decimal-separator' = '.'", '1.234'],
    ['n;v\n1;1,234', '1,234', "'csv.decimal-separator' = ','", '1.234'],
    ['n,v\n1,"1,234"', '1,234', "'csv.grouping-separator' = ','", '1234'],
    ['n,v\n1,$4.50', '$4.50', "'csv.currency-symbol' = '$'", '4.50'],
  ])('leaves %j as text until an option settles it', async (content, text, option, value) => {
    const warnings = expect.stringContaining(option);
    expect(await query(content)).toEqual({ columns: 'n BIGINT, v STRING', rows: [`1|${text}`], warnings });
    const settled = await query(content, 'data.csv', hinted(option));
    expect(settled).toMatchObject({ rows: [`1|${value}`], warnings: '' });
    expect(settled.columns).not.toContain('STRING');
  });

  test.each([
    ['1,a\n2,b', 'f0 BIGINT, f1 STRING', ['1|a', '2|b'], 'is taken as data'],
    ['name,city\nAnn,Cork', 'name STRING, city STRING', ['Ann|Cork'], 'is taken as the header'],
    [',a,a,__proto__\n1,2,3,4', 'f0 BIGINT, a BIGINT, a_2 BIGINT, __proto__ BIGINT', ['1|2|3|4'], ''],
    ['price\n1,5\n2', 'price DECIMAL(18, 1)', ['1.5', '2.0'], ''],
    ['n,v\n1,"1,2"', 'n BIGINT, v DECIMAL(18, 1)', ['1|1.2'], 'If they are lists'],
    ['n,v\n1,NA\n2,5', 'n BIGINT, v BIGINT', ['1|NULL', '2|5'], "'NA' is read as NULL"],
    ['land,v\nNA,1\nDE,5', 'land STRING, v BIGINT', ['NA|1', 'DE|5'], ''],
    ['k,v\na,1\nb,2\nTotal,3', 'k STRING, v BIGINT', ['a|1', 'b|2', 'Total|3'], 'If it holds totals'],
    [
      'k,v\na,1\nb,2\nc,3\nd,(4)',
      'k STRING, v STRING',
      ['a|1', 'b|2', 'c|3', 'd|(4)'],
      "set 'csv.bracketed-negatives' = 'true'",
    ],
    ['k,v\na,1\nb,2\nc,3\nd,4x', 'k STRING, v STRING', ['a|1', 'b|2', 'c|3', 'd|4x'], "'4x' among its numbers"],
  ])('%j', async (content, columns, rows, warning) => {
    expect(await query(content)).toEqual({ columns, rows, warnings: warning && expect.stringContaining(warning) });
  });
});

describe('a JSON file', () => {
  const RECORDS = [
    { id: 1, zip: '01067', day: '2024-01-15', tags: [], place: { city: 'Köln' }, any: 1 },
    { id: 2, tags: [1.5], place: { open: true }, any: { a: 'b' }, none: null },
  ];

  test.each([
    ['lines.jsonl', RECORDS.map((record) => JSON.stringify(record)).join('\n')],
    ['array.JSON.gz', gzipSync(JSON.stringify(RECORDS, null, 2))],
    ['unnamed', Buffer.from(`\ufeff${JSON.stringify(RECORDS)}`, 'utf16le')],
  ])('%s', async (name, content) => {
    expect(await query(content, name)).toEqual({
      columns:
        'id BIGINT, zip STRING, day DATE, tags ARRAY<DECIMAL(18, 1)>, place ROW<`city` STRING, `open` BOOLEAN>, any STRING, none STRING',
      rows: ['1|01067|2024-01-15|[]|(Köln, NULL)|1|NULL', '2|NULL|NULL|[1.5]|(NULL, TRUE)|{"a":"b"}|NULL'],
      warnings: '',
    });
  });

  test('leaves dates in another spelling as text until an option settles it', async () => {
    const [content, option] = ['{"day": "31.12.2024"}', "'json.date-format' = 'dd.MM.yyyy'"];
    const warnings = expect.stringContaining(option);
    expect(await query(content, 'data.json')).toMatchObject({ columns: 'day STRING', warnings });
    expect(await query(content, 'data.json', hinted(option))).toMatchObject({ rows: ['2024-12-31'], warnings: '' });
  });

  test('with an empty key has a declaration that works', async () => {
    const [statement] = (await query('{"": 1, "a": 2}', 'data.json', 'SHOW CREATE TABLE @')).rows;
    const script = `${statement}; CREATE VIEW v (\`\`, b) AS SELECT * FROM data; SELECT \`\` + b FROM v`;
    expect((await query('', 'other', script)).rows).toEqual(['3']);
  });
});

describe('beyond the sample', () => {
  const padding = 'x'.repeat(4000);
  const csv = `n,price,ratio,at,note\n${`1,2.50,1e-9,2024-01-01 00:00:00,${padding}\n`.repeat(300)}`;
  const json = `{"n":1,"price":2.50,"place":{"a":1},"note":"${padding}"}\n`.repeat(300);

  test.each([
    ['csv', 'x,1,1,2024-01-01,', "line 302, column 'n', value 'x'"],
    ['csv', '007,1,1,2024-01-01,', 'would lose the leading zero'],
    ['csv', '1,2.505,1,2024-01-01,', 'would lose digits after the point'],
    ['csv', '1,1,12345678901234567891,2024-01-01,', 'DOUBLE would lose digits'],
    ['csv', '1,1,1,2024-01-01 00:00:00.5,', 'would lose digits of the seconds'],
    ['json', '{"n":"007"}', 'would lose the leading zero'],
    ['json', '{"price":2.505}', "line 301, column 'price'"],
    ['json', '{"late":1}', "The key 'late' is not in the table"],
    ['json', '{"place":{"b":1}}', "column 'place': The key 'b'"],
  ])('in %s, %s stops the job', async (format, line, reason) => {
    const { error } = await query((format === 'csv' ? csv : json) + line, `data.${format}`);
    expect(error).toContain(reason);
    expect(error).toMatch(/To declare it, run SHOW CREATE TABLE '.*data\./);
  });

  test('a code page is still noticed', async () => {
    const { rows, warnings } = await query(windows1252(`${csv}1,1,1,,é`), 'data.csv', 'SELECT MAX(note) FROM @');
    expect([rows, warnings]).toEqual([['é'], expect.stringContaining('Windows-1252')]);
  });
});

describe('a path', () => {
  const folder = scratchFolder({
    "it's/orders.csv": 'id,at\n1,2024-01-01 10:05:00\n2,2024-01-01 11:05:00\n',
    'sales/year=2023/a.csv': 'id,price\n1,2\n',
    'sales/year=2024/a.csv': 'PRICE,ID\n2.5,2\n',
    'mixed/a.csv': 'a\n1',
    'mixed/b.json': '{}',
    'empty.csv': '',
    'book.xlsx': 'PK\x03\x04',
    'values.json': '[1, 2]',
  });
  const orders = `'${folder}/it''s/orders.csv'`;

  test('stands wherever a table is read', async () => {
    const window = `TABLE(TUMBLE(TABLE ${orders}, DESCRIPTOR(\`at\`), INTERVAL '1' HOUR))`;
    await expectRows(`SELECT id, HOUR(window_end) FROM ${window}`, ['1|11', '2|12'], { ways: ['batch'] });
    await expectRows(
      `CREATE VIEW v AS SELECT orders.id FROM ${orders} JOIN ${orders} AS b ON orders.id < b.id; TABLE v`,
      ['1'],
      { ways: ['batch', 'streaming'] },
    );
    await expectRows(
      `CREATE TABLE t (WATERMARK FOR \`at\` AS \`at\`) WITH ('csv.header' = 'true') LIKE ${orders}; SELECT id FROM t`,
      ['1', '2'],
    );
    for (const statement of ['DESCRIBE', 'SHOW COLUMNS FROM']) {
      expect(finalRows(await runSql('batch', `${statement} ${orders}`)).map(([name]) => name)).toEqual(['id', 'at']);
    }
    const table = TableEnvironment.create()
      .use({ filesystemConnector, csvFormat })
      .sqlQuery(`SELECT CAST(id AS INT) AS id FROM ${orders} WHERE id > ?`, [1]);
    expect(await (await table.execute()).toArray()).toEqual([{ id: 2 }]);
  });

  test('may be a directory or a glob, with partitions', async () => {
    const rowsOf = async (path: string) => finalLines(await runSql('batch', `TABLE '${folder}/${path}'`));
    expect(await rowsOf('sales')).toEqual(['1|2.0|2023', '2|2.5|2024']);
    expect(await rowsOf('sales/*/*.csv')).toEqual(['1|2.0|2023', '2|2.5|2024']);
    expect(await rowsOf('sales/year=2023')).toEqual(['1|2']);
  });

  test.each([
    ['missing.csv', '', 'It does not exist'],
    ['empty.csv', '', 'It is empty'],
    ['mixed', '', 'seem to be of different formats'],
    ['book.xlsx', '', 'Save its sheet as CSV'],
    ['values.json', '', 'A record must be a JSON object'],
    ['mixed/a.csv', "/*+ OPTIONS('format' = 'raw') */", "The format 'raw' cannot infer columns"],
    ['mixed/a.csv', "/*+ OPTIONS('csv.heder' = 'true') */", "Did you mean 'csv.header'?"],
  ])('%s %s is refused', async (path, hint, reason) => {
    expect(await errorOf(`SELECT * FROM '${folder}/${path}' ${hint}`)).toContain(reason);
  });
});

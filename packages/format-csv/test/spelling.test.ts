import { expect, test } from 'vitest';
import { Table } from './harness.js';

const csv = (options: Record<string, string>) =>
  Object.fromEntries(Object.entries(options).map(([name, value]) => [`csv.${name}`, value]));

test('a table reads what it writes in another spelling, wherever the bytes are cut', () => {
  const table = new Table(
    'price DECIMAL(8, 2), ratios ARRAY<DOUBLE>, paid BOOLEAN, day DATE, at TIMESTAMP(3)',
    csv({
      header: 'true',
      'skip-lines': '2',
      'decimal-separator': ',',
      'date-format': 'MMM d, yyyy',
      'true-literal': 'ja',
      'false-literal': 'nein',
    }),
  );
  const rows = [[123_451, [0.5, -2], true, 1, 1500]];
  const text = table.write(rows);
  expect(text).toBe('\n\nprice,ratios,paid,day,at\n"1234,51","0,5;-2,0",ja,"Jan 2, 1970","Jan 1, 1970 00:00:01.5"\n');
  const titled = `\ufeffA "title\r\nMarch\r\n${text.slice(2)}`;
  for (let cut = 0; cut < Buffer.byteLength(titled); cut++)
    expect(table.read(titled, { cuts: [cut] })).toEqual({ rows, faults: [] });
});

test.each([
  [',', '.', '1.234.567,5', 1234567.5],
  [',', '.', '1.234', 1234],
  [',', '.', '-12,25', -12.25],
  [',', '.', '1,2,3', undefined],
  [',', '.', '1.5', undefined],
  [',', '.', '0.123', undefined],
  [',', ' ', '-1\u202f234,5', -1234.5],
  ['.', ',', '12,34,567.5', 1234567.5],
  ['.', ',', '1,5', undefined],
  ['.', "'", '1’234.5', 1234.5],
])('with %j and %j, %s is %s', (decimal, grouping, text, value) => {
  const options = csv({ 'field-delimiter': ';', 'decimal-separator': decimal, 'grouping-separator': grouping });
  const { rows, faults } = new Table('v DOUBLE', options).read(`1\n${text}\n`);
  expect([rows[1]?.[0], faults.length]).toEqual([value, Number(value === undefined)]);
});

test.each([
  ['DOUBLE', '1,5', "'csv.decimal-separator' = ','"],
  ['INT', '1,234', "'csv.grouping-separator' = ','"],
  ['DATE', '01/02/2024', "'csv.date-format' = 'dd/MM/yyyy', or 'csv.date-format' = 'MM/dd/yyyy'"],
  ['DATE', '31.12.24', "set 'csv.date-format' = 'dd.MM.yy' and 'csv.first-year' = '1950'."],
  ['DOUBLE', '$12.50', "set 'csv.currency-symbol' = '$'."],
  ['DOUBLE', '12,50 EUR', "set 'csv.decimal-separator' = ',' and 'csv.currency-symbol' = 'EUR'."],
  ['INT', '(12)', "set 'csv.bracketed-negatives' = 'true'."],
  ['BOOLEAN', 'Y', "'csv.true-literal' = 'y' and 'csv.false-literal' = 'n'"],
])('the error for a %s written as %s names the option', (type, text, option) => {
  expect(new Table(`v ${type}`).read(`"${text}"`).faults[0].reason).toContain(option);
});

test.each([
  [{ 'grouping-separator': '.' }, "needs a different 'csv.decimal-separator'"],
  [{ 'true-literal': 'y' }, "needs a different 'csv.false-literal'"],
  [{ 'date-format': 'dd.MM.y' }, 'Write yyyy'],
  [{ 'date-format': 'dd.MM.yy' }, "Set 'csv.first-year'"],
  [{ 'first-year': '1950' }, "is for a 'csv.date-format' with yy"],
  [{ 'currency-symbol': '1$' }, 'Write a sign or a code'],
  [{ 'date-format': 'yyyyMd' }, 'write MM and dd'],
])('%j is refused', (options, message) => {
  expect(() => new Table('v INT', csv(options)).read('1')).toThrow(message);
});

test.each([
  ...['$1,234.5', '1,234.5 $', '+$ 1234.5', '1234.5'].map((text) => [text, 1234.5]),
  ...['-$7', '$-7', '($7)', '$(7)', '(7) $', '( 7 )'].map((text) => [text, -7]),
  ...['€7', '$', '$$7', '$7$', '7$7', '(-7)', '-$-7', '()', '(7'].map((text) => [text, undefined]),
])('as money, %s is %s', (text, value) => {
  const options = csv({ 'currency-symbol': '$', 'grouping-separator': ',', 'bracketed-negatives': 'true' });
  const { rows, faults } = new Table('v DOUBLE', options).read(`1\n"${text}"\n`);
  expect([rows[1]?.[0], faults.length]).toEqual([value, Number(value === undefined)]);
});

test('years of two digits lie in the hundred from the first, and any other is written whole', () => {
  const table = new Table('v DATE', csv({ 'date-format': 'dd.MM.yy', 'first-year': '1950' }));
  const rows = ['1950-01-02', '2000-02-29', '2049-12-31', '1949-12-31', '2050-01-01'].map((day) => [
    Date.parse(day) / 86_400_000,
  ]);
  const text = table.write(rows);
  expect(text).toBe('02.01.50\n29.02.00\n31.12.49\n1949-12-31\n2050-01-01\n');
  expect(table.read(text)).toEqual({ rows, faults: [] });
});

test('empty rows are skipped on request', () => {
  const table = new Table('a INT, b STRING', csv({ 'skip-empty-rows': 'true' }));
  expect(table.read(',\n1,\n,\n"", \n,x\n,,,').rows).toEqual([
    [1, ''],
    [null, 'x'],
  ]);
});

test('formulas are written as text, and read back as they were', () => {
  const table = new Table(
    '`=a` STRING, n INT, parts ARRAY<STRING>',
    csv({ header: 'true', 'escape-formulas': 'true' }),
  );
  const rows = ['=1+1', '+1', '-x', '@A1', '\t=1', ' =1', "'=1", "'tis", 'a=b'].map((text) => [
    text,
    -1,
    [text, "'=2"],
  ]);
  const text = table.write(rows);
  expect(text.split('\n').map((line) => line.split(',')[0].replaceAll('"', ''))).toEqual([
    ...["'=a", "'=1+1", "'+1", "'-x", "'@A1", "'\t=1", "' =1", "''=1", "'tis", 'a=b', ''],
  ]);
  expect(text).toContain(",-1,'=1+1;'=2\n");
  expect(table.read(text)).toEqual({ rows, faults: [] });
  expect(new Table('a STRING').write([['=1']])).toBe('=1\n');
});

test.each([
  ['BIGINT', ['0', '-0', '10', ' 7 '], ['00', '-07', '+7']],
  ['DECIMAL(10, 2)', ['0.5', '1.500', '1.25E1', '0.000'], ['1.255', '01.5', '1e-3']],
  ['DOUBLE', ['0.30000000000000004', '1e300', '9007199254740992', 'NaN'], ['9007199254740993', '5d', '1e-999', '00.5']],
  ['TIME(0)', ['09:00:00', '09:00:00.000'], ['09:00:00.5']],
  ['TIMESTAMP_LTZ(3)', ['2024-01-01 09:00:00.123Z'], ['2024-01-01 09:00:00.1234Z']],
])('a strict %s takes %j but not %j, in the scanner and the tokenizer', (type, kept, changed) => {
  const [strict, usual] = [new Table(`v ${type}`, csv({ strict: 'true', header: 'false' })), new Table(`v ${type}`)];
  for (const text of [...kept, ...changed]) {
    // The first record goes to the tokenizer, and the second to the scanner.
    const twice = `${text}\n${text}\n`;
    expect(usual.read(twice).rows, text).toHaveLength(2);
    expect(strict.read(twice).rows, text).toEqual(kept.includes(text) ? usual.read(twice).rows : []);
  }
});

test('a strict table refuses a column that it would leave out', () => {
  const table = new Table('a INT', csv({ strict: 'true', header: 'true' }));
  expect(table.read('a,b\n1,2').faults[0].reason).toContain("the column 'b', which the table lacks");
  expect(table.read('a,\n1,\n2,3')).toMatchObject({ rows: [[1]], faults: [{ start: 6 }] });
});

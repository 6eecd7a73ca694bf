import { expect, test } from 'vitest';
import { Table } from './harness.js';

const COLUMNS = 'price DECIMAL(8, 2), paid BOOLEAN, day DATE, at TIMESTAMP(0), note STRING';
const GERMAN = {
  'json.decimal-separator': ',',
  'json.grouping-separator': '.',
  'json.currency-symbol': '€',
  'json.date-format': 'dd.MM.yy',
  'json.first-year': '1950',
  'json.true-literal': '1',
  'json.false-literal': '0',
  'json.null-literal': '-',
};

test('strings are read in the spelling that the options name, and numbers as JSON has them', () => {
  const text = `{"price": "1.234,50 €", "paid": 1, "day": "02.01.70", "at": "01.01.70 12:00:01 AM", "note": "1,5"}
    {"price": "1.234", "paid": "0", "day": "1970-01-03"}
    {"price": 1.23, "paid": true, "day": "-", "note": "-"}`;
  expect(new Table(COLUMNS, GERMAN).read(text)).toEqual({
    rows: [
      [123_450, true, 1, 1000, '1,5'],
      [123_400, false, 2, null, null],
      [123, true, null, null, '-'],
    ],
    faults: [],
  });
});

test('dates are written in their format, and numbers and booleans as those of JSON', () => {
  const table = new Table(COLUMNS, GERMAN);
  const rows = [[123_451, true, 1, 1000, 'x']];
  const text = table.write(rows);
  expect(text).toBe('{"price":1234.51,"paid":true,"day":"02.01.70","at":"01.01.70 00:00:01","note":"x"}\n');
  expect(table.read(text)).toEqual({ rows, faults: [] });
});

test.each([
  ['DOUBLE', '"1,5"', "'json.decimal-separator' = ','"],
  ['DOUBLE', '"$5"', "'json.currency-symbol' = '$'"],
  ['DATE', '"31.12.2024"', "'json.date-format' = 'dd.MM.yyyy'"],
  ['BOOLEAN', '1', "'json.true-literal' = '1' and 'json.false-literal' = '0'"],
  ['INT', '""', "'json.null-literal'"],
])('the error for a %s written as %s names the option', (type, text, option) => {
  expect(new Table(`v ${type}`).read(`{"v": ${text}}`).faults[0].reason).toContain(option);
});

test('options that contradict each other are refused', () => {
  expect(() => new Table('v INT', { 'json.true-literal': 'y' })).toThrow("needs a different 'json.false-literal'");
});

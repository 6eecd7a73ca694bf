import { expect, test } from 'vitest';
import { fuzz, mangledBytes, mangledText } from '../../core/test/support/fuzz.js';
import { Table } from './harness.js';

const COLUMNS = 'n INT, s STRING, d DECIMAL(6, 2), at TIMESTAMP(3), a ARRAY<DOUBLE>';

test.each([
  [{}, '1,"a ""b""\n",-1.5,2024-02-29 01:02:03.4,1;2e3\r\n2,é,,,\n'],
  [
    { 'csv.header': 'true', 'csv.escape-character': '\\', 'csv.allow-comments': 'true' },
    's,n,d,at,a\n#x\na\\,b,1,2,,\n',
  ],
  [
    {
      'csv.field-delimiter': '||',
      'csv.decimal-separator': ',',
      'csv.date-format': 'd MMM yyyy',
      'csv.trim-spaces': 'true',
    },
    '1|| "a" ||1,5||3 Feb 2024 1:00:00 PM||2,5\n2||b||||||\n',
  ],
])('mangled records give the same rows and faults wherever they are cut, with %j', async (options, sample) => {
  const table = new Table(COLUMNS, options);
  const [text, bytes] = [mangledText([sample]), mangledBytes([Buffer.from(sample)])];
  await fuzz(
    1000,
    (random) => (random(2) === 0 ? Buffer.from(text(random)) : bytes(random)),
    (data, random) => {
      const [whole, cut] = [table.read(data), table.read(data, { cuts: [random(data.length + 1)] })];
      expect([cut.rows, cut.faults.length > 0]).toEqual([whole.rows, whole.faults.length > 0]);
      return whole.faults.length === 0;
    },
  );
});

test('date formats', () =>
  fuzz(500, mangledText(['dd.MM.yyyy', 'MMM d, yyyy', 'yyyyMMdd'], /./g), (format) => {
    const table = new Table('day DATE', { 'csv.date-format': format });
    expect(table.read(table.write([[19_782]]))).toEqual({ rows: [[19_782]], faults: [] });
  }));

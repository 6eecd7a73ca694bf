import { expect, test } from 'vitest';
import { fuzz, mangledBytes, mangledText } from '../../core/test/support/fuzz.js';
import { Table } from './harness.js';

const COLUMNS = 'n INT, s STRING, r ROW<d DECIMAL(6, 2), at TIMESTAMP(3)>, m MAP<STRING, ARRAY<BOOLEAN>>';
const RECORD = '{"n":-1,"s":"\\u00e9\\n😀","x":[{}],"r":{"d":1.5e1,"at":"2024-02-29 01:02:03"},"m":{"k":[true,null]}}';

test('mangled records give the same rows from the scanner and from the tree parser, wherever they are cut', async () => {
  const samples = [`${RECORD}\n{"n":2}\n`, `[ ${RECORD},\n {"n": "2"} ]`];
  const [text, bytes] = [mangledText(samples), mangledBytes(samples.map((sample) => Buffer.from(sample)))];
  const [scanned, parsed] = [new Table(COLUMNS), new Table(COLUMNS, { 'json.decode.json-parser.enabled': 'false' })];
  await fuzz(
    3000,
    (random) => (random(2) === 0 ? Buffer.from(text(random)) : bytes(random)),
    (data, random) => {
      const [whole, cut] = [parsed.read(data), scanned.read(data, { cuts: [random(data.length + 1)] })];
      expect([cut.rows, cut.faults.length > 0]).toEqual([whole.rows, whole.faults.length > 0]);
      return whole.faults.length === 0;
    },
  );
});

test('JSON Schemas', () => {
  const schema = `{type:"object",definitions:{s:{type:["string","null"]}},required:["n"],properties:{
    n:{allOf:[{type:"integer"}]},s:{$ref:"#/definitions/s"},a:{type:"array",items:{oneOf:[{type:"number"}]}}}}`;
  return fuzz(1000, mangledText([schema], /"[^"]*"|\w+|./g), (text) =>
    new Table('n INT, s STRING, a ARRAY<INT>', { 'json.json-schema': text }).read('{"n":1}'),
  );
});

test('a record with more objects and arrays than the heap may hold is refused', () => {
  const { faults } = new Table('a STRING').read(`{"a":[${'[],'.repeat(5_000_000)}[]]}\n`);
  expect(faults).toMatchObject([{ reason: expect.stringContaining('more than 5,000,000 objects and arrays') }]);
});

test('a record with very many objects is read wherever it is cut, and so is the next', () => {
  const value = `[${'{"b":"]\\"["},'.repeat(120_000)}{}]`;
  const text = `{"a":${value}}\n{"a":1}\n`;
  expect(new Table('a STRING').read(text, { cuts: [text.length - 100] })).toEqual({
    rows: [[value], ['1']],
    faults: [],
  });
});

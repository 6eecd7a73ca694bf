import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { filesystemConnector } from '@freshet/connector-filesystem';
import type { Properties, Row } from '@freshet/core';
import { connectorScenarios } from '@freshet/testkit';
import { afterAll, describe, expect, test } from 'vitest';
import { avroFormat } from '../src/index.js';
import { collector, decoderOf, encoderOf, read, record, withSchema, writeFile } from './helpers.js';

const COLUMNS = 'id BIGINT, name STRING';
const BLOCKS: Row[][] = [
  [
    [1, 'one'],
    [2n ** 63n - 1n, null],
  ],
  [[-4503599627370497, 'three']],
];
const readFile = (bytes: Buffer, columns = COLUMNS, properties: Properties = {}) =>
  read(columns, bytes, properties, 'stream');

test.each(['null', 'deflate', 'snappy', 'zstandard'])(
  'a %s file is read a byte at a time, resuming at each',
  async (codec) => {
    const file = await writeFile(COLUMNS, BLOCKS, { 'avro.codec': codec });
    const output = collector();
    let decoder = await decoderOf(COLUMNS, {}, 'stream');
    for (let start = 0, end = 0; end <= file.length; end++) {
      const used = decoder.decodeChunk!(file.subarray(start, end), end === file.length, output);
      start += used;
      if (used > 0) decoder = await decoderOf(COLUMNS, {}, 'stream', structuredClone(decoder.state!()));
    }
    expect(output).toMatchObject({ rows: BLOCKS.flat(), faults: [] });
  },
);

test('a file that is cut anywhere but between blocks is reported', async () => {
  const ends = await Promise.all([0, 1].map(async (n) => (await writeFile(COLUMNS, BLOCKS.slice(0, n))).length));
  const file = await writeFile(COLUMNS, BLOCKS);
  for (let length = 1; length < file.length; length++) {
    const { faults } = await readFile(file.subarray(0, length));
    expect(faults.map(({ reason }) => reason.includes('cut off'))).toEqual(ends.includes(length) ? [] : [true]);
  }
});

test('a damaged block gives none of its rows, and the next is read', async () => {
  const file = await writeFile(COLUMNS, BLOCKS);
  file[file.indexOf('one')] ^= 1;
  const { rows, faults } = await readFile(file);
  expect(rows).toEqual(BLOCKS[1]);
  expect(faults).toMatchObject([{ reason: expect.stringContaining('checksum is wrong') }]);
});

test.each(['deflate', 'snappy', 'zstandard'])('a %s block may expand to the limit, and no further', async (codec) => {
  const file = await writeFile(COLUMNS, [[[1, 'x'.repeat(5000)]], BLOCKS[1]], { 'avro.codec': codec });
  expect((await readFile(file, COLUMNS, { 'avro.max-block-size': '5 kb' })).rows).toHaveLength(2);
  expect(await readFile(file, COLUMNS, { 'avro.max-block-size': '4 kb' })).toMatchObject({
    rows: BLOCKS[1],
    faults: [{ reason: expect.stringContaining("Raise 'avro.max-block-size'") }],
  });
});

test('records and items count against the limit however short they are', async () => {
  for (const rows of [Array(100).fill([[]]), [[Array(200).fill(1)], [Array(200).fill(1)]]]) {
    const file = await writeFile('a ARRAY<INT>', [rows]);
    const { faults } = await readFile(file, 'a ARRAY<INT>', { 'avro.max-block-size': '4 kb' });
    expect(faults).toMatchObject([{ reason: expect.stringContaining("Raise 'avro.max-block-size'") }]);
  }
});

test('a schema of any depth is read or refused', async () => {
  const nested = (depth: number) =>
    `{"type":"record","name":"R","fields":[{"name":"id","type":"long"},{"name":"deep","type":${'{"type":"array","items":'.repeat(depth)}"int"${'}'.repeat(depth)}}]}`;
  const readWith = (depth: number) => read('id BIGINT', Buffer.of(2, 0), { 'avro.schema': nested(depth) });
  expect((await readWith(490)).rows).toEqual([[1]]);
  await expect(readWith(20_000)).rejects.toThrow('nests more than 500 levels deep');
});

test('other faults of a file are named', async () => {
  const reasonOf = async (bytes: Buffer, columns?: string) => (await readFile(bytes, columns)).faults[0].reason;
  const file = await writeFile(COLUMNS, BLOCKS);
  expect(await reasonOf(Buffer.from('id,name\n'))).toContain('not an Avro container file');
  expect(await reasonOf(Buffer.concat([file.subarray(0, -1), Buffer.of(~file.at(-1)!)]))).toContain('end marker');
  expect(await reasonOf(Buffer.from(file.toString('latin1').replace('\x0csnappy', '\x04xz'), 'latin1'))).toContain(
    "'xz'",
  );
  expect(await reasonOf(file, 'id INT')).toContain('record 2 of the file');
  expect(await reasonOf(file, 'id STRING')).toContain('has long there');
  expect(await reasonOf(file, 'other INT NOT NULL')).toContain("no field for the column 'other'");
});

test('another process can add blocks to a file', async () => {
  const more = (await encoderOf(COLUMNS, {}, 'stream')).encodeChunk!({ rows: BLOCKS[1] });
  expect(await readFile(Buffer.concat([await writeFile(COLUMNS, [BLOCKS[0]]), more]))).toEqual({
    rows: BLOCKS.flat(),
    faults: [],
  });
});

test('a stored place of version 1 is resumed, and a newer one refused', async () => {
  const stored = JSON.parse(readFileSync(new URL('fixtures/file-state-v1.json', import.meta.url), 'utf8'));
  stored.header.sync = new Uint8Array(stored.header.sync);
  const output = collector();
  const block = Buffer.concat([Buffer.of(2, 2, 14), stored.header.sync]);
  (await decoderOf('id INT', {}, 'stream', stored)).decodeChunk!(block, true, output);
  expect(output).toMatchObject({ rows: [[7]], faults: [] });
  await expect(decoderOf('id INT', {}, 'stream', { ...stored, version: 2 })).rejects.toThrow('newer Freshet');
});

describe('resolution', () => {
  const colour = (symbols: string[], more = {}) => ({ type: 'enum', name: 'Colour', symbols, ...more });
  const writer = record({
    n: 'int',
    old: 'string',
    colour: colour(['RED', 'TEAL']),
    t: { type: 'long', logicalType: 'timestamp-micros' },
  });
  const written = () =>
    writeFile('n INT, old STRING, colour STRING, t TIMESTAMP(6)', [[[1, 'x', 'TEAL', -1500]]], withSchema(writer));

  test('types widen, units follow the writer, and absent columns are NULL', async () => {
    expect((await readFile(await written(), 't TIMESTAMP(3), n DOUBLE, old BYTES, added INT')).rows).toEqual([
      [-2, 1, Uint8Array.of(120), null],
    ]);
  });

  test("the reader's schema gives aliases and defaults", async () => {
    const schema = `{"type": "record", "name": "Other", "fields": [
      {"name": "renamed", "type": "string", "aliases": ["old"]},
      {"name": "colour", "type": ${JSON.stringify(colour(['RED', 'OTHER'], { default: 'OTHER' }))}},
      {"name": "most", "type": "long", "default": 9223372036854775807},
      {"name": "tags", "type": {"type": "array", "items": "string"}, "default": ["a"]}]}`;
    const columns = 'renamed STRING, colour STRING, most BIGINT, tags ARRAY<STRING>';
    expect((await readFile(await written(), columns, { 'avro.schema': schema })).rows).toEqual([
      ['x', 'OTHER', 2n ** 63n - 1n, ['a']],
    ]);
  });

  test('without a default, a missing field or symbol is a fault', async () => {
    const faultOf = async (columns: string, fields: Record<string, unknown>) =>
      (await readFile(await written(), columns, withSchema(record(fields)))).faults[0];
    expect((await faultOf('added INT', { added: 'int' })).reason).toContain('Give it a default');
    expect(await faultOf('colour STRING', { colour: colour(['RED']) })).toMatchObject({
      column: 'colour',
      value: 'TEAL',
    });
  });
});

describe('the connector kit', () => {
  const folder = mkdtempSync(join(tmpdir(), 'freshet-avro-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const scenarios = connectorScenarios({
    plugins: [filesystemConnector, avroFormat],
    createTable: ({ name }) => ({ connector: 'filesystem', path: join(folder, name), format: 'avro' }),
    // Nanoseconds must fit a long.
    holds: (type, value) => type.kind === 'DECIMAL' || typeof value !== 'bigint' || BigInt.asIntN(64, value) === value,
    delivery: 'exactly-once',
  });
  for (const { name, run } of scenarios) test(name, run);
});

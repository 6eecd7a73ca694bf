import { decodeChunk, encodeChunk, fullProjection, parseDataType, type RowType } from '@freshet/core';
import { expect, test } from 'vitest';
import { fuzz, mangledBytes, mangledText } from '../../core/test/support/fuzz.js';
import { filesIn } from '../src/formats/file-formats.js';
import { fieldOf } from '../src/types.js';

const COLUMNS = 'n INT, s STRING, m MAP<STRING, ARRAY<DECIMAL(6, 2)>>, r ROW<at TIMESTAMP(9), b BYTES, day DATE>';
const { fields } = parseDataType(`ROW<${COLUMNS}>`) as RowType;
const ROWS = [
  [1, 'é\x01', new Map([['k', [150, null]]]), [5, Uint8Array.of(1, 2), 3]],
  [null, '', null, null],
];

test.each(['text', 'sequencefile'] as const)('mangled %s files', async (format) => {
  const files = await filesIn(format, { 'escape.delim': '\\' });
  const encoder = (await files.encodingFormat()).createEncoder({ fields, framing: 'stream' });
  const file = Buffer.concat([encoder.header ?? Buffer.alloc(0), encodeChunk(encoder, { rows: ROWS })]);
  const decoding = await files.decodingFormat();
  await fuzz(1000, mangledBytes([file]), (bytes, random) => {
    const decoder = decoding.createDecoder({ fields, projection: fullProjection(fields), framing: 'stream' });
    const reasons: string[] = [];
    const output = { rows: [], kinds: [], fault: ({ reason }: any) => void reasons.push(reason) };
    const used = decodeChunk(decoder, bytes.subarray(0, random(bytes.length)), false, output);
    expect(used + decodeChunk(decoder, bytes.subarray(used), true, output)).toBe(bytes.length);
    expect(reasons.join()).not.toMatch(/Cannot read properties|is not a function/);
    return reasons.length === 0;
  });
});

test('types', () =>
  fuzz(1000, mangledText(['map<varchar(3),array<struct<`a b`:decimal(5,2),c:double precision>>>']), (type) =>
    fieldOf({ name: 'c', type }, 't'),
  ));

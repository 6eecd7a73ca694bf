import { test } from 'vitest';
import { fuzz, mangledBytes, mangledText } from '../../core/test/support/fuzz.js';
import { read, record, writeFile } from './helpers.js';

const COLUMNS = 'id BIGINT, tags MAP<STRING, ARRAY<DECIMAL(6, 2)>>';

test('container files', async () => {
  const blocks = [[[1, new Map([['é', [5, null]]])]], Array(20).fill([2n ** 62n, null])];
  const codecs = ['null', 'deflate', 'snappy', 'zstandard'];
  const files = await Promise.all(codecs.map((codec) => writeFile(COLUMNS, blocks, { 'avro.codec': codec })));
  await fuzz(1000, mangledBytes(files), async (file) => (await read(COLUMNS, file, {}, 'stream')).faults.length === 0);
});

test('schemas', () => {
  const schema = record({
    id: 'long',
    next: ['null', 'R'],
    kind: { type: 'enum', name: 'a.E', symbols: ['x'], default: 'x' },
    sum: { type: 'fixed', name: 'F', size: 1, logicalType: 'decimal', precision: 2 },
  });
  const schemas = mangledText([JSON.stringify(schema)], /"[^"]*"|\w+|./g);
  return fuzz(1000, schemas, (text) => read('id BIGINT, kind STRING', Buffer.of(2, 0, 0, 1), { 'avro.schema': text }));
});

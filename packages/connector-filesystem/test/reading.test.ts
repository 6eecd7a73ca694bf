import { appendFileSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { FileContent } from '../src/source/file-content.js';
import { batchesOf, folder, job, numbered, type Options, rowsOf, Table } from './harness.js';
import { work } from './line-format.js';

function file(content: string | Uint8Array, options: Options = {}, name = 'f'): Table {
  return new Table(join(folder({ [name]: content }), name), options);
}

const utf16 = (text: string): Buffer => Buffer.from(`\ufeff${text}`, 'utf16le');
const PACKINGS: Record<string, (text: string) => Uint8Array> = {
  plain: (text) => Buffer.from(text),
  gzip: (text) => gzipSync(text),
  'UTF-16LE': utf16,
  'UTF-16BE in gzip': (text) => gzipSync(utf16(text).swap16()),
};

describe.each(Object.entries(PACKINGS))('%s', (_, pack) => {
  test('a large file comes in small batches whose bytes add up', async () => {
    const lines = numbered(60_000).map((line) => `${line} é😀`);
    const table = file(pack(lines.join('\n')));
    const batches = await batchesOf(await table.source());
    expect(batches.flatMap((batch) => batch.rows).join('\n')).toBe(lines.join('\n'));
    expect(Math.max(...batches.map((batch) => batch.rows.length))).toBeLessThan(4096);
    expect(batches.reduce((sum, batch) => sum + batch.bytes!, 0)).toBe(statSync(table.path).size);
  });

  test('an empty file has no rows', async () => {
    expect(await file(pack('')).rows()).toEqual([]);
  });

  test('rows and the lines of faults are the same from every position', async () => {
    const record = fc.record({ isBad: fc.boolean(), lines: fc.integer({ min: 1, max: 3 }), width: fc.nat(6000) });
    const property = fc.asyncProperty(
      fc.array(record, { minLength: 10, maxLength: 60 }),
      fc.constantFrom('\n', '\r\n', '\r'),
      async (records, ending) => {
        const texts = records.map(
          (r, i) => `${r.isBad ? '!' : ''}${i}<${ending.repeat(r.lines - 1)}>${'é'.repeat(r.width)}`,
        );
        const table = file(pack(['head', ...texts].join(ending)), { 'line.header': 'head' });
        const lineOf = (i: number) => records.slice(0, i).reduce((sum, r) => sum + r.lines, 2);
        const expected = texts.map((text, i) =>
          records[i].isBad ? `${table.path}, line ${lineOf(i)}: ${text}` : text,
        );
        const source = await table.source();
        let [position, done] = [undefined, 0];
        for (let isLast = false; !isLast; ) {
          const batches = await batchesOf(source, position);
          const seen = batches.map(({ rows, badRecords = [] }) =>
            badRecords.reduceRight(
              (all, bad) => all.toSpliced(bad.rowsBefore, 0, `${bad.position}: ${Buffer.from(bad.raw)}`),
              rows.flat(),
            ),
          );
          expect(seen.flat()).toEqual(expected.slice(done));
          isLast = seen[0].length === 0;
          [position, done] = [batches[0].position, done + seen[0].length];
        }
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 6 });
  });
});

describe('resuming', () => {
  const text = `${numbered(5000).join('\n')}\n`;
  async function halfRead() {
    const table = file(text);
    const source = await table.source();
    const [, { position }, ...rest] = await batchesOf(source);
    return { path: table.path, resume: () => rowsOf(source, position), rest: rest.flatMap((batch) => batch.rows) };
  }

  test('accepts changes after the position', async () => {
    const { path, resume, rest } = await halfRead();
    writeFileSync(path, text.replace('row 4999', 'mended'));
    appendFileSync(path, 'added');
    expect(await resume()).toEqual([...rest.slice(0, -1), ['mended'], ['added']]);
  });

  test('notices one changed byte before it, and a cut', async () => {
    const { path, resume } = await halfRead();
    writeFileSync(path, `${text.replace('row 1500', 'row 15x0')}\n`);
    await expect(resume()).rejects.toThrow('It has been replaced since the checkpoint');
    truncateSync(path, 100);
    await expect(resume()).rejects.toThrow('It has been cut short since the checkpoint');
  });

  test('reads a position of version 1, and refuses a newer one', async () => {
    const position = JSON.parse(readFileSync(new URL('fixtures/position-v1.json', import.meta.url), 'utf8'));
    const source = await file('head\na\nb\n', { 'line.header': 'head' }).source();
    expect(await rowsOf(source, position)).toEqual([['b']]);
    await expect(rowsOf(source, { ...position, version: 2 })).rejects.toThrow(/has version 2.*Upgrade/);
  });
});

test('a file cut while it is read is an error', async () => {
  const table = file(numbered(400_000).join('\n'));
  const source = await table.source();
  const [split] = await source.splits!(job());
  const readAll = async () => {
    for await (const _ of source.read({ ...job(), split, position: undefined })) truncateSync(table.path, 10);
  };
  await expect(readAll()).rejects.toThrow('cut short while it was being read');
});

test('a gzip cut anywhere is an error, and several members are one file', async () => {
  const whole = gzipSync('first\nsecond\n');
  for (let length = 0; length < whole.length; length++) {
    await expect(file(whole.subarray(0, length), {}, 'f.gz').rows()).rejects.toThrow(/Cannot read '.*f.gz'.*gzip/);
  }
  expect(await file(Buffer.concat([whole, gzipSync('third')])).values()).toEqual(['first', 'second', 'third']);
  await expect(file('x', {}, 'f.bz2').rows()).rejects.toThrow("The compression 'bz2' is not supported");
});

test('other encodings', async () => {
  expect(await file(Buffer.of(0x80, 0xe9), { 'source.encoding': 'windows-1252' }).values()).toEqual(['€é']);
  expect(await file(Buffer.of(0xd6, 0xd0), { 'source.encoding': 'GBK' }).values()).toEqual(['中']);
  await expect(file(utf16('ab').subarray(0, 5)).rows()).rejects.toThrow('It is not valid utf-16le');
  await expect(file('', { 'source.encoding': 'klingon' }).source()).rejects.toThrow('Name an encoding');
});

test('a huge record is scanned a few times over, up to the limit', async () => {
  const size = 8 * 2 ** 20;
  const text = `a\n${'x'.repeat(size - 1)}\nb`;
  work.scanned = 0;
  const values = await file(text, { 'source.max-record-size': '8 mb' }).values();
  expect(values.map((value) => value.length)).toEqual([1, size - 1, 1]);
  expect(work.scanned).toBeLessThan(size * 7);
  await expect(file(text, { 'source.max-record-size': `${size - 1}` }).rows()).rejects.toThrow(
    /f, line 2: The record is longer than 8,388,607 bytes.*'source.max-record-size'/,
  );
});

test('the file is closed when the job ends, though no more is asked for', async () => {
  const source = await file(numbered(50_000).join('\n')).source();
  const [split] = await source.splits!(job());
  const context = job();
  const close = vi.spyOn(FileContent.prototype, 'close');
  await (source.read({ ...context, split, position: undefined }) as AsyncGenerator).next();
  expect(close).not.toHaveBeenCalled();
  context.controller.abort();
  expect(close).toHaveBeenCalledOnce();
  close.mockRestore();
});

test('a limit ends the reading', async () => {
  const source = await file(numbered(50_000).join('\n')).source();
  expect(await batchesOf(source.applyLimit!(3))).toHaveLength(1);
  expect(await rowsOf(source)).toHaveLength(50_000);
});

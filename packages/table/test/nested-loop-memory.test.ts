import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { finalLines, memoryTable, runSql } from './support/run-sql.js';
import { scratchFolder } from './support/scratch.js';

const tables = { t: Array.from({ length: 300 }, (_, n) => [n]) };
const SMALL = { 'table.exec.resource.external-buffer-memory': '1 kb' };

function count(condition: string, config: Record<string, string>) {
  return runSql('batch', `${memoryTable('t', 'n INT')} SELECT COUNT(*) FROM t a JOIN t b ON ${condition}`, {
    tables,
    config,
  });
}

test('table.exec.resource.external-buffer-memory makes a join without a key spill, and no other', async () => {
  expect(finalLines(await count('a.n < b.n', SMALL))).toEqual(['44850']);

  // A file is no place to spill to, so only a join that spills fails.
  const file = join(scratchFolder(), 'file');
  writeFileSync(file, '');
  expect((await count('a.n < b.n', { ...SMALL, 'io.tmp.dirs': file })).error).toContain('io.tmp.dirs');
  expect(finalLines(await count('a.n < b.n', { 'io.tmp.dirs': file }))).toEqual(['44850']);
  expect(finalLines(await count('a.n = b.n', { ...SMALL, 'io.tmp.dirs': file }))).toEqual(['300']);
});

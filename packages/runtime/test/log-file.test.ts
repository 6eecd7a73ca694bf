import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { readBlocks } from '../src/checkpoints/block-file.js';
import { LogFile } from '../src/checkpoints/log-file.js';

test('blocks of any size come back in order, also when they outrun the writing threads', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'freshet-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, 'log');
  const file = new LogFile(path);
  const written: number[][] = [];
  for (const sizes of [[1], [(4 << 20) - 8], [], [300_000, 9 << 20, 5, 12 << 20, 70], [3]]) {
    for (const size of sizes) {
      const block = Buffer.alloc(size, written.length + 1);
      written.push([size, block[0]]);
      file.write(block);
      block.fill(0);
    }
    await file.flush(false);
    expect(Array.from(readBlocks(path, file.length), (block) => [block.length, block[0]])).toEqual(written);
  }
  await file.close();
});

// Builds the package in the working directory: declarations by tsc, code by esbuild.
// A package is bundled because Node's start-up time grows with every module it loads.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';

import { createRequire } from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';
import { build } from 'esbuild';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const entryPoints = Object.values(manifest.exports)
  .filter((target) => target.default)
  .map((target) => `src/${basename(target.default, '.js')}.ts`);

// A worker thread's entry is started by its path, and is no export.
if (existsSync('src/thread.ts')) entryPoints.push('src/thread.ts');

// Node searches the text of an imported CommonJS module for its exports, which costs a fifth of a short run's CPU time.
// So the two that every run imports are bundled, each with its licence.
const bundleCommonJs = {
  name: 'bundle-commonjs',
  setup(bundler) {
    bundler.onResolve({ filter: /^(sorted-btree|fastest-levenshtein)$/ }, ({ path }) => ({
      path: createRequire(resolve('package.json')).resolve(path),
      pluginData: 'bundled',
    }));
    bundler.onLoad({ filter: /node_modules/ }, ({ path, pluginData }) => {
      if (pluginData !== 'bundled') return undefined;
      const licence = readdirSync(dirname(path)).find((name) => name.startsWith('LICENSE'));
      return {
        contents: `/*! ${readFileSync(join(dirname(path), licence), 'utf8')} */\n${readFileSync(path, 'utf8')}`,
      };
    });
  },
};

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints,
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  packages: 'external',
  plugins: [bundleCommonJs],
  sourcemap: true,
  logLevel: 'warning',
});

const typescript = createRequire(import.meta.url).resolve('typescript/package.json');
const tsc = join(dirname(typescript), JSON.parse(readFileSync(typescript, 'utf8')).bin.tsc);
process.exitCode = spawnSync(process.execPath, [tsc], { stdio: 'inherit' }).status ?? 1;

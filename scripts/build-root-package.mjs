// Builds the package `freshet`, which is what npm installs from a git URL: every package, copied to dist/<folder>.
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { runQuietly } from './run-quietly.mjs';
import { filesUnder, installedByPnpm, ROOT, workspacePackages } from './workspace.mjs';

const DIST = join(ROOT, 'dist');
const STAMP = join(ROOT, 'node_modules', '.freshet-built');
const OWN_IMPORT = /(?<=\b(?:from |import\(?\s*)["'])@freshet\/([\w-]+)([\w/-]*)(?=["'])/g;
const packages = workspacePackages();

/** npm has installed what the packages need from outside, as the root's dependencies, but knows of no workspace. */
function link({ directory, manifest }) {
  const path = join(ROOT, 'node_modules', manifest.name);
  mkdirSync(dirname(path), { recursive: true });
  if (!existsSync(path)) symlinkSync(directory, path, 'junction');
}

/** The copies are in no node_modules folder, so they import each other by path. */
function importByPath(file) {
  const text = readFileSync(file, 'utf8').replace(OWN_IMPORT, (_, folder, subpath) => {
    const entry = packages.find((other) => other.folder === folder).manifest.exports[`.${subpath}`];
    const target = file.endsWith('.d.ts') ? entry.types.replace(/\.d\.ts$/, '.js') : entry.default;
    return relative(dirname(file), join(DIST, folder, target)).replaceAll('\\', '/');
  });
  writeFileSync(file, text);
}

function copy({ folder, directory, manifest }) {
  const target = join(DIST, folder);
  for (const part of manifest.files) cpSync(join(directory, part), join(target, part), { recursive: true });
  for (const file of filesUnder(target, /\.(js|d\.ts)$/)) importByPath(file);
  // The command finds its plugins beside it, wherever it is run.
  const { name, version, type, bin, freshet = bin && { bundled: '..' } } = manifest;
  writeFileSync(join(target, 'package.json'), JSON.stringify({ name, version, type, freshet }, null, 2));
}

/** npm runs `prepare` twice for a git URL: after it has installed the dependencies, and before it packs. */
function isUpToDate() {
  if (!existsSync(STAMP) || !existsSync(DIST)) return false;
  const sources = packages.flatMap(({ directory }) => [
    join(directory, 'package.json'),
    ...filesUnder(join(directory, 'src'), /./),
  ]);
  const built = statSync(STAMP).mtimeMs;
  return sources.every((path) => statSync(path).mtimeMs < built);
}

// pnpm runs `prepare` after each install in a checkout, where nothing uses this package.
if (process.argv.includes('--always') || !(installedByPnpm() || isUpToDate())) {
  for (const path of [STAMP, DIST]) rmSync(path, { recursive: true, force: true });
  for (const item of packages) {
    if (!installedByPnpm()) link(item);
    runQuietly(process.execPath, [join(ROOT, 'scripts', 'build-package.mjs')], item.directory);
    copy(item);
  }
  writeFileSync(STAMP, '');
}

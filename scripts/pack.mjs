// Packs built packages, each with those that it needs, into tarballs that npm can install.
import { mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { runQuietly } from './run-quietly.mjs';
import { runtimeDependencies, workspacePackages } from './workspace.mjs';

const packages = workspacePackages();
const [destination, ...names] = process.argv.slice(2);
const named = (name) => packages.find(({ folder, manifest }) => name === folder || name === manifest.name);
const unknown = names.find((name) => !named(name));

if (destination === undefined || named(destination) || unknown !== undefined) {
  if (unknown !== undefined) console.error(`There is no package '${unknown}'.`);
  const folders = packages.map(({ folder }) => folder).sort();
  console.error(`Usage: npm run tarballs -- DIRECTORY [PACKAGE…]\nThe packages: ${folders.join(', ')}.`);
  process.exit(2);
}

const wanted = new Set(names.length > 0 ? names.map(named) : packages);
for (const { manifest } of wanted) {
  for (const other of packages) if (other.manifest.name in runtimeDependencies(manifest)) wanted.add(other);
}

// npm runs a script in the repository, wherever it was called from.
const directory = resolve(process.env.INIT_CWD ?? '.', destination);
mkdirSync(directory, { recursive: true });
// Unlike npm, pnpm writes versions in place of `workspace:^`.
const filters = [...wanted].map(({ manifest }) => `--filter=${manifest.name}`);
runQuietly('pnpm', [...filters, 'pack', '--pack-destination', directory]);
console.log(
  `Packed ${wanted.size} packages. In your project, install them together:\n  npm install ${directory}/*.tgz`,
);

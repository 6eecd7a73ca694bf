import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { docPages } from '../../../scripts/generated-docs.mjs';
import { workspacePackages } from '../../../scripts/workspace.mjs';
import { type Finished, link, node, ROOT, typeErrors, writeFiles } from '../install/application.js';
import { COMMAND, temporaryFolder } from '../support/freshet-process.js';
import { type Fence, fencesOf } from './fences.js';

/** An application with every package installed, as `@freshet/<folder>` and as `freshet/<folder>`. */
function application(): string {
  const app = temporaryFolder();
  const dependencies: Record<string, string> = {};
  for (const { folder, directory, manifest } of workspacePackages()) {
    link(directory, join(app, 'node_modules', manifest.name));
    dependencies[manifest.name] = '*';
    const forward = `export * from '${manifest.name}';`;
    writeFiles(join(app, 'node_modules/freshet'), { [`${folder}.js`]: forward, [`${folder}.d.ts`]: forward });
  }
  writeFiles(app, {
    'package.json': { type: 'module', dependencies },
    'node_modules/freshet/package.json': { type: 'module', exports: { '.': './table.js', './*': './*.js' } },
  });
  return app;
}

function run({ language, code }: Fence): Finished {
  if (language === 'sql') return node(temporaryFolder(), [COMMAND, 'run', '-'], code);
  const app = application();
  writeFiles(app, {
    'typed.ts': code,
    'main.js': language === 'ts' ? transformSync(code, { loader: 'ts' }).code : code,
  });
  if (language === 'ts') expect(typeErrors(app, ['typed.ts'])).toBe('');
  return node(temporaryFolder(), [join(app, 'main.js')]);
}

for (const page of docPages()) {
  for (const fence of fencesOf(readFileSync(page, 'utf8'))) {
    const runs = ['sql', 'ts', 'js'].includes(fence.language);
    if (fence.needs || (!runs && fence.output === undefined)) continue;
    test(`${relative(ROOT, page)}:${fence.line}`, () => {
      expect(runs, 'Only the output of sql, ts and js fences can be checked.').toBe(true);
      const { status, stdout, stderr } = run(fence);
      expect(status, stderr).toBe(0);
      if (fence.output !== undefined) expect(stdout).toBe(fence.output);
    });
  }
}

test('fences are read with their marks', () => {
  const page =
    '```sql\nA\n```\n\n<!-- output -->\n```text\nB\n```\n<!-- needs: kafka -->\n```sql\nC\n```\n- x\n  <!-- needs: y -->\n  ```ts\n  D\n  ```\n';
  expect(fencesOf(page)).toMatchObject([
    { language: 'sql', code: 'A\n', output: 'B\n', needs: undefined },
    { language: 'sql', code: 'C\n', needs: 'kafka' },
    { language: 'ts', code: 'D\n', needs: 'y' },
  ]);
});

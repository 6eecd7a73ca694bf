// The files in api/ are what Freshet promises. After a change that is meant, `npm run api` rewrites them.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { OptionSpec } from '@freshet/core';
import { commonTableOptions } from '@freshet/core/internal';
import { directoryCatalogFactory, sessionSettings } from '@freshet/table/internal';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../../packages/cli/src/arguments.js';
import { allRoutes } from '../../../packages/server/src/server.js';
import { ROOT } from '../../../scripts/workspace.mjs';
import { declarationReports, publicEntries } from './declarations.js';

const REPORT = join(ROOT, 'api');
const entries = publicEntries();

function expectReported(file: string, text: string): Promise<void> {
  return expect.soft(text, `api/${file}: if the change is meant, npm run api`).toMatchFileSnapshot(join(REPORT, file));
}

function sections(linesByTitle: readonly (readonly [string, readonly string[]])[]): string {
  return linesByTitle.map(([title, lines]) => `${[title, ...lines.toSorted()].join('\n  ')}\n`).join('');
}

function optionLines(spec: OptionSpec): string[] {
  return Object.values(spec).map((option) =>
    [
      `${[option.key, ...(option.aliases ?? [])].join(' | ')}: ${option.type.name}`,
      option.required && 'required',
      option.default !== undefined && `default ${JSON.stringify(option.default)}`,
      option.legacyDefault !== undefined && `legacy default ${JSON.stringify(option.legacyDefault)}`,
    ]
      .filter(Boolean)
      .join('; '),
  );
}

test('the declarations of every public entry are as reported', async () => {
  for (const [name, text] of declarationReports(entries)) await expectReported(`packages/${name}.txt`, text);
  expect(
    readdirSync(join(REPORT, 'packages')).filter((file) => !entries.some(({ name }) => file === `${name}.txt`)),
  ).toEqual([]);
});

test('settings and the options of plugins are as reported', async () => {
  const modules = await Promise.all(entries.map(({ code }) => import(pathToFileURL(code).href)));
  const factories = Object.entries<any>(Object.assign({ directoryCatalogFactory }, ...modules))
    .filter(([, exported]) => exported.requiredContext && exported.options)
    .sort(([a], [b]) => (a < b ? -1 : 1));
  // The versions of a connector share their options.
  const titles = new Map<OptionSpec, string[]>([[commonTableOptions, ['every table']]]);
  for (const [name, factory] of factories) {
    const title = `${name} ${JSON.stringify(factory.requiredContext())}`;
    titles.set(factory.options, [...(titles.get(factory.options) ?? []), title]);
  }
  await expectReported('settings.txt', sections([['session', optionLines(sessionSettings)]]));
  await expectReported(
    'options.txt',
    sections([...titles].map(([spec, names]) => [names.join('\n'), optionLines(spec)])),
  );
});

test("the command's flags are as reported", async () => {
  const flagLine = ([name, { short, type, multiple }]: [string, any]) =>
    `--${name}${short ? ` | -${short}` : ''}${type === 'string' ? ' VALUE' : ''}${multiple ? '...' : ''}`;
  const commands = Object.entries(COMMANDS).map(
    ([name, flags]) => [`freshet ${name}`, Object.entries(flags).map(flagLine)] as const,
  );
  await expectReported('flags.txt', sections(commands));
});

test("the server's routes are as reported", async () => {
  const unused = undefined as never;
  const lines = allRoutes(unused, unused, unused).map(
    ({ method, path, versioned }) => `${versioned ? '[/vN]' : ''}${path} ${method}`,
  );
  await expectReported('routes.txt', sections([['freshet serve', lines]]));
});

// The parts of the docs that come from the code. It reads the built packages.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { filesUnder, ROOT, workspacePackages } from './workspace.mjs';

const FUNCTIONS_PAGE = join(ROOT, 'docs', 'sql', 'functions.md');
const OPTIONS_BLOCK = /^(<!-- options: (\w+) -->\n)(?:(?!<!-- options:).*\n)*?(<!-- \/options -->)/gm;

/** The paths of all pages of the manual. */
export function docPages() {
  const folders = [ROOT, join(ROOT, 'api'), ...workspacePackages().map(({ directory }) => directory)];
  const readmes = folders.map((folder) => join(folder, 'README.md')).filter((path) => existsSync(path));
  return [...readmes, ...filesUnder(join(ROOT, 'docs'), /\.md$/)];
}

async function allExports() {
  const entries = workspacePackages().flatMap(({ directory, manifest }) =>
    // Other entries are programs, such as the server's page and worker, which start when they are imported.
    ['.', './internal'].flatMap((name) => manifest.exports[name]?.default ?? []).map((entry) => join(directory, entry)),
  );
  return Object.assign({}, ...(await Promise.all(entries.map((entry) => import(pathToFileURL(entry).href)))));
}

function code(text) {
  return /`/.test(text) ? `\`\` ${text} \`\`` : `\`${text}\``;
}

function functionRow({ signatures, aliases = [], doc, examples }) {
  const shown = (result) => (result === '' ? 'the empty string' : code(result ?? 'NULL'));
  const cells = [
    signatures.map(code).join('<br>'),
    aliases.length > 0 ? `${doc} Also ${aliases.map(code).join(', ')}.` : doc,
    examples.map(({ sql, result }) => `${code(sql)} → ${shown(result)}`).join('<br>'),
  ];
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|').replaceAll('\n', ' ')).join(' | ')} |`;
}

function functionsPage(categories) {
  const links = categories.map(({ category }) => `[${category}](#${category.toLowerCase().replaceAll(' ', '-')})`);
  const sections = categories.map(({ category, functions }) =>
    [
      `## ${category}`,
      '',
      '| Function | Meaning | Examples |',
      '| --- | --- | --- |',
      ...functions.map(functionRow),
    ].join('\n'),
  );
  const parts = [
    '# Built-in functions',
    '<!-- `npm run docs` writes this page from the definitions in packages/functions. -->',
    'Function names are not case-sensitive. The examples show results in the time zone UTC.',
    links.join(' · '),
    ...sections,
  ];
  return `${parts.join('\n\n')}\n`;
}

/** What each page should hold, by its path. */
export async function generatedDocs() {
  const exported = await allExports();
  const withOptions = (page) => {
    const text = readFileSync(page, 'utf8');
    if (text.match(OPTIONS_BLOCK)?.length !== text.match(/^<!-- options:/gm)?.length) {
      throw new Error(`${page} has an options block that does not end with <!-- /options -->.`);
    }
    return text.replace(OPTIONS_BLOCK, (_, start, name, end) => {
      const found = exported[name];
      if (!found) throw new Error(`${page} lists the options of '${name}', which no package exports.`);
      return `${start}${exported.optionTable(found.requiredContext ? found.options : found)}\n${end}`;
    });
  };
  const pages = new Map(docPages().map((page) => [page, withOptions(page)]));
  return pages.set(FUNCTIONS_PAGE, functionsPage(exported.builtInFunctions()));
}

import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig, type ExtractorMessage } from '@microsoft/api-extractor';
import { ROOT, workspacePackages } from '../../../scripts/workspace.mjs';

/** What these export is only for Freshet's other packages. */
const INTERNAL_PACKAGES = ['columnar', 'functions', 'planner', 'runtime', 'sql', 'thrift'];
/** Members through which the Table API's classes reach the session. Users cannot make one. */
const SESSION_MEMBER = /^ +(?:protected |readonly ).*: (?:ApiContext|CatalogEditor)\)?;\n/gm;

export interface Entry {
  readonly name: string;
  readonly directory: string;
  readonly types: string;
  readonly code: string;
}

export function publicEntries(): Entry[] {
  return workspacePackages()
    .filter(({ folder }) => !INTERNAL_PACKAGES.includes(folder))
    .flatMap(({ folder, directory, manifest }) =>
      Object.entries<any>(manifest.exports)
        .filter(([path, target]) => target.types && !path.startsWith('./internal'))
        .map(([path, target]) => ({
          name: folder + path.slice(1).replaceAll('/', '-'),
          directory,
          types: join(directory, target.types),
          code: join(directory, target.default),
        })),
    );
}

function configFor({ name, directory, types }: Entry, folder: string): ExtractorConfig {
  const typeRoots = [join(ROOT, 'node_modules/@types')];
  const compilerOptions = { lib: ['ES2023'], module: 'NodeNext', skipLibCheck: true, types: ['node'], typeRoots };
  const silent = { default: { logLevel: 'none', addToApiReportFile: false } } as any;
  return ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(directory, 'package.json'),
    configObject: {
      projectFolder: directory,
      mainEntryPointFilePath: types,
      // The types of a job's progress and outcome are declared there.
      bundledPackages: ['@freshet/runtime'],
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [types] } },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: folder,
        reportTempFolder: join(folder, 'new'),
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
  });
}

/** The exports, and the other declarations that they name. Comments and imports are left out: they are no API. */
function reachableDeclarations(report: string): string {
  const code = report.slice(report.indexOf('```ts\n') + '```ts\n'.length, report.lastIndexOf('```'));
  const declarations = code
    .replace(/^(?: *\/\/.*|import .*|)\n/gm, '')
    .replace(SESSION_MEMBER, '')
    .split(/^(?=\w)/m);
  const nameOf = (text: string) => /^(?:(?:abstract|declare) )*\w+ ([\w$]+)/.exec(text)?.[1];
  const reached = new Set(declarations.filter((text) => text.startsWith('export ')));
  for (const text of reached) {
    const words = new Set(text.match(/[\w$]+/g));
    for (const other of declarations) if (words.has(nameOf(other)!)) reached.add(other);
  }
  return declarations.filter((text) => reached.has(text)).join('');
}

/** What API Extractor finds in each entry of the built packages, by the entry's name. */
export function declarationReports(entries: readonly Entry[]): Map<string, string> {
  const folder = mkdtempSync(join(tmpdir(), 'freshet-api-'));
  const messageCallback = (message: ExtractorMessage): void => {
    if (message.logLevel === 'error') throw new Error(message.formatMessageWithLocation(ROOT));
    message.handled = true;
  };
  try {
    const configs = entries.map((entry) => configFor(entry, folder));
    const compilerState = CompilerState.create(configs[0], { additionalEntryPoints: entries.map((it) => it.types) });
    for (const config of configs) Extractor.invoke(config, { compilerState, localBuild: true, messageCallback });
    const read = (name: string) => readFileSync(join(folder, `${name}.api.md`), 'utf8');
    return new Map(entries.map(({ name }) => [name, reachableDeclarations(read(name))]));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

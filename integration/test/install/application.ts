import { execFile, spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

/** Objects are written as JSON. */
export function writeFiles(folder: string, files: Record<string, string | object>): void {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
}

export function link(target: string, path: string): void {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path, 'junction');
}

export interface Finished {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export function node(cwd: string, args: readonly string[], input?: string): Finished {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd,
    input,
    encoding: 'utf8',
    timeout: 120_000,
  });
  return { status, stdout, stderr };
}

/** Runs npm as a user would, without the repository's tools on the path. */
export async function npm(cwd: string, args: readonly string[]): Promise<void> {
  const folders = process.env.PATH!.split(delimiter).filter((folder) => !folder.startsWith(ROOT));
  const env = { ...process.env, PATH: folders.join(delimiter) };
  await promisify(execFile)('npm', [...args, '--no-audit', '--no-fund'], { cwd, env });
}

/** The compiler's complaints about these files, under a user's strict settings. Empty when it has none. */
export function typeErrors(folder: string, files: readonly string[], options = {}): string {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: 'NodeNext',
    target: 'ES2023',
    types: ['node'],
    typeRoots: [join(ROOT, 'node_modules/@types')],
    ...options,
  };
  writeFiles(folder, { 'tsconfig.json': { compilerOptions, files } });
  const { status, stdout, stderr } = node(folder, [join(ROOT, 'node_modules/typescript/bin/tsc')]);
  return status === 0 ? '' : `tsc failed:\n${stdout}${stderr}`;
}

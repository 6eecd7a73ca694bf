import { existsSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { didYouMean, messageOf } from '@freshet/core/internal';

export class UsageError extends Error {
  constructor(
    message: string,
    /** Whether `--help` says how to put it right. */
    readonly isAboutArguments = true,
  ) {
    super(message);
  }
}

const DEFAULTS_FILE = 'conf/sql-client-defaults.yaml';
const OUTPUTS = ['table', 'csv', 'jsonl', 'events'] as const;
export type OutputFormat = (typeof OUTPUTS)[number];

export interface SessionArguments {
  readonly settings: readonly (readonly [string, string])[];
  /** The later beats the earlier. */
  readonly environmentFiles: readonly string[];
  readonly plugins: readonly string[];
  readonly libraries: readonly string[];
}

const [TEXT, TEXTS, SWITCH] = [{ type: 'string' }, { type: 'string', multiple: true }, { type: 'boolean' }] as const;

const SESSION_FLAGS = {
  mode: TEXT,
  set: TEXTS,
  defaults: { ...TEXT, short: 'd' },
  environment: { ...TEXTS, short: 'e' },
  plugin: TEXTS,
  library: { ...TEXTS, short: 'l' },
} as const;
const SCRIPT_FLAGS = { output: TEXT, 'keep-going': SWITCH } as const;
const SERVER_FLAGS = { 'state-dir': TEXT, 'token-file': TEXT } as const;

export const COMMANDS = {
  run: { ...SESSION_FLAGS, ...SCRIPT_FLAGS },
  compile: { ...SESSION_FLAGS, target: TEXT },
  shell: { ...SESSION_FLAGS, ...SCRIPT_FLAGS, ...SERVER_FLAGS, server: TEXT, session: { ...TEXT, short: 's' } },
  serve: {
    ...SESSION_FLAGS,
    ...SERVER_FLAGS,
    host: TEXT,
    port: TEXT,
    'allow-host': TEXTS,
    'allow-modules': TEXTS,
    'allow-env': TEXTS,
    'max-sessions': TEXT,
    'max-jobs': TEXT,
  },
  jobs: { ...SERVER_FLAGS, server: TEXT, savepoint: SWITCH, output: TEXT },
} as const;

const OPTIONS = {
  ...COMMANDS.compile,
  ...COMMANDS.shell,
  ...COMMANDS.serve,
  ...COMMANDS.jobs,
  help: { ...SWITCH, short: 'h' },
  version: SWITCH,
} as const;

export type Flags = ReturnType<typeof parse>['values'];

export interface Invocation {
  readonly command: keyof typeof COMMANDS | 'help' | 'version';
  /** The words after the command. */
  readonly operands: readonly string[];
  readonly flags: Flags;
}

export function oneOf<T extends string>(what: string, value: string, choices: readonly T[]): T {
  const found = choices.find((choice) => choice === value);
  if (found) return found;
  throw new UsageError(`${what} takes ${choices.join(', ')}, and not '${value}'.${didYouMean(value, choices)}`);
}

function parse(args: readonly string[]) {
  try {
    return parseArgs({ args: [...args], options: OPTIONS, allowPositionals: true });
  } catch (error) {
    const unknown = /^Unknown option '(.*?)'/.exec(messageOf(error))?.[1];
    if (unknown === '--jar' || unknown === '-j')
      throw new UsageError('Freshet loads JavaScript modules where Flink loads jars. Use --plugin.');
    const flags = Object.keys(OPTIONS).map((name) => `--${name}`);
    throw new UsageError(unknown ? `Unknown option '${unknown}'.${didYouMean(unknown, flags)}` : messageOf(error));
  }
}

export function readArguments(args: readonly string[]): Invocation {
  const { values: flags, positionals } = parse(args);
  const [word = 'shell', ...operands] = positionals;
  if (flags.help || flags.version) return { command: flags.help ? 'help' : 'version', operands, flags };
  const names = Object.keys(COMMANDS) as (keyof typeof COMMANDS)[];
  const command = names.find((name) => name === word);
  if (!command)
    throw new UsageError(
      `Unknown command '${word}'.${word.endsWith('.sql') ? ` Try: freshet run ${word}` : didYouMean(word, names)}`,
    );
  const foreign = Object.keys(flags).find((flag) => !(flag in COMMANDS[command]));
  if (foreign) throw new UsageError(`--${foreign} is not an option of ${command}.`);
  if ((command === 'run' || command === 'compile') && operands.length !== 1)
    throw new UsageError(`${command} takes one SQL file, or - for standard input.`);
  if ((command === 'shell' || command === 'serve') && operands.length > 0)
    throw new UsageError(`${command} takes only options, and not '${operands[0]}'.`);
  return { command, operands, flags };
}

export function outputFormat({ output = 'table' }: Flags): OutputFormat {
  return oneOf('--output', output, OUTPUTS);
}

export function sessionArguments(flags: Flags): SessionArguments {
  const settings = (flags.set ?? []).map((pair): [string, string] => {
    const at = pair.indexOf('=');
    if (at < 1) throw new UsageError(`--set takes key=value, and not '${pair}'.`);
    return [pair.slice(0, at).trim(), pair.slice(at + 1)];
  });
  if (flags.mode !== undefined)
    settings.push(['execution.runtime-mode', oneOf('--mode', flags.mode, ['batch', 'streaming'])]);
  const defaults = flags.defaults ?? (existsSync(DEFAULTS_FILE) ? DEFAULTS_FILE : []);
  const environmentFiles = [defaults, flags.environment ?? []].flat();
  return { settings, environmentFiles, plugins: flags.plugin ?? [], libraries: flags.library ?? [] };
}

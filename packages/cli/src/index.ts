import { readFileSync } from 'node:fs';
import { isFreshetError } from '@freshet/core';
import { messageOf } from '@freshet/core/internal';
import { outputFormat, readArguments, type SessionArguments, sessionArguments, UsageError } from './arguments.js';
import { collectAloneWhenCoresAreFull } from './collector.js';
import { createSession } from './create-session.js';
import { ScriptRunner, type ScriptSession } from './run-script.js';
import { Terminal } from './terminal.js';
import { USAGE } from './usage.js';

interface Runner {
  /** Gives whether it succeeded. */
  run(): Promise<boolean>;
  /** Whoever read standard output has gone. */
  abandon?(): Promise<void>;
}

/** All but `run` is loaded only when it is asked for, to keep the start short. */
async function runnerFor(args: readonly string[], terminal: Terminal): Promise<Runner> {
  const { command, operands, flags } = readArguments(args);
  const printing = (text: string): Runner => ({ run: () => terminal.write(text).then(() => true) });
  switch (command) {
    case 'help':
      return printing(USAGE);
    case 'version':
      return printing(`${version()}\n`);
    case 'run': {
      const script = { file: operands[0], output: outputFormat(flags), keepGoing: flags['keep-going'] ?? false };
      return new ScriptRunner(script, await scriptSession(sessionArguments(flags), terminal), terminal);
    }
    case 'compile':
      return { run: async () => (await import('./internal.js')).compile(operands[0], flags, terminal) };
    case 'shell':
      return (await import('./internal.js')).Shell.open(flags, version(), terminal);
    case 'serve':
      return { run: async () => (await import('./internal.js')).serve(flags, terminal) };
    case 'jobs':
      return { run: async () => (await import('./internal.js')).jobs(operands, flags, terminal) };
  }
}

async function scriptSession(args: SessionArguments, terminal: Terminal): Promise<ScriptSession> {
  if (args.environmentFiles.length + args.plugins.length + args.libraries.length > 0)
    return (await import('./internal.js')).openSession(args, terminal);
  const session = createSession((message) => terminal.say(`Warning: ${message}`));
  try {
    for (const [key, value] of args.settings) session.config.set(key, value);
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
  return { session };
}

function version(): string {
  return JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')).version;
}

async function run(args: readonly string[], terminal: Terminal): Promise<number> {
  const runner = await runnerFor(args, terminal);
  return new Promise((resolve, reject) => {
    let outputFailed = false;
    process.stdout.on('error', (error: NodeJS.ErrnoException) => {
      outputFailed = true;
      // A reader such as `head` has had enough, which is no failure.
      if (error.code === 'EPIPE') terminal.silence();
      else terminal.say(`Error: Cannot write the results: ${error.message}`);
      Promise.resolve(runner.abandon?.()).then(() => resolve(error.code === 'EPIPE' ? 0 : 1));
    });
    runner.run().then(
      (succeeded) => outputFailed || resolve(succeeded ? 0 : 1),
      (error) => outputFailed || reject(error),
    );
  });
}

/** Runs the `freshet` command, and ends the process. */
export async function main(args: readonly string[]): Promise<void> {
  collectAloneWhenCoresAreFull();
  const terminal = new Terminal();
  const status = await run(args, terminal).catch((error) => {
    const isUsage = error instanceof UsageError;
    if (!isUsage && !isFreshetError(error)) throw error;
    terminal.say(`Error: ${error.message}${isUsage && error.isAboutArguments ? "\nSee 'freshet --help'." : ''}`);
    return isUsage ? 2 : 1;
  });
  // A plugin may have left a handle open, so the process is ended, but not before its output is out.
  await Promise.all(
    [process.stdout, process.stderr].map((stream) => new Promise((resolve) => stream.write('', resolve))),
  );
  process.exit(status);
}

import { parseArgs } from 'node:util';

/** A mistake on the command line, which is shown without a stack. */
export class UsageError extends Error {}

/** Reads a benchmark's arguments. Each flag takes the type of its default: a positive number, text or a switch. */
export function readArguments(args, defaults) {
  const typeOf = (value) => (typeof value === 'boolean' ? 'boolean' : 'string');
  const options = Object.fromEntries(Object.entries(defaults).map(([name, value]) => [name, { type: typeOf(value) }]));
  let parsed;
  try {
    parsed = parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    const flags = Object.keys(defaults).map((name) => `--${name}`);
    throw new UsageError(`${error.message.split('. ')[0]}. The flags are: ${flags.join(', ')}.`);
  }
  const values = Object.entries(parsed.values).map(([name, value]) => {
    if (typeof defaults[name] !== 'number') return [name, value];
    if (!(Number(value) > 0)) throw new UsageError(`--${name} is '${value}', but must be a positive number.`);
    return [name, Number(value)];
  });
  return { ...defaults, ...Object.fromEntries(values), names: parsed.positionals };
}

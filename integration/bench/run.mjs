// pnpm bench [NAME [ARGUMENT…]]…. Each benchmark checks its results against its peer's before it reports a time.
import { UsageError } from './arguments.mjs';
import { describeMachine } from './measure.mjs';

const USUAL = ['files', 'tpch', 'scaling', 'nexmark'];
const ALL = [
  ...USUAL,
  'startup',
  'checkpoints',
  'beyond-memory',
  'servers',
  'hot-keys',
  'responsiveness',
  'columnar',
  'elasticsearch',
  'cassandra',
  'hbase',
];
const WITH_ARGUMENTS = ['tpch', 'scaling', 'nexmark'];

/** Each benchmark that is named, with the words that follow its name. */
function readRuns(words) {
  const runs = [];
  for (const word of words.filter((it) => it !== '--')) {
    if (ALL.includes(word)) runs.push({ name: word, args: [] });
    else if (WITH_ARGUMENTS.includes(runs.at(-1)?.name)) runs.at(-1).args.push(word);
    else throw new UsageError(`There is no benchmark '${word}'. There are: ${ALL.join(', ')}.`);
  }
  return runs.length > 0 ? runs : USUAL.map((name) => ({ name, args: [] }));
}

try {
  const runs = readRuns(process.argv.slice(2));
  console.log(describeMachine());
  for (const { name, args } of runs) await (await import(`./${name}.mjs`)).default(args);
} catch (error) {
  if (!(error instanceof UsageError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}

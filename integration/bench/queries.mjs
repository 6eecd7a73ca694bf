import { readFileSync } from 'node:fs';
import { UsageError } from './arguments.mjs';

/** The queries of a file by name. Each follows a line such as `-- q1: what it asks`. */
export function readQueries(url) {
  return new Map([...readFileSync(url, 'utf8').matchAll(/^-- (q\d+):.*\n([^;]+);/gm)].map((match) => match.slice(1)));
}

/** The names that were asked for, or all. */
export function chooseQueries(queries, asked) {
  const unknown = asked.find((name) => !queries.has(name));
  if (unknown) throw new UsageError(`There is no query '${unknown}'. There are: ${[...queries.keys()].join(', ')}.`);
  return asked.length > 0 ? asked : [...queries.keys()];
}

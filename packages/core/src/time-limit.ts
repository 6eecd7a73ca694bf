import type { Context, Script } from 'node:vm';
import { DataError } from './errors/errors.js';
import { quoteData } from './errors/wording.js';

export const TIME_LIMIT_SECONDS = 2;

/** The steps that a match may take without a watch on it: some tens of milliseconds at the very worst. */
const BUDGET = 2e7;
const ATOM = /\\[pP]\{[^}]*\}|\\.|\[(?:\\.|[^\]\\])*\]|\{\d+,?\d*\}\??|[*+?]\??|\((?:\?[:=!]|\?<[=!]|\?<\w+>)?|./gs;
const REPEAT = /^[*+]|^\{\d/;
const SEPARATOR = /^(\\[^\w]|[-_,;:/@ =])$/;

let timer: { readonly script: Script; readonly context: Context } | undefined;

/** Only a script's time limit can interrupt a running match. Starting its watch costs about 0.1 ms. */
export function withinTimeLimit<T>(work: () => T, giveUp: () => Error, seconds = TIME_LIMIT_SECONDS): T {
  if (!timer) {
    const vm = process.getBuiltinModule('node:vm');
    timer = { script: new vm.Script('work()'), context: vm.createContext({}) };
  }
  timer.context.work = work;
  try {
    return timer.script.runInContext(timer.context, { timeout: Math.round(seconds * 1000) });
  } catch (error) {
    const timedOut = (error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
    throw timedOut || error instanceof RangeError ? giveUp() : error;
  } finally {
    timer.context.work = undefined;
  }
}

/** As in `(\.[a-z]+)*`: a character that nothing else in the group takes marks each round, so none is tried two ways. */
function isSeparated(body: readonly string[], flags: string): boolean {
  const isVaried = (atom = ''): boolean => REPEAT.test(atom) || atom[0] === '?';
  if (body.filter(isVaried).length > 1 || body.some((atom) => /^[(|]|^\\[\dkuxc]/.test(atom))) return false;
  return body.some((separator, at) => {
    if (!SEPARATOR.test(separator) || isVaried(body[at + 1])) return false;
    const takesIt = (atom: string): boolean => new RegExp(atom, flags).test(separator.slice(-1));
    return !body.some((atom, i) => i !== at && !isVaried(atom) && takesIt(atom));
  });
}

/** The longest text on which backtracking is sure to finish quickly. The bound is coarse, and errs on the safe side. */
function longestSafeText(source: string, flags: string): number {
  const atoms: string[] = source.match(ATOM) ?? [];
  const openings: number[] = [];
  let [degree, choices] = [atoms[0] === '^' ? 0 : 1, 1];
  for (const [at, atom] of atoms.entries()) {
    if (atom[0] === '(') openings.push(at);
    else if (atom === ')') {
      const body = atoms.slice((openings.pop() ?? 0) + 1, at);
      if (REPEAT.test(atoms[at + 1] ?? '') && !isSeparated(body, flags)) return -1;
    } else if (atom === '|' || atom[0] === '?') choices *= 2;
    else if (/^[*+]|^\{\d+,|^\\[1-9k]/.test(atom)) degree++;
  }
  return choices > BUDGET ? -1 : (BUDGET / choices) ** (1 / Math.max(1, degree));
}

/** For the JavaScript patterns of options and schemas. Its `test` cannot hang a job. */
export class TimeLimitedRegExp extends RegExp {
  private readonly longestSafe = longestSafeText(this.source, this.flags);
  /** Names of topics and tables come again and again. */
  private readonly known = new Map<string, boolean>();

  override test(text: string): boolean {
    if (text.length <= this.longestSafe) return super.test(text);
    const giveUp = (): DataError =>
      new DataError(
        `Gave up matching ${quoteData(this.source)} against ${quoteData(text)} after ${TIME_LIMIT_SECONDS} seconds. ` +
          'Remove nested repeats from the pattern.',
      );
    const matches = this.known.get(text) ?? withinTimeLimit(() => super.test(text), giveUp);
    if (this.known.size < 1000 && text.length < 256) this.known.set(text, matches);
    return matches;
  }
}

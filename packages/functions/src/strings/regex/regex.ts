import { DataError } from '@freshet/core';
import { quoteData, TIME_LIMIT_SECONDS } from '@freshet/core/internal';
import type { Expr } from '../../framework/expr.js';
import { type Prepare, preparedConstant } from '../pattern-argument.js';
import { longestSafeText } from './backtracking-cost.js';
import { type Engine, type GiveUp, linearEngine, type Match, nativeEngine, timeLimitedEngine } from './engines.js';
import { parseRegex } from './parse-regex.js';
import { InvalidRegex, type RegexSyntax, UnsupportedRegex } from './syntax.js';
import { RegexWriter } from './write-regex.js';

const LINE_BREAKS = '\n\r\x85\u2028\u2029';

/**
 * A Java pattern that cannot hang a job. JavaScript's engine, which is the fastest, gets the texts that are too short
 * for it to backtrack for long. Longer ones go to RE2, or if the pattern is beyond RE2, run under a time limit.
 */
export class Regex {
  readonly groups: number;
  /** Whether some text may run under the time limit. */
  readonly mayTimeOut: boolean;
  private readonly longestSafe: number;
  private readonly native: Engine;
  private readonly limited: Engine;
  private readonly writer = new RegexWriter('native');
  private linear: Engine | undefined;

  constructor(
    private readonly syntax: RegexSyntax,
    private readonly giveUp: GiveUp,
  ) {
    const source = this.writer.write(syntax.root);
    this.groups = syntax.groups;
    this.mayTimeOut = !this.writer.expressible || this.writer.mindsLastBreak;
    this.longestSafe = syntax.foldsReferences ? -1 : longestSafeText(syntax.root);
    this.native = nativeEngine(source, syntax.foldsReferences ? 'i' : '', this.writer.groupNumbers);
    this.limited = timeLimitedEngine(this.native, giveUp, () => TIME_LIMIT_SECONDS);
  }

  test(text: string): boolean {
    return this.engineFor(text).test(text);
  }

  first(text: string): Match | null {
    return this.engineFor(text).first(text);
  }

  all(text: string): readonly Match[] {
    return this.engineFor(text).all(text);
  }

  private engineFor(text: string): Engine {
    if (text.length <= this.longestSafe) return this.native;
    const { expressible, mindsLastBreak } = this.writer;
    if (!expressible || (mindsLastBreak && LINE_BREAKS.includes(text.slice(-1)))) return this.limited;
    this.linear ??= this.createLinear() ?? this.limited;
    return this.linear;
  }

  private createLinear(): Engine | undefined {
    return linearEngine(new RegexWriter('linear').write(this.syntax.root), (text, seconds) => {
      // It was stopped at any point in its work.
      this.linear = undefined;
      return this.giveUp(text, seconds);
    });
  }
}

/** Null if the pattern is invalid. `shown` is the pattern as the user wrote it. */
export function compileRegex(name: string, pattern: string, shown = pattern): Regex | null {
  const giveUp: GiveUp = (text, seconds) =>
    new DataError(
      `${name} gave up matching ${quoteData(shown)} against ${quoteData(text)}, for which it has ${seconds} seconds. ` +
        'Remove nested repeats from the pattern, or its look-arounds and back references.',
    );
  try {
    return new Regex(parseRegex(pattern), giveUp);
  } catch (error) {
    if (error instanceof InvalidRegex) return null;
    if (!(error instanceof UnsupportedRegex || error instanceof SyntaxError)) throw error;
    const problem = error instanceof UnsupportedRegex ? `${error.message} is not supported` : 'it is too large';
    throw new DataError(`${name} cannot use the pattern ${quoteData(shown)}: ${problem}. Write it another way.`);
  }
}

export function regexMayFail(pattern: Expr, prepare: Prepare<Regex | null>): boolean {
  const regex = preparedConstant(pattern, prepare);
  return regex === undefined || (regex?.mayTimeOut ?? false);
}

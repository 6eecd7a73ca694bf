import { createRequire } from 'node:module';
import { TIME_LIMIT_SECONDS, withinTimeLimit } from '@freshet/core/internal';
import type { RE2JS } from 're2js';
import { checkPartCount } from '../text-types.js';

/** The text of the whole match and of each group, and where the match starts, in UTF-16 units. */
export interface Match extends ReadonlyArray<string | null | undefined> {
  readonly index: number;
}

export interface Engine {
  test(text: string): boolean;
  first(text: string): Match | null;
  all(text: string): readonly Match[];
}

export function nativeEngine(source: string, flags: string, groupNumbers: readonly number[]): Engine {
  const once = new RegExp(source, `u${flags}`);
  const repeatedly = new RegExp(source, `gu${flags}`);
  const shifted = groupNumbers.some((number, group) => number !== group);
  const renumber = (match: RegExpExecArray): Match =>
    shifted
      ? Object.assign(
          groupNumbers.map((number) => match[number]),
          { index: match.index },
        )
      : match;
  return {
    test: (text) => once.test(text),
    first(text) {
      const match = once.exec(text);
      return match && renumber(match);
    },
    all(text) {
      const matches: Match[] = [];
      repeatedly.lastIndex = 0;
      for (let match = repeatedly.exec(text); match; match = repeatedly.exec(text)) {
        matches.push(renumber(match));
        if (match[0] === '') repeatedly.lastIndex += (text.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1;
      }
      return matches;
    },
  };
}

let re2: typeof import('re2js') | undefined;

/** The steps that RE2 may take without a watch: about a second at the very worst. */
const LINEAR_BUDGET = 1e8;

/** Undefined if RE2 finds the pattern too large. */
export function linearEngine(source: string, giveUp: GiveUp): Engine | undefined {
  re2 ??= createRequire(import.meta.url)('re2js') as typeof import('re2js');
  let pattern: RE2JS;
  try {
    pattern = re2.RE2JS.compile(source);
  } catch (error) {
    if (error instanceof re2.RE2JSException) return undefined;
    throw error;
  }
  const find = (text: string, most: number): Match[] => {
    const matches: Match[] = [];
    const matcher = pattern.matcher(text);
    while (matches.length < most && matcher.find()) {
      const groups = Array.from({ length: pattern.groupCount() + 1 }, (_, group) => matcher.group(group));
      matches.push(Object.assign(groups, { index: matcher.start() }));
      checkPartCount('A regular expression', matches.length);
    }
    return matches;
  };
  const engine: Engine = {
    test: (text) => pattern.test(text),
    first: (text) => find(text, 1)[0] ?? null,
    all: (text) => find(text, Number.POSITIVE_INFINITY),
  };
  // One search is linear, but each search of many may read to the end of the text, and the pattern may be huge.
  const size = pattern.programSize();
  const isQuick = ({ length }: string): boolean => length * (length + size) <= LINEAR_BUDGET;
  return timeLimitedEngine(engine, giveUp, (text) => (isQuick(text) ? 0 : linearSeconds(text)));
}

/** Work that grows with the text, but no faster, has a second more for each of so many characters. */
const CHARACTERS_PER_SECOND = 50_000;

export type GiveUp = (text: string, seconds: number) => Error;

export function linearSeconds(text: string): number {
  return TIME_LIMIT_SECONDS + Math.floor(text.length / CHARACTERS_PER_SECOND);
}

/** A text for which `secondsFor` gives 0 is matched without a watch. */
export function timeLimitedEngine(engine: Engine, giveUp: GiveUp, secondsFor: (text: string) => number): Engine {
  const limited =
    <T>(run: (text: string) => T) =>
    (text: string): T => {
      const seconds = secondsFor(text);
      if (seconds === 0) return run(text);
      return withinTimeLimit(
        () => run(text),
        () => giveUp(text, seconds),
        seconds,
      );
    };
  return { test: limited(engine.test), first: limited(engine.first), all: limited(engine.all) };
}

import { DataError } from '@freshet/core';
import { quoteData, withinTimeLimit } from '@freshet/core/internal';
import type { Expr } from '../framework/expr.js';
import type { FunctionDescription, ScalarFunction } from '../framework/scalar-function.js';
import { optional, Param, signature } from '../framework/signature.js';
import { attempt, cached, checkWhilePlanning, constantText, preparedCode } from './pattern-argument.js';
import { linearSeconds } from './regex/engines.js';
import { compileRegex } from './regex/regex.js';
import { TRUTH } from './text-types.js';

/** Of a LIKE pattern with `_`, between two `%`. V8 compiles little more. */
const LONGEST_PIECE = 10_000;
/** The comparisons that a match may make without a watch on it. */
const BUDGET = 1e9;

interface Matcher {
  test(text: string): boolean;
  readonly mayTimeOut?: boolean;
}

/** A character of a pattern, and whether the escape character came before it. */
interface PatternCharacter {
  readonly text: string;
  readonly escaped: boolean;
}

function readPattern(name: string, pattern: string, marker: string | undefined, special: string): PatternCharacter[] {
  if (marker !== undefined && [...marker].length !== 1) {
    throw new DataError(`The ESCAPE of ${name} must be one character, not ${quoteData(marker)}.`);
  }
  const characters: PatternCharacter[] = [];
  for (let [given, i] = [[...pattern], 0]; i < given.length; i++) {
    const escaped = given[i] === marker;
    const text: string | undefined = given[escaped ? ++i : i];
    if (text === undefined || (escaped && text !== marker && !special.includes(text))) {
      const followers = [...special, marker].join(' ');
      throw new DataError(
        `In the ${name} pattern ${quoteData(pattern)}, the escape character must come before one of ${followers}.`,
      );
    }
    characters.push({ text, escaped });
  }
  return characters;
}

function hexOf({ text }: PatternCharacter): string {
  return (text.codePointAt(0) ?? 0).toString(16);
}

function isSpecial({ text, escaped }: PatternCharacter, special: string): boolean {
  return !escaped && special.includes(text);
}

function plainMatcher(pieces: readonly string[]): Matcher {
  const [head, tail, middle] = [pieces[0], pieces[pieces.length - 1], pieces.slice(1, -1)];
  if (pieces.length === 1) return { test: (text) => text === head };
  if (pieces.length === 2 && tail === '') return { test: (text) => text.startsWith(head) };
  if (pieces.length === 3 && head === '' && tail === '') return { test: (text) => text.includes(middle[0]) };
  return {
    test(text) {
      if (!text.startsWith(head)) return false;
      let at = head.length;
      for (const piece of middle) {
        at = text.indexOf(piece, at);
        if (at < 0) return false;
        at += piece.length;
      }
      return text.length - tail.length >= at && text.endsWith(tail);
    },
  };
}

/** Taking each piece between `%` signs at its first occurrence is never wrong, so nothing is tried twice. */
function likeMatcher(pattern: string, marker: string | undefined): Matcher {
  const pieces: PatternCharacter[][] = [[]];
  for (const character of readPattern('LIKE', pattern, marker, '%_')) {
    if (isSpecial(character, '%')) pieces.push([]);
    else pieces[pieces.length - 1].push(character);
  }
  if (!pieces.flat().some((character) => isSpecial(character, '_'))) {
    return plainMatcher(pieces.map((piece) => piece.map(({ text }) => text).join('')));
  }
  if (pieces.some(({ length }) => length > LONGEST_PIECE)) {
    throw new DataError(
      `The LIKE pattern ${quoteData(pattern)} has _ and over 10,000 characters without %. Shorten it.`,
    );
  }
  const searches = pieces.map((piece, i) => {
    const source = piece.map((character) => (isSpecial(character, '_') ? '.' : `\\u{${hexOf(character)}}`)).join('');
    return new RegExp(i === pieces.length - 1 ? `${source}$` : source, i === 0 ? 'suy' : 'sug');
  });
  const test = (text: string): boolean => {
    let at = 0;
    for (const search of searches) {
      search.lastIndex = at;
      if (!search.test(text)) return false;
      at = search.lastIndex;
    }
    return true;
  };
  const watched = (text: string): boolean => {
    const seconds = linearSeconds(text);
    const reason = `LIKE gave up matching ${quoteData(pattern)} against ${quoteData(text)} after ${seconds} seconds.`;
    return withinTimeLimit(
      () => test(text),
      () => new DataError(`${reason} Shorten the pattern.`),
      seconds,
    );
  };
  return { test: (text) => (text.length * pattern.length <= BUDGET ? test(text) : watched(text)) };
}

const SIMILAR_CLASSES: Readonly<Record<string, string>> = {
  ALPHA: '\\p{Alpha}',
  UPPER: '\\p{Upper}',
  LOWER: '\\p{Lower}',
  DIGIT: '\\d',
  ALNUM: '\\p{Alnum}',
  SPACE: ' ',
  WHITESPACE: '\\s',
};

function similarMatcher(pattern: string, marker: string | undefined): Matcher {
  let depth = 0;
  const translated = readPattern('SIMILAR TO', pattern, marker, '[]()|^-+*_%?{}.').map((character) => {
    if (character.escaped || isSpecial(character, '\\$&')) return `\\x{${hexOf(character)}}`;
    if (isSpecial(character, '[]')) depth = Math.max(0, depth + (character.text === '[' ? 1 : -1));
    if (depth > 0 || !isSpecial(character, '%_')) return character.text;
    return character.text === '%' ? '(?:.*)' : '.';
  });
  const source = translated
    .join('')
    .replace(/\[:([a-z]+):\]/gi, (whole, name) => SIMILAR_CLASSES[name.toUpperCase()] ?? whole);
  // Alone first, because a stray bracket could pair up with those put round it.
  const regex =
    compileRegex('SIMILAR TO', source, pattern) && compileRegex('SIMILAR TO', `\\A(?s:${source})\\z`, pattern);
  if (regex) return regex;
  throw new DataError(`The SIMILAR TO pattern ${quoteData(pattern)} is not valid. Check its brackets and repeats.`);
}

function predicate(description: FunctionDescription, compile: typeof likeMatcher): ScalarFunction {
  const rule = signature([Param.string, Param.string, optional(Param.string)], TRUTH);
  const ifConstant = ([, pattern, marker]: readonly Expr[]): Matcher | undefined => {
    const text = constantText(pattern);
    if (text === undefined || (marker && constantText(marker) === undefined)) return undefined;
    return compile(text, constantText(marker));
  };
  return {
    ...description,
    resolve(args) {
      const resolution = rule(args);
      if (resolution) checkWhilePlanning(() => ifConstant(args));
      return resolution;
    },
    code([text, pattern, marker], { args }, compiler) {
      const fixed = constantText(args[2]);
      if (args.length === 2 || fixed !== undefined) {
        return `${preparedCode(args[1], pattern, compiler, (source) => compile(source, fixed))}.test(${text})`;
      }
      const matchers = cached((given) => cached((source) => compile(source, given)));
      return `${compiler.bind(matchers)}(${marker})(${pattern}).test(${text})`;
    },
    canFail({ args }) {
      if (compile === likeMatcher && args.length === 2) return false;
      const matcher = attempt(() => ifConstant(args));
      return matcher === undefined || matcher instanceof DataError || matcher.mayTimeOut === true;
    },
  };
}

export const likeFunctions: readonly ScalarFunction[] = [
  predicate(
    {
      name: 'LIKE',
      signatures: ['text [NOT] LIKE pattern [ESCAPE character]'],
      doc: 'Whether the whole text fits the pattern, in which `%` is any text and `_` any character. There is no default escape.',
      examples: [{ sql: "'15% off' LIKE '__!%%' ESCAPE '!'", result: 'TRUE' }],
    },
    likeMatcher,
  ),
  predicate(
    {
      name: 'SIMILAR TO',
      signatures: ['text [NOT] SIMILAR TO pattern [ESCAPE character]'],
      doc: 'As LIKE, with the alternatives, repeats and classes of a regular expression.',
      examples: [{ sql: "'ab12' SIMILAR TO '(a|b)+[[:DIGIT:]]{2}'", result: 'TRUE' }],
    },
    similarMatcher,
  ),
];

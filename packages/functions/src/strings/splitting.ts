import { DataError, DataTypes } from '@freshet/core';
import { quoteData } from '@freshet/core/internal';
import { literal } from '../framework/expr.js';
import type { ScalarFunction } from '../framework/scalar-function.js';
import { calling, either, overloads, Param, signature } from '../framework/signature.js';
import { checking, type Prepare, preparedCode } from './pattern-argument.js';
import { compileRegex, type Regex, regexMayFail } from './regex/regex.js';
import { splitIndex } from './split-index.js';
import { checkPartCount, MOST_PARTS, TEXT_OR_NULL } from './text-types.js';

function split(text: string, separator: string): string[] {
  const byCharacter = text === '' || separator === '';
  if (byCharacter) checkPartCount('SPLIT', text.length);
  const parts = byCharacter ? [...text] : text.split(separator, MOST_PARTS + 1);
  checkPartCount('SPLIT', parts.length);
  return parts;
}

/** As Java splits: an empty match at the start cuts nothing off. */
function splitAt(text: string, separator: Regex): { readonly pieces: string[]; readonly starts: number[] } {
  const [pieces, starts]: [string[], number[]] = [[], [0]];
  for (const match of separator.all(text)) {
    const end = match.index + (match[0] ?? '').length;
    if (end === 0) continue;
    pieces.push(text.slice(starts[pieces.length], match.index));
    starts.push(end);
  }
  pieces.push(text.slice(starts[pieces.length]));
  return { pieces, starts };
}

function strToMap(text: string, betweenPairs: Regex, withinPair: Regex): Map<string, string | null> {
  const pairs = splitAt(text, betweenPairs).pieces;
  while (pairs.at(-1) === '') pairs.pop();
  return new Map(
    pairs.map((pair) => {
      const { pieces, starts } = splitAt(pair, withinPair);
      return [pieces[0], pieces.length > 1 ? pair.slice(starts[1]) : null];
    }),
  );
}

const separatorRegex: Prepare<Regex> = (pattern) => {
  const regex = compileRegex('STR_TO_MAP', pattern);
  if (regex) return regex;
  const advice = 'Put a backslash before a character such as ( or [.';
  throw new DataError(`STR_TO_MAP cannot read the separator ${quoteData(pattern)} as a regular expression. ${advice}`);
};

const TEXT_MAP = DataTypes.MAP(TEXT_OR_NULL, TEXT_OR_NULL).notNull();
const USUAL_SEPARATORS = [',', '='].map((separator) => literal(separator, DataTypes.CHAR(1)));
const withSeparators = signature([Param.string, Param.string, Param.string], TEXT_MAP);

export const splittingFunctions: readonly ScalarFunction[] = [
  {
    name: 'SPLIT',
    signatures: ['SPLIT(text, separator)'],
    doc: 'The parts of the text between separators. An empty separator gives its characters.',
    examples: [{ sql: "SPLIT('a,b,,c', ',')", result: '[a, b, , c]' }],
    resolve: signature([Param.string, Param.string], DataTypes.ARRAY(TEXT_OR_NULL).notNull()),
    code: calling(split),
  },
  {
    name: 'SPLIT_INDEX',
    signatures: ['SPLIT_INDEX(text, separator, index)'],
    doc: "One part of the text, counted from 0, or NULL if there is none. The separator may be a character's code.",
    examples: [{ sql: "SPLIT_INDEX('a/b/c', '/', 1)", result: 'b' }],
    resolve: signature([Param.string, either(Param.string, Param.int), Param.int], TEXT_OR_NULL),
    code: calling(splitIndex),
  },
  {
    name: 'STR_TO_MAP',
    signatures: ['STR_TO_MAP(text [, pair_separator, key_separator])'],
    doc: 'Reads pairs of keys and values. The separators are regular expressions, by default `,` and `=`.',
    examples: [{ sql: "STR_TO_MAP('a=1,b=2')['b']", result: '2' }],
    resolve: overloads(
      (args) => (args.length === 1 ? withSeparators([...args, ...USUAL_SEPARATORS]) : undefined),
      checking(1, separatorRegex, checking(2, separatorRegex, withSeparators)),
    ),
    code(args, call, compiler) {
      const separators = [1, 2].map((i) => preparedCode(call.args[i], args[i], compiler, separatorRegex));
      return `${compiler.bind(strToMap)}(${args[0]}, ${separators.join(', ')})`;
    },
    canFail: ({ args }) => args.slice(1).some((separator) => regexMayFail(separator, separatorRegex)),
  },
];

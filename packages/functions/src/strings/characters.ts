import type { Exact } from '@freshet/core';
import { floorMod } from '@freshet/core/internal';
import type { ScalarFunction } from '../framework/scalar-function.js';
import { calling, Param, signature } from '../framework/signature.js';
import { COUNT, TEXT, TEXT_OR_NULL } from './text-types.js';

const sameText = signature([Param.string], ([text]) => ({ ...text.type, nullable: false }));

function initcap(text: string): string {
  return text.replace(/[A-Za-z0-9]+/g, (word) => word[0].toUpperCase() + word.slice(1).toLowerCase());
}

function replace(text: string, part: string, replacement: string): string {
  if (part === '') return ['', ...text, ''].join(replacement);
  let result = '';
  let copied = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, copied)) {
    result += text.slice(copied, at) + replacement;
    copied = at + part.length;
  }
  return result + text.slice(copied);
}

/** Keeps the table for the latest characters, which are nearly always constant. */
function translator(): (text: string | null, from: string | null, to: string | null) => string | null {
  const table = new Map<string, string>();
  let latest: readonly (string | null)[] = [];
  return (text, from, to) => {
    if (text === null || from === null) return text;
    if (latest[0] !== from || latest[1] !== to) {
      latest = [from, to];
      table.clear();
      const targets = [...(to ?? '')];
      for (const [i, character] of [...from].entries())
        if (!table.has(character)) table.set(character, targets[i] ?? '');
    }
    let result = '';
    for (const character of text) result += table.get(character) ?? character;
    return result;
  };
}

export const characterFunctions: readonly ScalarFunction[] = [
  {
    name: 'UPPER',
    signatures: ['UPPER(text)'],
    doc: 'The text in upper case.',
    examples: [{ sql: "UPPER('straße')", result: 'STRASSE' }],
    resolve: sameText,
    code: ([text]) => `(${text}).toUpperCase()`,
  },
  {
    name: 'LOWER',
    signatures: ['LOWER(text)'],
    doc: 'The text in lower case.',
    examples: [{ sql: "LOWER('ÉTÉ')", result: 'été' }],
    resolve: sameText,
    code: ([text]) => `(${text}).toLowerCase()`,
  },
  {
    name: 'INITCAP',
    signatures: ['INITCAP(text)'],
    doc: 'Starts each word in upper case and puts the rest in lower case. A word is a run of ASCII letters and digits.',
    examples: [{ sql: "INITCAP('the QUICK fox')", result: 'The Quick Fox' }],
    resolve: sameText,
    code: calling(initcap),
  },
  {
    name: 'REVERSE',
    signatures: ['REVERSE(text)'],
    doc: 'The characters in reverse order.',
    examples: [{ sql: "REVERSE('stop')", result: 'pots' }],
    resolve: signature([Param.string], TEXT),
    code: calling((text: string) => [...text].reverse().join('')),
  },
  {
    name: 'REPLACE',
    signatures: ['REPLACE(text, part, replacement)'],
    doc: 'Replaces every occurrence of the part.',
    examples: [{ sql: "REPLACE('1.2.3', '.', '-')", result: '1-2-3' }],
    resolve: signature([Param.string, Param.string, Param.string], TEXT),
    code: calling(replace),
  },
  {
    name: 'TRANSLATE',
    aliases: ['TRANSLATE3'],
    signatures: ['TRANSLATE(text, from, to)'],
    doc: 'Replaces each character of `from` by the one in its place in `to`, or removes it if there is none.',
    examples: [{ sql: "TRANSLATE('a-b_c', '_-', ' ')", result: 'ab c' }],
    handlesNulls: true,
    resolve: signature([Param.string, Param.string, Param.string], ([text]) =>
      text.type.nullable ? TEXT_OR_NULL : TEXT,
    ),
    code: (args, call, compiler) => calling(translator())(args, call, compiler),
  },
  {
    name: 'ASCII',
    signatures: ['ASCII(text)'],
    doc: 'The code point of the first character, or 0 for empty text.',
    examples: [{ sql: "ASCII('abc')", result: '97' }],
    resolve: signature([Param.string], COUNT),
    code: ([text]) => `(${text}).codePointAt(0) ?? 0`,
  },
  {
    name: 'CHR',
    signatures: ['CHR(code)'],
    doc: 'The character whose code is the number modulo 256, or empty text for a negative number.',
    examples: [{ sql: 'CHR(353)', result: 'a' }],
    resolve: signature([Param.integer], TEXT),
    code: calling((code: Exact) => (code < 0 ? '' : String.fromCharCode(floorMod(code, 256)))),
  },
];

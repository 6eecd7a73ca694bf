import { scalarParser } from '../text-codec/parse-scalar.js';
import { type DataType, isNumeric, isTimestamp } from '../types/data-type.js';
import { DateFormat, shortDateFormats, usualDateFormats } from './date-format.js';
import { type Spelling, translationOf } from './spelling.js';

const SUGGESTED_FIRST_YEAR = 1950;
const CURRENCY = /^[-+(]?(\p{Lu}{0,2}\p{Sc}|\p{Lu}{3}(?!\p{L}))|(\p{Sc}|(?<!\p{L})\p{Lu}{3})\)?$/u;
const BOOLEAN_WORDS = ['yes no', 'y n', 't f', '1 0', 'on off', 'ja nein', 'wahr falsch', 'oui non', 'vrai faux'];

/** What the text has around its number. */
export function moneySpelling(text: string): Spelling {
  const [, before, after] = CURRENCY.exec(text) ?? [];
  return { currencySymbol: before ?? after, bracketedNegatives: text.includes('(') };
}

export function shortDateSpellings(): Spelling[] {
  return shortDateFormats().map((dateFormat) => ({ dateFormat, firstYear: SUGGESTED_FIRST_YEAR }));
}

function candidatesFor(type: DataType, text: string): Spelling[] {
  if (isNumeric(type)) {
    const separators: Spelling[] = [
      { decimalSeparator: ',' },
      ...[',', ' ', "'"].map((groupingSeparator): Spelling => ({ groupingSeparator })),
      ...['.', ' '].map((groupingSeparator): Spelling => ({ decimalSeparator: ',', groupingSeparator })),
    ];
    return [{}, ...separators].map((spelling) => ({ ...spelling, ...moneySpelling(text) }));
  }
  if (type.kind === 'DATE' || isTimestamp(type)) {
    const whole = [...usualDateFormats(), new DateFormat('yyyyMMdd')].map((dateFormat) => ({ dateFormat }));
    return [...whole, ...shortDateSpellings()];
  }
  if (type.kind !== 'BOOLEAN') return [];
  return BOOLEAN_WORDS.map((pair) => pair.split(' ')).map(([trueLiteral, falseLiteral]) => ({
    trueLiteral,
    falseLiteral,
  }));
}

/** The options that say a spelling, by their names after the format's. */
export function spellingOptions(spelling: Spelling): [name: string, value: string][] {
  return Object.entries({
    'decimal-separator': spelling.decimalSeparator,
    'grouping-separator': spelling.groupingSeparator,
    'currency-symbol': spelling.currencySymbol,
    'bracketed-negatives': spelling.bracketedNegatives ? 'true' : undefined,
    'date-format': spelling.dateFormat?.pattern,
    'first-year': spelling.firstYear?.toString(),
    'true-literal': spelling.trueLiteral,
    'false-literal': spelling.falseLiteral,
  }).flatMap(([name, value]): [string, string][] => (value === undefined ? [] : [[name, value]]));
}

/** `'a' = 'x' and 'b' = 'y', or 'a' = 'z'` */
export function describeSpellings(spellings: readonly Spelling[], keyPrefix: string): string {
  const setting = ([name, value]: [string, string]): string => `'${keyPrefix}${name}' = '${value.replace("'", "''")}'`;
  return spellings.map((spelling) => spellingOptions(spelling).map(setting).join(' and ')).join(', or ');
}

/** For text that is no value of the type: a sentence with the options that would read it, or nothing. */
export function spellingAdvice(type: DataType, text: string, keyPrefix: string): string {
  const { parse } = scalarParser(type);
  if (parse(text) !== undefined) return '';
  const found = candidatesFor(type, text).filter(
    (spelling) => parse(translationOf(type, spelling)?.read(text) || text) !== undefined,
  );
  // A separator that the text does not have would only be noise.
  const digits = text.replace(/^\D+|\D{1,8}$/g, '');
  const needed = found.filter(({ groupingSeparator, decimalSeparator }, i) => {
    const mark = groupingSeparator ?? decimalSeparator;
    return i === 0 || !mark || digits.includes(mark);
  });
  return needed.length > 0 ? ` To read it as it is written, set ${describeSpellings(needed, keyPrefix)}.` : '';
}

import { ValidationError } from '../errors/errors.js';
import { option } from '../options/option.js';
import type { OptionType } from '../options/option-types.js';
import { DateFormat } from './date-format.js';
import type { Spelling } from './spelling.js';

function matching(name: string, pattern: RegExp, advice: string): OptionType<string> {
  return {
    name,
    parse(text) {
      if (!pattern.test(text)) throw new Error(advice);
      return text;
    },
  };
}

export const groupingType = matching('character', /^[,. ']$/, 'Write a comma, a point, a space or an apostrophe.');
const word = matching('string', /^\S(.*\S)?$/, 'Write a word, without spaces around it.');
const currency = matching('string', /^[^\s\d+\-(),.][^\s\d+\-(),]*$/, "Write a sign or a code, such as '$' or 'EUR'.");
const dateFormat: OptionType<DateFormat> = { name: 'string', parse: (text) => new DateFormat(text) };

/** The options with which a text format reads values that are not written as SQL writes them. */
export function declareSpelling(format: 'csv' | 'json', grouping = groupingType) {
  const keys = <Name extends string>(name: Name): { key: `${typeof format}.${Name}`; aliases: string[] } => ({
    key: `${format}.${name}`,
    aliases: [`format.${name}`],
  });
  return {
    decimalSeparator: option.enum(['.', ','], {
      ...keys('decimal-separator'),
      help: 'What stands before the fraction of a number: a point, if unset.',
    }),
    groupingSeparator: option.custom(grouping, {
      ...keys('grouping-separator'),
      help: 'What may stand between thousands: a comma, a point, a space or an apostrophe. It is not written.',
    }),
    currencySymbol: option.custom(currency, {
      ...keys('currency-symbol'),
      help: 'What may stand before or after a number, such as `$` or `EUR`. It is not written.',
    }),
    bracketedNegatives: option.boolean({
      ...keys('bracketed-negatives'),
      default: 'false',
      help: 'Read `(12.50)` as -12.50, as accounts have it.',
    }),
    dateFormat: option.custom(dateFormat, {
      ...keys('date-format'),
      help: 'How dates are written, also in timestamps, such as `dd.MM.yyyy` or `MMM d, yyyy`. With it, times may have AM or PM.',
    }),
    firstYear: option.integer({
      ...keys('first-year'),
      min: 1000,
      max: 9900,
      help: 'The first of the hundred years that `yy` in the date format stands for. With 1950, `49` is 2049.',
    }),
    trueLiteral: option.custom(word, {
      ...keys('true-literal'),
      help: 'The text of TRUE, such as `yes`. It is read in any case.',
    }),
    falseLiteral: option.custom(word, { ...keys('false-literal'), help: 'The text of FALSE. Set both or neither.' }),
  };
}

/** Refuses options that contradict each other, or lack their partner. */
export function checkSpelling(spelling: Spelling, keyPrefix: string): void {
  const { groupingSeparator, decimalSeparator = '.', dateFormat, firstYear, trueLiteral, falseLiteral } = spelling;
  const key = (name: string): string => `'${keyPrefix}${name}'`;
  const refuseIf = (isWrong: boolean, name: string, problem: string): void => {
    if (isWrong) throw new ValidationError(`The option ${key(name)} ${problem}`);
  };
  const needs = (name: string): string => `needs a different ${key(name)}. Set that.`;
  refuseIf(groupingSeparator === decimalSeparator, 'grouping-separator', needs('decimal-separator'));
  refuseIf(!!falseLiteral && !trueLiteral, 'false-literal', needs('true-literal'));
  refuseIf(
    !!trueLiteral && (falseLiteral ?? trueLiteral).toLowerCase() === trueLiteral.toLowerCase(),
    'true-literal',
    needs('false-literal'),
  );
  const lacksCentury = dateFormat?.lacksCentury ?? false;
  refuseIf(
    lacksCentury && firstYear === undefined,
    'date-format',
    `has years without their century. Set ${key('first-year')} to the earliest year that they can mean, such as '1950'.`,
  );
  refuseIf(
    !lacksCentury && firstYear !== undefined,
    'first-year',
    `is for a ${key('date-format')} with yy. Remove it.`,
  );
}

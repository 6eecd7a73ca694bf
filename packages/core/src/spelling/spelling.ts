import { type DataType, isInteger, isNumeric, isTimestamp } from '../types/data-type.js';
import { type DateFormat, fromHalfDays } from './date-format.js';

/** How a file writes values, where that is not as SQL does. */
export interface Spelling {
  readonly decimalSeparator?: '.' | ',';
  readonly groupingSeparator?: string;
  readonly currencySymbol?: string;
  readonly bracketedNegatives?: boolean;
  readonly dateFormat?: DateFormat;
  readonly firstYear?: number;
  readonly trueLiteral?: string;
  readonly falseLiteral?: string;
}

/** Between a file's text for a value and SQL's. */
export interface Translation {
  /** Undefined if the text must not be read as SQL's. */
  read(text: string): string | undefined;
  write(text: string): string;
}

/** Word processors and spreadsheets put these in place of the plain ones. */
const LOOKALIKES: Readonly<Record<string, string>> = { ' ': ' \u00a0\u202f', "'": "'’" };

function withoutCurrency(text: string, symbol: string): string {
  if (text.endsWith(symbol)) return text.slice(0, -symbol.length).trimEnd() || text;
  const sign = text[0] === '-' || text[0] === '+' ? text[0] : '';
  return text.startsWith(symbol, sign.length) ? sign + text.slice(sign.length + symbol.length).trimStart() : text;
}

/** An amount of money as a bare number. The symbol may stand inside its brackets or outside them. */
function bareAmount(text: string, { currencySymbol, bracketedNegatives }: Spelling): string {
  const bare = (amount: string): string => (currencySymbol ? withoutCurrency(amount, currencySymbol) : amount);
  const outer = bare(text);
  if (!bracketedNegatives || outer[0] !== '(' || !outer.endsWith(')')) return outer;
  return `-${bare(outer.slice(1, -1).trim())}`;
}

export function numberTranslation(spelling: Spelling): Translation {
  const { decimalSeparator = '.', groupingSeparator } = spelling;
  const mark = `[${LOOKALIKES[groupingSeparator ?? ''] ?? groupingSeparator ?? ''}]`;
  // Groups of two are those of India. The last group has three digits everywhere, which keeps 1.5 from being 15.
  const grouped = new RegExp(
    `^[+-]?[1-9]\\d{0,2}(?:(?:${mark}\\d{3})*|(?:${mark}\\d\\d)+)${mark}\\d{3}(?=$|[${decimalSeparator}])`,
  );
  return {
    read(written) {
      const text = bareAmount(written, spelling);
      const plain = groupingSeparator ? text.replace(grouped, (whole) => whole.replace(/[^\d+-]/g, '')) : text;
      if (decimalSeparator === '.') return plain;
      return plain.includes('.') ? undefined : plain.replace(',', '.');
    },
    write: (text) => text.replace('.', decimalSeparator),
  };
}

/** Undefined if the type is written as SQL writes it. */
export function translationOf(type: DataType, spelling: Spelling): Translation | undefined {
  const { decimalSeparator, groupingSeparator, dateFormat, firstYear, trueLiteral, falseLiteral } = spelling;
  if (isNumeric(type)) {
    const isMoney = spelling.currencySymbol || spelling.bracketedNegatives;
    return isMoney || groupingSeparator || (decimalSeparator === ',' && !isInteger(type))
      ? numberTranslation(spelling)
      : undefined;
  }
  if (type.kind === 'DATE' || isTimestamp(type)) {
    return (
      dateFormat && {
        read: (text) => dateFormat.read(text, firstYear),
        write: (text) => dateFormat.write(text, firstYear),
      }
    );
  }
  if (type.kind === 'TIME') return dateFormat && { read: fromHalfDays, write: (text) => text };
  if (type.kind !== 'BOOLEAN' || trueLiteral === undefined || falseLiteral === undefined) return undefined;
  const words = new Map([
    [trueLiteral.toLowerCase(), 'true'],
    [falseLiteral.toLowerCase(), 'false'],
  ]);
  return {
    read: (text) => words.get(text.toLowerCase()) ?? text,
    write: (text) => (text === 'true' ? trueLiteral : falseLiteral),
  };
}

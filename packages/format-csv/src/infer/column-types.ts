import { type DataType, DataTypes } from '@freshet/core';
import {
  describeSpellings,
  inferNumberType,
  inferTimeType,
  isString,
  moneySpelling,
  numberParts,
  numberTranslation,
  quoteData,
  type Spelling,
  shortDateSpellings,
  usualDateFormats,
} from '@freshet/core/internal';
import type { Dialect } from '../dialect.js';

/** Four words, each in a few mixes of cases. */
const MOST_BOOLEAN_SPELLINGS = 32;

export interface SampledColumn {
  readonly name: string;
  /** Trimmed, and without those that are NULL. */
  readonly texts: readonly string[];
}

export interface ColumnTypes {
  readonly types: readonly DataType[];
  readonly spelling: Spelling;
  readonly warnings: readonly string[];
}

/** Some types for some columns, and the spelling that reads them. */
interface Finding {
  readonly types: readonly (DataType | undefined)[];
  readonly spelling: Spelling;
}

type Undecided = (column: SampledColumn, choices: readonly Spelling[]) => void;

function numberType({ texts }: SampledColumn, spelling: Spelling): DataType | undefined {
  return inferNumberType(texts, numberTranslation(spelling).read);
}

/** 1,234 is a little over one or a little over a thousand, depending on where it was written. */
function isEitherWay(text: string): boolean {
  return /^[^\d.,]*[1-9]\d{0,2}[.,]\d{3}[^\d.,]*$/.test(text);
}

function findNumbers(columns: readonly SampledColumn[], dialect: Dialect, undecided: Undecided): Finding {
  const groupings = dialect.groupingSeparator ? [dialect.groupingSeparator] : [undefined, ',', '.', ' ', "'"];
  const money = { currencySymbol: dialect.currencySymbol, bracketedNegatives: dialect.bracketedNegatives };
  const marked = columns.filter(({ texts }) => texts.some((text) => text.includes('.') || text.includes(',')));
  const proofs = (spelling: Spelling, proves: (text: string) => boolean): number =>
    marked.filter((column) => column.texts.some(proves) && numberType(column, spelling)).length;
  const marks = dialect.decimalSeparator ? [dialect.decimalSeparator] : (['.', ','] as const);
  const candidates = marks.flatMap((decimalSeparator) =>
    groupings
      .filter((mark) => mark !== decimalSeparator)
      .map((groupingSeparator) => {
        const spelling = { ...money, decimalSeparator, groupingSeparator };
        const hasFraction = (text: string): boolean => text.includes(decimalSeparator) && !isEitherWay(text);
        // Without a fraction, groups between points or spaces may be an address or a telephone number.
        const hasGroups = (text: string): boolean =>
          /\d\D\d{3}[.,]\d/.test(text) && (text.includes(decimalSeparator) || groupingSeparator === ',');
        const isPossible = !groupingSeparator || dialect.groupingSeparator || proofs(spelling, hasGroups) > 0;
        const score = isPossible ? proofs(spelling, (text) => hasFraction(text) || hasGroups(text)) : -1;
        return { spelling, score };
      }),
  );
  const [{ spelling, score }] = candidates.sort((a, b) => b.score - a.score);
  // Semicolons are the sign of a place where a point may well separate thousands.
  const isDoubtful = score === 0 && marks.length > 1 && !dialect.groupingSeparator && dialect.fieldDelimiter === ';';
  const types = columns.map((column) => {
    const type = numberType(column, spelling);
    const example = column.texts.find(isEitherWay);
    if (example === undefined || (type && !isDoubtful)) return type;
    const [mark, other] = example.includes(',') ? ([',', '.'] as const) : (['.', ','] as const);
    const readings = [{ decimalSeparator: mark }, { decimalSeparator: other, groupingSeparator: mark }];
    const choices = readings.filter((reading) => numberType(column, { ...money, ...reading }));
    if (choices.length > 0) undecided({ ...column, texts: [example] }, choices);
    return undefined;
  });
  return { types, spelling: { ...spelling, decimalSeparator: spelling.decimalSeparator === ',' ? ',' : undefined } };
}

function findTimes(columns: readonly SampledColumn[], dialect: Dialect, undecided: Undecided): Finding {
  const plain = columns.map(({ texts }) => inferTimeType(texts));
  const findingOf = (spelling: Spelling): Finding & { score: number } => {
    const read = (text: string): string => spelling.dateFormat?.read(text, spelling.firstYear) ?? text;
    const typeOf = ({ texts }: SampledColumn): DataType | undefined =>
      inferTimeType(texts.slice(0, 1).map(read)) && inferTimeType(texts.map(read));
    const types = columns.map((column, i) => plain[i] ?? typeOf(column));
    return { types, spelling, score: types.filter((type, i) => type && !plain[i]).length };
  };
  const formats = dialect.dateFormat ? [dialect.dateFormat] : usualDateFormats();
  const findings = formats.map((dateFormat) => findingOf({ dateFormat, firstYear: dialect.firstYear }));
  const suggestions = [...findings, ...(dialect.dateFormat ? [] : shortDateSpellings().map(findingOf))];
  const [best, second] = findings.toSorted((a, b) => b.score - a.score);
  const isDecided = best.score > (second?.score ?? 0);
  const finding = isDecided ? best : { types: plain, spelling: {} };
  for (const [i, column] of columns.entries()) {
    const choices = suggestions.filter(({ types }) => types[i]).map(({ spelling }) => spelling);
    if (!finding.types[i] && choices.length > 0) undecided(column, choices);
  }
  return finding;
}

function findBooleans(columns: readonly SampledColumn[], dialect: Dialect): Finding {
  const { trueLiteral = 'yes', falseLiteral = 'no' } = dialect;
  const words = columns.map(
    ({ texts }) => new Set(texts.length > MOST_BOOLEAN_SPELLINGS ? [] : texts.map((text) => text.toLowerCase())),
  );
  const holdsOnly = (found: Set<string>, allowed: readonly string[]): boolean =>
    found.size > 0 && [...found].every((word) => allowed.includes(word));
  const literals = [trueLiteral.toLowerCase(), falseLiteral.toLowerCase()];
  // A lone NO may be Norway.
  const usesLiterals =
    dialect.trueLiteral !== undefined || words.some((it) => it.size === 2 && holdsOnly(it, literals));
  const allowed = ['true', 'false', ...(usesLiterals ? literals : [])];
  return {
    types: words.map((found) => (holdsOnly(found, allowed) ? DataTypes.BOOLEAN() : undefined)),
    spelling: usesLiterals ? { trueLiteral, falseLiteral } : {},
  };
}

/** A sum of a column of money drops its unit, so only an option makes it a column of numbers. */
function moneyAdvice({ name, texts }: SampledColumn, dialect: Dialect): string | undefined {
  const example = texts.find((text) => /\p{Sc}|\(\d/u.test(text));
  if (example === undefined) return undefined;
  const money = { ...moneySpelling(example), bracketedNegatives: texts.some((text) => text.includes('(')) };
  const { types } = findNumbers([{ name, texts }], { ...dialect, ...money }, () => {});
  const advice = `To read it as numbers, set ${describeSpellings([money], dialect.keyPrefix)}.`;
  return types[0] && `The column ${quoteData(name)} is read as STRING, as it has ${quoteData(example)}. ${advice}`;
}

/** Says what keeps a column that mostly holds numbers from being one of numbers. Text sorts and compares otherwise. */
function spoiler({ name, texts }: SampledColumn, spelling: Spelling): string | undefined {
  const { read } = numberTranslation(spelling);
  const others: string[] = [];
  for (const text of texts) {
    if (!numberParts(read(text) ?? '') && others.push(text) > texts.length / 4) return undefined;
  }
  if (others.length === 0) return undefined;
  const advice = /\p{N}/u.test(others[0])
    ? 'Correct it, or convert the column in the query.'
    : "If that means NULL, set 'csv.null-literal' to it.";
  return `The column ${quoteData(name)} is read as STRING, as it has ${quoteData(others[0])} among its numbers. ${advice}`;
}

/** A column that can be read in two ways, or in none, stays text. */
export function inferColumnTypes(columns: readonly SampledColumn[], dialect: Dialect): ColumnTypes {
  const doubts = new Map<string, string>();
  const undecided: Undecided = ({ name, texts }, choices) =>
    void doubts.set(
      name,
      `The column ${quoteData(name)} is read as STRING, as the file does not show how to read ${quoteData(texts[0])}. To say how, set ${describeSpellings(choices, dialect.keyPrefix)}.`,
    );
  const distinct = columns.map(({ name, texts }) => ({ name, texts: [...new Set(texts)] }));
  const findings = [
    findBooleans(distinct, dialect),
    findTimes(distinct, dialect, undecided),
    findNumbers(distinct, dialect, undecided),
  ];
  const spelling: Spelling = Object.assign({}, ...findings.map((finding) => finding.spelling));
  const types = columns.map((_, i) => findings.find((it) => it.types[i])?.types[i] ?? DataTypes.STRING());
  return {
    types,
    spelling,
    warnings: columns.flatMap(
      (column, i) =>
        (isString(types[i]) &&
          (doubts.get(column.name) ?? moneyAdvice(distinct[i], dialect) ?? spoiler(column, spelling))) ||
        [],
    ),
  };
}

import type { DataType } from '@freshet/core';
import {
  convertPart,
  counted,
  isBinary,
  isString,
  scalarParser,
  spellingAdvice,
  strictParser,
  translationOf,
  type ValueConverter,
} from '@freshet/core/internal';
import { type Dialect, keyOf } from '../dialect.js';
import { unescapeFormula } from '../spelling/formulas.js';
import type { Cell } from './tokenizer.js';

/** Converts a field's text into a value of the type. */
export function cellConverter(type: DataType, dialect: Dialect): ValueConverter<Cell> {
  const plain = textConverter(type, dialect);
  const convert: typeof plain = dialect.escapeFormulas
    ? (text, problems) => plain(unescapeFormula(text), problems)
    : plain;
  // In these types the null literal may also be a value, which quotes set apart.
  const heedsQuotes = isString(type) || isBinary(type) || type.kind === 'ARRAY' || type.kind === 'ROW';
  return ({ text, isProtected }, problems) => {
    if (text === '' && dialect.emptyStringAsNull) return null;
    return text === dialect.nullLiteral && !(isProtected && heedsQuotes) ? null : convert(text, problems);
  };
}

function textConverter(type: DataType, dialect: Dialect): ValueConverter<string> {
  const partConverter = (part: DataType): ValueConverter<string> => {
    const convert = cellConverter(part, { ...dialect, escapeFormulas: false });
    return (text, problems) => convert({ text, isProtected: false }, problems);
  };
  if (type.kind === 'ARRAY') {
    const element = partConverter(type.element);
    const { nullable } = type.element;
    return (text, problems) =>
      (text === '' ? [] : text.split(dialect.elementDelimiter)).map((part, i) =>
        convertPart(element, part, { name: i + 1, nullable }, problems),
      );
  }
  if (type.kind !== 'ROW') return scalarConverter(type, dialect);
  const fields = type.fields.map(({ name, type }) => ({ name, nullable: type.nullable, convert: partConverter(type) }));
  return (text, problems) => {
    if (text === '') return null;
    const parts = text.split(dialect.elementDelimiter);
    if (parts.length !== fields.length) {
      const reason = `The ROW has ${counted(fields.length, 'field')}, but the value has ${counted(parts.length, 'part')}. Check the value and ${keyOf(dialect, 'array-element-delimiter')}.`;
      problems.push({ reason, value: text });
    }
    return fields.map((field, i) =>
      convertPart(i < parts.length ? field.convert : () => null, parts[i], field, problems),
    );
  };
}

function scalarConverter(type: DataType, dialect: Dialect): ValueConverter<string> {
  const { parse, explain } =
    dialect.strict && !isString(type) ? strictParser(type, scalarParser(type)) : scalarParser(type);
  const translation = translationOf(type, dialect);
  const advise = (text: string): string => spellingAdvice(type, text, dialect.keyPrefix);
  const readsBits = dialect.isOld && type.kind === 'BOOLEAN';
  return (text, problems) => {
    const plain = translation ? translation.read(text.trim()) : text;
    const value = plain === undefined ? undefined : parse(plain);
    if (value !== undefined) return value;
    if (/^(null|NULL|)$/.test(text.trim())) return null;
    if (readsBits && (text === '0' || text === '1')) return text === '1';
    const mayMeanNull = dialect.nullLiteral === undefined && !/\d/.test(text);
    const hint = mayMeanNull ? ` If this text means NULL, set ${keyOf(dialect, 'null-literal')} to it.` : '';
    const reason =
      plain === undefined
        ? `It has a point, but ${keyOf(dialect, 'decimal-separator')} is a comma. Correct the value.`
        : explain(plain);
    // Advice takes time, and a table that reads past bad values may have millions.
    problems.push({ reason: reason + ((!dialect.ignoreParseErrors && advise(text.trim())) || hint), value: text });
    return null;
  };
}

import { type DataType, type Field, ValidationError } from '@freshet/core';
import {
  didYouMean,
  isBinary,
  isInterval,
  isNumeric,
  isString,
  isTimestamp,
  type RecordLayout,
  typeName,
} from '@freshet/core/internal';
import { entryTypes } from '../check-fields.js';
import { type Form, isKeywords, type SchemaDocument } from './document.js';

/** Checks a table's columns against the schema's properties, and orders them as those are. */
export function schemaLayout(document: SchemaDocument): RecordLayout {
  return (fields) => {
    const forms = document.forms([document.root]).filter((form) => allows(form, 'object'));
    checkFields(document, forms, fields, '');
    const names = propertyNames(forms);
    const layout = fields.map((field, index) => ({ ...field, index }));
    return layout.sort((a, b) => names.indexOf(a.name) - names.indexOf(b.name));
  };
}

function valuesOf(form: Form, keyword: string): unknown[] {
  return form.flatMap((keywords) => (Object.hasOwn(keywords, keyword) ? [keywords[keyword]] : []));
}

function propertiesOf(form: Form): Form {
  return valuesOf(form, 'properties').filter(isKeywords);
}

function propertyNames(forms: readonly Form[]): string[] {
  return forms.flatMap(propertiesOf).flatMap(Object.keys);
}

function allows(form: Form, ...jsonTypes: string[]): boolean {
  return valuesOf(form, 'type').every((type) => jsonTypes.some((wanted) => [type].flat().includes(wanted)));
}

/** Whether the form is a string with this annotation, or is not held to any type. */
function isStringOf(form: Form, annotation: string, keywords = ['format']): boolean {
  const isAnnotated = keywords.some((keyword) => valuesOf(form, keyword).includes(annotation));
  return allows(form, 'string') && (isAnnotated || valuesOf(form, 'type').length === 0);
}

function holds(form: Form, type: DataType): boolean {
  if (isNumeric(type) || isInterval(type)) return allows(form, 'number', 'integer');
  if (isTimestamp(type)) return isStringOf(form, 'date-time');
  if (isBinary(type)) return isStringOf(form, 'base64', ['contentEncoding', 'encoding']);
  if (type.kind === 'DATE' || type.kind === 'TIME') return isStringOf(form, type.kind.toLowerCase());
  return allows(form, type.kind === 'ROW' || entryTypes(type) ? 'object' : type.kind.toLowerCase());
}

function describe(forms: readonly Form[]): string {
  const show = (value: unknown): string =>
    [value]
      .flat()
      .map((part) => (typeof part === 'string' ? part : JSON.stringify(part)))
      .join();
  const texts = forms.map((form) =>
    [...valuesOf(form, 'type').slice(0, 1), ...valuesOf(form, 'format')].map(show).join(' of the format '),
  );
  return [...new Set(texts)].join(' or ') || 'nothing';
}

function checkFields(document: SchemaDocument, forms: readonly Form[], fields: readonly Field[], prefix: string): void {
  const names = propertyNames(forms);
  for (const { name, type } of fields) {
    if (!names.includes(name)) {
      throw new ValidationError(
        `The column '${prefix}${name}' is not among the properties of the JSON Schema. Add it there.${didYouMean(name, names)}`,
      );
    }
    const schemas = forms.map((form) => valuesOf(propertiesOf(form), name)).filter((all) => all.length > 0);
    checkType(document, schemas, type, prefix + name);
  }
}

/** `choices` has, for each form of the enclosing value, the schemas that apply to this one. */
function checkType(document: SchemaDocument, choices: readonly unknown[][], type: DataType, column: string): void {
  const all = choices.flatMap((schemas) => document.forms(schemas));
  // Any JSON value can be read as its text.
  if (isString(type)) return;
  const forms = all.filter((form) => holds(form, type));
  if (forms.length === 0) {
    throw new ValidationError(
      `The column '${column}' is ${typeName(type)} in the table, but ${describe(all)} in the JSON Schema. Make them agree.`,
    );
  }
  const under = (keyword: string): unknown[][] => forms.map((form) => valuesOf(form, keyword));
  const entry = entryTypes(type);
  if (entry)
    checkType(
      document,
      under('additionalProperties').map((schemas) => schemas.filter(isKeywords)),
      entry.value,
      column,
    );
  if (type.kind === 'ARRAY') checkType(document, under('items'), type.element, column);
  if (type.kind === 'ROW' && propertyNames(forms).length > 0) checkFields(document, forms, type.fields, `${column}.`);
}

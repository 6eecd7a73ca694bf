import { escapeControls, messageOf, quoteData, type RecordProblem, TimeLimitedRegExp } from '@freshet/core/internal';
import type { Ajv, ErrorObject, ValidateFunction } from 'ajv';
import { load, type SchemaDocument } from './document.js';

/** Gives the first thing that is wrong with a record. */
export type Validate = (json: string) => RecordProblem | undefined;

const DRAFTS: readonly (readonly [RegExp, string])[] = [
  [/^https?:\/\/json-schema\.org\/(draft-0[467]\/)?schema#?$/, 'ajv'],
  [/^https?:\/\/json-schema\.org\/draft\/2019-09\/schema#?$/, 'ajv/dist/2019.js'],
  [/^https?:\/\/json-schema\.org\/draft\/2020-12\/schema#?$/, 'ajv/dist/2020.js'],
];

export function validator(document: SchemaDocument): Validate {
  const validate = compile(document);
  // ajv gets a copy with rounded numbers. Rows are never made from it.
  return (json) => (validate(JSON.parse(json)) ? undefined : problemOf(validate.errors ?? []));
}

function compile(document: SchemaDocument): ValidateFunction {
  // ajv knows each draft under one spelling only, so the draft picks the class and is then left out.
  const { $schema, ...schema } = document.root;
  const module = $schema === undefined ? 'ajv' : DRAFTS.find(([pattern]) => pattern.test(String($schema)))?.[1];
  if (!module)
    throw document.invalid(`its $schema, ${quoteData(String($schema))}, is not draft-07, 2019-09 or 2020-12`);
  if (schema.$async) throw document.invalid('$async is not supported');
  const ignore = (): void => undefined;
  // Unknown keywords are allowed, as the standard says. Without strictness, ajv only warns of an unknown format.
  const warn = (message: unknown): void => {
    const format = /^unknown format (".*") ignored/.exec(String(message))?.[1];
    if (format) throw new Error(`the format ${format} is not known, so it could not be checked`);
  };
  const Validator: typeof Ajv = load(module).default;
  const ajv = new Validator({
    strict: false,
    logger: { log: ignore, warn, error: ignore },
    ownProperties: true,
    verbose: true,
    code: {
      regExp: Object.assign((source: string, flags: string) => new TimeLimitedRegExp(source, flags), { code: '' }),
    },
  });
  load('ajv-formats').default(ajv);
  ajv.removeKeyword('multipleOf').addKeyword({
    keyword: 'multipleOf',
    type: 'number',
    validate: isMultiple,
    errors: false,
    error: { message: ({ schema: step }) => `must be a multiple of ${step}` },
  });
  try {
    return ajv.compile(schema);
  } catch (error) {
    throw document.invalid(messageOf(error));
  }
}

/** Goes by decimal digits. ajv divides doubles, in which 0.07 is no multiple of 0.01. */
function isMultiple(step: number, value: number): boolean {
  if (!Number.isFinite(value)) return false;
  const decimals = [value, step].map((number) => {
    const [mantissa, exponent] = number.toExponential().split('e');
    const [whole, fraction = ''] = mantissa.split('.');
    return { digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length };
  });
  const least = Math.min(...decimals.map(({ exponent }) => exponent));
  const [a, b] = decimals.map(({ digits, exponent }) => digits * 10n ** BigInt(exponent - least));
  return a % b === 0n;
}

function problemOf([error]: readonly ErrorObject[]): RecordProblem {
  const steps = error.instancePath.split('/').slice(1);
  const path = steps.map((step) =>
    /^\d+$/.test(step) ? `[${Number(step) + 1}]` : `.${step.replaceAll('~1', '/').replaceAll('~0', '~')}`,
  );
  const extra =
    error.params.additionalProperty === undefined ? '' : `, but has ${quoteData(error.params.additionalProperty)}`;
  return {
    reason: `By the JSON Schema (${error.schemaPath}), it ${escapeControls(error.message ?? 'is not valid')}${extra}. Correct the value or the schema.`,
    column: steps.length === 0 ? undefined : path.join('').replace(/^\./, ''),
    value: typeof error.data === 'string' ? error.data : JSON.stringify(error.data),
    isFatal: true,
  };
}

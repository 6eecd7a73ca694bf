import { defineFormat, ValidationError } from '@freshet/core';
import { ByteWriter, checkSpelling, lazyRuns, spellingOptions } from '@freshet/core/internal';
import { checkFields } from './check-fields.js';
import { inferJsonSchema } from './infer/infer-schema.js';
import { type JsonOptions, jsonOptions } from './options.js';
import { rowConverter } from './read/convert-tree.js';
import { JsonDecoder, type ReadPlan } from './read/decoder.js';
import { generateRunReader } from './read/generate-runs.js';
import { generateScanner } from './read/generate-scanner.js';
import { declaredRecords, validatingConverter, validatingWriter } from './schema/declared-records.js';
import { generateRowWriter } from './write/generate-writer.js';

const LINE_FEED = 0x0a;

/** The format `json`. */
export const jsonFormat = defineFormat({
  identifier: 'json',
  options: jsonOptions,
  createDecodingFormat(options, context) {
    const { legacy } = context;
    const prefix = legacy ? 'format' : 'json';
    if (options.failOnMissingField && options.ignoreParseErrors) {
      throw new ValidationError(
        `'${prefix}.fail-on-missing-field' and '${prefix}.ignore-parse-errors' cannot both be true. Remove one.`,
      );
    }
    const { layOut, validate } = declaredRecords(options, context);
    checkSpelling(options, `${prefix}.`);
    const style = { ...options, spelling: options, zulu: usesZulu(options, legacy), keyPrefix: `${prefix}.` };
    // The scanner would take "1.234" or "2024-01-02" in their usual sense.
    const scans = options.useScanner && !validate && spellingOptions(options).length === 0 && !options.nullLiteral;
    const tolerance = options.ignoreParseErrors ? 'null-fields' : undefined;
    // Splits share their generated code, so that it is compiled and optimized once.
    const known = new Map<string, ReadPlan>();
    return {
      createDecoder({ fields, projection, resume }) {
        const key = JSON.stringify([fields, projection]);
        checkFields(layOut(fields));
        const plan = known.get(key) ?? {
          toRow: validatingConverter(rowConverter(fields, projection, style), validate),
          scan: scans ? generateScanner(fields, projection, style) : undefined,
          runs: lazyRuns(() => generateRunReader(fields, projection, style)),
          policy: { tolerance, option: `${prefix}.ignore-parse-errors` },
        };
        known.set(key, plan);
        return new JsonDecoder(plan, resume);
      },
    };
  },
  inferSchema: inferJsonSchema,
  createEncodingFormat(options, context) {
    const { legacy } = context;
    const { layOut, validate } = declaredRecords(options, context);
    checkSpelling(options, legacy ? 'format.' : 'json.');
    const zulu = usesZulu(options, legacy);
    const separator = zulu || options.timestampFormat === 'ISO-8601' ? 'T' : ' ';
    return {
      createEncoder({ fields, framing }) {
        const layout = layOut(fields);
        checkFields(layout);
        const writeRow = validatingWriter(
          generateRowWriter(layout, { ...options, zulu, separator, framing }),
          validate,
        );
        const out = new ByteWriter();
        return {
          encodeMessage(row) {
            out.length = 0;
            writeRow(out, row);
            return out.take();
          },
          encodeChunk({ rows }) {
            out.length = 0;
            for (const row of rows) {
              writeRow(out, row);
              out.byte(LINE_FEED);
            }
            return out.take();
          },
        };
      },
    };
  },
});

/** Flink 1.9 and JSON Schema have every time as RFC 3339 does: `2020-01-02T03:04:05Z`. */
function usesZulu(options: JsonOptions, legacy: boolean): boolean {
  return (legacy || options.jsonSchema !== undefined) && options.timestampFormat === undefined;
}

import { type ChangeKind, DataTypes, defineFormat, type OptionType, option, type Row } from '@freshet/core';
import { messageOf, TimeLimitedRegExp } from '@freshet/core/internal';
import { treeText } from '@freshet/format-json/internal';
import { decodingFormat } from '../decoding.js';
import { type Dialect, isObject, type JsonObject, unknownOperation, updateChanges } from '../dialect.js';
import { type Envelope, encodingFormat } from '../encoding.js';
import { instantAt, valueAt } from '../metadata.js';
import { sharedOptions } from '../options.js';

const NAME = 'canal-json';
const STRING = DataTypes.STRING();
const KINDS = new Map<unknown, ChangeKind>([
  ['INSERT', '+I'],
  ['DELETE', '-D'],
]);

const ENVELOPE: Envelope = {
  fields: (image) => [
    DataTypes.FIELD('data', DataTypes.ARRAY({ ...image, nullable: false })),
    DataTypes.FIELD('type', STRING),
  ],
  wrap: (row, isDelete) => [[row], isDelete ? 'DELETE' : 'INSERT'],
};

const wholeName: OptionType<RegExp> = {
  name: 'string',
  parse(text) {
    try {
      return new TimeLimitedRegExp(`^(?:${new RegExp(text, 'u').source})$`, 'u');
    } catch (error) {
      throw new Error(`${messageOf(error)}. Give a regular expression in JavaScript's syntax.`);
    }
  },
};

function objects(tree: unknown): JsonObject[] | undefined {
  return Array.isArray(tree) && tree.every(isObject) ? tree : undefined;
}

function canal(databases: RegExp | undefined, tables: RegExp | undefined): Dialect {
  const matches = (pattern: RegExp | undefined, name: string | null): boolean =>
    !pattern || (name !== null && pattern.test(name));
  const isIncluded = (database: string | null, table: string | null): boolean =>
    matches(databases, database) && matches(tables, table);
  return {
    name: NAME,
    metadata: {
      database: valueAt(['database'], STRING),
      table: valueAt(['table'], STRING),
      'sql-type': valueAt(['sqlType'], DataTypes.MAP(STRING, DataTypes.INT())),
      'pk-names': valueAt(['pkNames'], DataTypes.ARRAY(STRING)),
      'ingestion-timestamp': instantAt(['ts']),
      'event-timestamp': instantAt(['es']),
    },
    shortcut: {
      fields: (image) => [
        ...ENVELOPE.fields(image),
        DataTypes.FIELD('database', STRING),
        DataTypes.FIELD('table', STRING),
      ],
      changesOf([data, type, database, table]) {
        if (!isIncluded(database as string | null, table as string | null)) return [];
        const kind = KINDS.get(type);
        return kind && (data as Row[] | null)?.map((row) => [kind, row]);
      },
    },
    changesOf(message) {
      const nameAt = (key: string): string | null => {
        const name = message.get(key) ?? null;
        return name === null || typeof name === 'string' ? name : treeText(name);
      };
      if (!isIncluded(nameAt('database'), nameAt('table'))) return [];
      const type = message.get('type');
      const kind = KINDS.get(type);
      if (!kind && type !== 'UPDATE') {
        const keepsRows =
          type === 'CREATE' || type === 'QUERY' || (message.get('isDdl') === true && type !== 'TRUNCATE');
        return keepsRows ? [] : unknownOperation('type', type, 'INSERT, UPDATE or DELETE');
      }
      const data = objects(message.get('data'));
      if (!data) return { reason: "The message has no array of rows in 'data'. Correct it." };
      if (kind) return data.map((row) => [kind, row]);
      const old = objects(message.get('old'));
      if (old?.length === data.length) return data.flatMap((row, i) => updateChanges(row, old[i]));
      return {
        reason: "An update needs an object in 'old' for each row in 'data'. Set MySQL's binlog_row_image to FULL.",
      };
    },
  };
}

/** The format `canal-json`. */
export const canalJsonFormat = defineFormat({
  identifier: NAME,
  options: {
    databases: option.custom(wholeName, {
      key: `${NAME}.database.include`,
      help: 'Read only the databases whose whole name this regular expression matches.',
    }),
    tables: option.custom(wholeName, { key: `${NAME}.table.include`, help: 'The same for tables.' }),
    ...sharedOptions(NAME),
  },
  createDecodingFormat: (options) => decodingFormat(canal(options.databases, options.tables), options),
  createEncodingFormat: (options) => encodingFormat(NAME, ENVELOPE, options),
});

import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { folderWith } from './support.js';

const COMMAND = fileURLToPath(new URL('../bin/freshet.js', import.meta.url));
const COLUMNS = '`__proto__` INT, `constructor` ROW<`__proto__` INT, `toString` INT>';
const ROW = '{"__proto__":1,"constructor":{"__proto__":2,"toString":null}';
const MAP = ',"toString":{"__proto__":3,"constructor":4}';

test('the names of Object.prototype pass through every format of files, declared and inferred', () => {
  const roundTrip = (format: string) => {
    const hasMaps = format !== 'csv';
    return `CREATE TABLE \`${format}\` (${COLUMNS} ${hasMaps ? ', `toString` MAP<STRING, INT>' : ''})
      WITH ('connector' = 'filesystem', 'path' = '${format}', 'format' = '${format}' ${hasMaps ? '' : ", 'csv.header' = 'true'"});
      INSERT INTO \`${format}\` SELECT 1, ROW(2, CAST(NULL AS INT)) ${hasMaps ? ", MAP['__proto__', 3, 'constructor', 4]" : ''};
      SELECT * FROM \`${format}\`;
      ${format.includes('-') ? '' : `SELECT \`__proto__\` FROM '${format}';`}`;
  };
  const formats = ['csv', 'json', 'avro', 'parquet', 'orc', 'debezium-json', 'canal-json', 'maxwell-json'];
  const { stdout, stderr } = spawnSync(
    process.execPath,
    [COMMAND, 'run', '-', '--output', 'jsonl', '--mode', 'batch'],
    {
      cwd: folderWith(),
      input: formats.map(roundTrip).join('\n'),
      encoding: 'utf8',
    },
  );
  const expected = formats.flatMap((format) => [
    `${ROW}${format === 'csv' ? '' : MAP}}`,
    ...(format.includes('-') ? [] : ['{"__proto__":1}']),
  ]);
  expect(stdout.trim().split('\n'), stderr).toEqual(expected);
});

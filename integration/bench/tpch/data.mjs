import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { tableOf } from '../data.mjs';
import { installed } from '../installed.mjs';

/**
 * Writes TPC-H's tables into a folder as CSV, unless an earlier run left them. It gives each table's declaration for
 * both engines, and the standard's own queries with DuckDB's answers.
 */
export function tpchData(folder, scale) {
  const summary = join(folder, 'summary.json');
  if (!existsSync(summary)) {
    mkdirSync(folder, { recursive: true });
    const script = fileURLToPath(new URL('generate.py', import.meta.url));
    const env = { ...process.env, PYTHONPATH: installed('tpch', '1.5.5') };
    const printed = execFileSync('python3', [script, folder, String(scale)], { env, maxBuffer: 2 ** 28 });
    writeFileSync(`${summary}.tmp`, printed);
    renameSync(`${summary}.tmp`, summary);
  }
  const { tables, queries } = JSON.parse(readFileSync(summary, 'utf8'));
  const declare = ([table, columns]) => {
    const types = columns.map(([name, type]) => [name, type.replace('VARCHAR', 'STRING')]);
    return tableOf(table, join(folder, `${table}.csv`), 'csv', Object.fromEntries(types));
  };
  return { tables, declarations: Object.entries(tables).map(declare), standard: queries };
}

// tpch [q1 q9 …] [--scale 0.1] [--rounds 3]
import { join } from 'node:path';
import { readArguments } from './arguments.mjs';
import { DATA } from './data.mjs';
import { geometricMean, measure, medians, megabytes, rowPrinter, seconds } from './measure.mjs';
import { chooseQueries, readQueries } from './queries.mjs';
import { tpchData } from './tpch/data.mjs';

export const TPCH_QUERIES = readQueries(new URL('tpch/queries.sql', import.meta.url));

/** DuckDB divides decimals as doubles, where Flink's rules round to six digits. */
const sameCell = (a, b) => a === b || (a.includes('.') && b.includes('.') && Math.abs(a - b) <= 1e-6);

export function requireSameAnswer(name, freshet, duckdb) {
  const same = (a, b) => a.length === b.length && a.every((cell, i) => sameCell(cell, b[i]));
  for (let i = 0; i < Math.max(freshet.rows.length, duckdb.rows.length); i++) {
    const [ours = 'no row', theirs = 'no row'] = [freshet.rows[i], duckdb.rows[i]];
    if (!same(ours.split('|'), theirs.split('|')))
      throw new Error(`${name}: the results differ in row ${i + 1}.\nFreshet: ${ours}\nDuckDB:  ${theirs}`);
  }
}

export default function tpch(args = [], data = DATA) {
  const { names, scale, rounds } = readArguments(args, { scale: 0.1, rounds: 3 });
  const chosen = chooseQueries(TPCH_QUERIES, names);
  const { declarations } = tpchData(join(data, `tpch-${scale}`), scale);
  const print = rowPrinter(`TPC-H at scale ${scale} from CSV files, one thread each`, [
    'Query         ',
    'Freshet',
    'DuckDB ',
    "Share of DuckDB's speed",
    'By CPU time',
    'Peak memory',
    "DuckDB's peak",
  ]);
  const show = (name, freshet, duckdb) =>
    print([
      name,
      ...[freshet, duckdb].map((it) => seconds(it.seconds)),
      ...['seconds', 'cpuSeconds'].map((key) => (duckdb[key] / freshet[key]).toFixed(2)),
      ...[freshet, duckdb].map((it) => megabytes(it.peakMegabytes)),
    ]);

  const results = chosen.map((name) => {
    const run = (engine) => () => measure(engine, [...declarations.map((it) => it[engine]), TPCH_QUERIES.get(name)]);
    const pair = medians(rounds, run('freshet'), run('duckdb'));
    requireSameAnswer(name, ...pair);
    show(name, ...pair);
    return pair;
  });
  const mean = (side) =>
    Object.fromEntries(
      ['seconds', 'cpuSeconds', 'peakMegabytes'].map((key) => [key, geometricMean(results.map((it) => it[side][key]))]),
    );
  show('Geometric mean', mean(0), mean(1));
}

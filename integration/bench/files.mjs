import { tableOf, withRepeated } from './data.mjs';
import { measure, medians, megabytes, report, requireSameRows, seconds } from './measure.mjs';
import { SALE_COLUMNS, salesFile } from './sales.mjs';

export const AGGREGATE =
  'SELECT city, COUNT(*) AS n, SUM(qty) AS units, SUM(qty * price) AS revenue FROM sales WHERE qty > 1 GROUP BY city';

export default function files() {
  const lines = ['csv', 'json'].map((format) => {
    const run = (engine, path) => measure(engine, [tableOf('sales', path, format, SALE_COLUMNS)[engine], AGGREGATE]);
    const path = salesFile(format);
    const [freshet, duckdb] = medians(
      5,
      () => run('freshet', path),
      () => run('duckdb', path),
    );
    requireSameRows(format, freshet, duckdb);
    const tenfold = withRepeated(path, 10, (repeated) => run('freshet', repeated));
    const times = [freshet, duckdb].map((it) => `${seconds(it.seconds)} (${seconds(it.cpuSeconds)} CPU)`);
    return [
      format,
      ...times,
      (duckdb.seconds / freshet.seconds).toFixed(2),
      ...[freshet, tenfold, duckdb].map((it) => megabytes(it.peakMegabytes)),
    ];
  });
  const header = [
    'Input',
    'Freshet',
    'DuckDB',
    "Share of DuckDB's speed",
    'Peak memory',
    'At ten times the rows',
    "DuckDB's peak",
  ];
  report('A grouped aggregate over 2 million rows, one thread each', header, lines);
}

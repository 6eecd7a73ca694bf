import {
  type DefinedFactory,
  defineConnector,
  type ReadContext,
  type Row,
  type SourceBatch,
  type SourceSplit,
  type TableSource,
} from '@freshet/core';
import { checkStoredVersion } from '@freshet/core/internal';
import { datagenOptions } from './options.js';
import { Pacer } from './pacer.js';
import { RowGenerator } from './row-generator.js';

const POSITION_VERSION = 1;
const ROWS_PER_BATCH = 2048;
const BYTES_PER_BATCH = 4 * 1024 * 1024;

/** A stored format: checkpoints hold it. */
interface DatagenPosition {
  readonly version: number;
  /** How many rows have been made. */
  readonly rows: number;
}

/** A source of random and counted values. */
export const datagenConnector: DefinedFactory<'source'> = defineConnector({
  identifier: 'datagen',
  options: datagenOptions,
  createSource(options, table) {
    const generator = new RowGenerator(options, table);
    const rowCount = Math.min(options.numberOfRows ?? Infinity, generator.rowCount);
    return new DatagenSource(generator, options.rowsPerSecond, rowCount);
  },
});

class DatagenSource implements TableSource<SourceSplit, DatagenPosition> {
  readonly bounded: boolean;

  constructor(
    private readonly generator: RowGenerator,
    private readonly rowsPerSecond: number,
    private readonly rowCount: number,
  ) {
    this.bounded = rowCount < Infinity;
  }

  async *read(context: ReadContext<SourceSplit, DatagenPosition>): AsyncGenerator<SourceBatch<DatagenPosition>> {
    const { generate, rowBytes } = this.generator;
    const batchSize = Math.min(ROWS_PER_BATCH, Math.ceil(BYTES_PER_BATCH / rowBytes));
    const pacer = new Pacer(this.rowsPerSecond, context);
    for (let made = rowsMadeAt(context.position); made < this.rowCount; ) {
      const count = await pacer.take(Math.min(batchSize, this.rowCount - made));
      if (count === 0) return;
      const now = Math.floor(context.clock.now());
      const rows: Row[] = [];
      while (rows.length < count) rows.push(generate(made++, now));
      yield { rows, position: { version: POSITION_VERSION, rows: made } };
    }
  }

  statistics(): { rows?: number } {
    return this.bounded ? { rows: this.rowCount } : {};
  }

  explainSource(): string {
    return `datagen(rows: ${this.bounded ? this.rowCount : 'endless'}, per second: ${this.rowsPerSecond})`;
  }
}

function rowsMadeAt(position: DatagenPosition | undefined): number {
  if (position === undefined) return 0;
  const subject = "The checkpoint's datagen position";
  checkStoredVersion(position.version, POSITION_VERSION, { subject, plugin: 'connector-dev' });
  return position.rows;
}

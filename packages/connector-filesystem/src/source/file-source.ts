import {
  type ChangelogMode,
  type DataType,
  type Decoder,
  type DecodingFormat,
  type Field,
  type FileDecoder,
  type Filter,
  fullProjection,
  isFreshetError,
  type JobContext,
  type Projection,
  type ReadContext,
  type Row,
  type SourceBatch,
  type Storable,
  type TableContext,
  type TableSource,
  type TableStatistics,
  ValidationError,
} from '@freshet/core';
import { quotePath, statIfPresent } from '../disk.js';
import type { FilesystemOptions } from '../options.js';
import { Partitioning } from '../partitions/partitioning.js';
import { FileContent } from './file-content.js';
import type { FilePosition } from './file-position.js';
import { FileRanges } from './file-ranges.js';
import { type FileSelection, type FileSplit, listFiles } from './list-files.js';
import { readRecords } from './read-records.js';
import { type RowPosition, readRows, SeekableContent } from './read-rows.js';
import { METADATA_TYPES, RowShape } from './row-shape.js';
import { watchFiles } from './watch-files.js';

interface Scan extends FileSelection {
  readonly options: FilesystemOptions;
  readonly format: DecodingFormat;
  readonly fields: readonly Field[];
  readonly projection: Projection;
  readonly metadata: readonly string[];
  readonly limit: number;
  readonly filters: readonly Filter[];
  timeZone(): string;
}

type Position = FilePosition | RowPosition;

interface OpenFile {
  batches(): AsyncIterable<SourceBatch<Position>>;
  close(): Promise<void>;
}

export async function createFileSource(options: FilesystemOptions, context: TableContext): Promise<TableSource> {
  const partitioning = new Partitioning(context, options.defaultPartitionName);
  const format = await context.decodingFormat();
  const { fileFields } = partitioning;
  if (!format.createFileDecoder) {
    format.createDecoder({ fields: fileFields, projection: fullProjection(fileFields), framing: 'stream' });
  } else {
    const key = ['source.encoding', 'source.max-record-size'].find((it) => Object.hasOwn(context.properties, it));
    if (key) throw new ValidationError(`'${key}' does not apply to the format '${options.format}'. Remove it.`);
  }
  return new FileSource({
    options,
    format,
    partitioning,
    path: options.path,
    pathPattern: options.pathPattern,
    successFileName: options.successFileName,
    workingDirectory: process.cwd(),
    fields: context.fields,
    projection: fullProjection(context.fields),
    metadata: [],
    limit: Infinity,
    filters: [],
    timeZone: () => context.timeZone,
  });
}

class FileSource implements TableSource<FileSplit, Position> {
  readonly bounded: boolean;
  readonly parallel = true;
  readonly ranges: FileRanges | undefined;
  readonly changelogMode: ChangelogMode;
  readonly readableMetadata: Readonly<Record<string, DataType>>;
  readonly discoverSplits?: (context: JobContext) => AsyncIterable<readonly FileSplit[]>;
  readonly applyFilters?: TableSource<FileSplit, Position>['applyFilters'];
  private readonly shape: RowShape;
  private readonly fileDecoder: FileDecoder | undefined;

  constructor(private readonly scan: Scan) {
    const interval = scan.options.monitorInterval;
    this.bounded = interval === undefined;
    if (interval !== undefined) this.discoverSplits = (context) => watchFiles(scan, interval, context);
    this.changelogMode = scan.format.changelogMode ?? 'append';
    this.readableMetadata = { ...scan.format.readableMetadata, ...METADATA_TYPES };
    this.shape = new RowShape(scan.partitioning, scan.projection, scan.metadata);
    this.fileDecoder = scan.format.createFileDecoder?.({
      fields: scan.partitioning.fileFields,
      projection: this.shape.decoded,
      filters: scan.filters,
      timeZone: scan.timeZone,
    });
    if (this.fileDecoder) {
      // The format skips only what statistics rule out, so the engine still checks each row.
      this.applyFilters = (filters) => ({ source: new FileSource({ ...scan, filters }), remaining: filters });
    } else {
      const { encoding, maxRecordSize } = scan.options;
      this.ranges = new FileRanges({
        encoding,
        maxRecordSize,
        createDecoder: (resume) => this.createDecoder(resume),
        completer: (split) => this.shape.completer(split),
      });
    }
  }

  splits(): Promise<readonly FileSplit[]> {
    return listFiles(this.scan, this.bounded ? 'files' : 'directory');
  }

  async *read(context: ReadContext<FileSplit, Position>): AsyncGenerator<SourceBatch<Position>> {
    const { split } = context;
    if (!this.bounded && !(await statIfPresent(split.absolutePath))) {
      context.warn(`${quotePath(split.id)} was removed before it could be read.`);
      return;
    }
    const complete = this.shape.completer(split);
    const content = await this.open(context);
    // A job that fails may never ask for another batch.
    const release = (): void => void content.close().catch(() => {});
    context.signal.addEventListener('abort', release);
    try {
      if (context.signal.aborted) return;
      let wanted = this.scan.limit;
      for await (const batch of content.batches()) {
        yield { ...batch, rows: complete(batch.rows) };
        wanted -= batch.rows.length;
        if (wanted <= 0 || context.signal.aborted) return;
      }
    } catch (error) {
      if (!context.signal.aborted) throw error;
    } finally {
      context.signal.removeEventListener('abort', release);
      await content.close();
    }
  }

  applyPartitionFilter(keepPartition: (partition: Row) => boolean): FileSource {
    return new FileSource({ ...this.scan, keepPartition });
  }

  applyProjection(projection: Projection): FileSource {
    return new FileSource({ ...this.scan, projection });
  }

  applyMetadata(metadata: readonly string[]): FileSource {
    return new FileSource({ ...this.scan, metadata });
  }

  applyLimit(limit: number): FileSource {
    // Later changes may withdraw the first rows of a changelog.
    return this.changelogMode === 'append' ? new FileSource({ ...this.scan, limit }) : this;
  }

  async statistics(): Promise<TableStatistics> {
    if (!this.bounded || this.scan.options.reportStatistics === 'NONE') return {};
    try {
      return { bytes: (await this.splits()).reduce((sum, file) => sum + file.bytes, 0) };
    } catch (error) {
      // A table can be planned before its files exist. Reading reports what is wrong with them.
      if (isFreshetError(error)) return {};
      throw error;
    }
  }

  explainSource(): string {
    const { path, options, fields, projection, metadata, keepPartition, limit, filters } = this.scan;
    const columns = [...projection.map(({ index }) => fields[index].name), ...metadata];
    const details = [`path: ${path}`, `format: ${options.format}`, `read fields: [${columns.join(', ')}]`];
    if (keepPartition) details.push('partitions pruned');
    if (filters.length > 0) details.push('skipping by statistics');
    if (limit < Infinity) details.push(`limit: ${limit}`);
    if (!this.bounded) details.push(`watched every ${options.monitorInterval} ms`);
    return `filesystem(${details.join(', ')})`;
  }

  private async open(context: ReadContext<FileSplit, Position>): Promise<OpenFile> {
    const { split, position } = context;
    const { fileDecoder } = this;
    if (position && 'row' in position !== (fileDecoder !== undefined)) {
      throw new ValidationError(
        `The checkpoint read ${quotePath(split.id)} in another format. Put 'format' back, or start the job afresh.`,
      );
    }
    if (fileDecoder) {
      const file = await SeekableContent.open(split.absolutePath, split.id);
      const warn = (message: string): void => context.warn(`${quotePath(split.id)}: ${message}`);
      return { batches: () => readRows(file, fileDecoder, position as RowPosition, warn), close: () => file.close() };
    }
    const { encoding, maxRecordSize } = this.scan.options;
    const createDecoder = (resume: Storable | undefined): Decoder => this.createDecoder(resume);
    const content = await FileContent.open(split.absolutePath, split.id, encoding);
    return {
      batches: () => readRecords(content, { position: position as FilePosition, maxRecordSize, createDecoder }),
      close: () => content.close(),
    };
  }

  private createDecoder(resume: Storable | undefined): Decoder {
    return this.scan.format.createDecoder({
      fields: this.scan.partitioning.fileFields,
      projection: this.shape.decoded,
      metadata: this.shape.formatMetadata,
      framing: 'stream',
      resume,
    });
  }
}

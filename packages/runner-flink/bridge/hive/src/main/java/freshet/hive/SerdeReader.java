package freshet.hive;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.stream.IntStream;
import org.apache.flink.connector.file.src.FileSourceSplit;
import org.apache.flink.connector.file.src.reader.BulkFormat;
import org.apache.flink.connector.file.src.util.CheckpointedPosition;
import org.apache.flink.connector.file.src.util.IteratorResultIterator;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hive.metastore.api.Partition;
import org.apache.hadoop.hive.serde2.AbstractSerDe;
import org.apache.hadoop.hive.serde2.ColumnProjectionUtils;
import org.apache.hadoop.hive.serde2.SerDeException;
import org.apache.hadoop.hive.serde2.objectinspector.StructObjectInspector;
import org.apache.hadoop.hive.serde2.objectinspector.primitive.PrimitiveObjectInspectorFactory;
import org.apache.hadoop.io.Writable;
import org.apache.hadoop.mapred.FileSplit;
import org.apache.hadoop.mapred.InputFormat;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.RecordReader;
import org.apache.hadoop.mapred.Reporter;

/** Reads one file with Hive's own input format and SerDe. Its position is the number of rows that it has given. */
final class SerdeReader implements BulkFormat.Reader<RowData> {
  private static final int BATCH_ROWS = 1024;

  private final int[] columns;
  private final int width;
  private final List<LogicalType> types;
  private final Object[] partitionValues;
  private final AbstractSerDe serde;
  private final RecordReader<Object, Writable> records;
  private final Object key;
  private final Writable value;
  private final int footerLines;
  /** The last rows read, which may prove to be the footer. */
  private final ArrayDeque<RowData> held = new ArrayDeque<>();
  private long given;
  private boolean isAtEnd;

  @SuppressWarnings("unchecked")
  SerdeReader(HiveTable table, Partition partition, int[] columns, FileSourceSplit split) throws IOException {
    this.columns = columns;
    width = table.width();
    types = table.type.getChildren();
    partitionValues = new Object[partition.getValuesSize()];
    for (int i = 0; i < partitionValues.length; i++) {
      String text = partition.getValues().get(i);
      if (text.equals(table.metastore.defaultPartition)) continue;
      partitionValues[i] = Values.fromHive(text, PrimitiveObjectInspectorFactory.javaStringObjectInspector, types.get(width + i));
    }

    Properties properties = table.propertiesOf(partition.getSd());
    JobConf job = table.jobOf(properties);
    // ORC converts a file's columns to these.
    job.set("schema.evolution.columns", properties.getProperty("columns"));
    job.set("schema.evolution.columns.types", properties.getProperty("columns.types"));
    List<Integer> read = IntStream.of(columns).filter(column -> column < width).sorted().boxed().toList();
    List<String> names = read.stream().map(column -> table.stored.getSd().getCols().get(column).getName()).toList();
    ColumnProjectionUtils.appendReadColumns(job, read, names, List.of(), false);
    serde = HiveTable.serdeOf(partition.getSd(), properties, job);
    FileSplit file = new FileSplit(new Path(split.path().toUri()), 0, split.length(), new String[0]);
    records = HiveTable.instance(partition.getSd().getInputFormat(), InputFormat.class, job).getRecordReader(file, job, Reporter.NULL);
    key = records.createKey();
    value = records.createValue();

    footerLines = table.linesOf("footer", partition.getSd());
    given = split.getReaderPosition().map(CheckpointedPosition::getRecordsAfterOffset).orElse(0L);
    long skipped = table.linesOf("header", partition.getSd()) + given;
    while (skipped > 0 && advance()) skipped--;
  }

  @Override
  public BulkFormat.RecordIterator<RowData> readBatch() throws IOException {
    List<RowData> rows = new ArrayList<>();
    while (rows.size() < BATCH_ROWS && advance()) {
      held.add(row());
      if (held.size() > footerLines) rows.add(held.remove());
    }
    if (rows.isEmpty()) return null;
    given += rows.size();
    return new IteratorResultIterator<>(rows.iterator(), CheckpointedPosition.NO_OFFSET, given - rows.size());
  }

  /** Not every reader can be asked again after its last record. */
  private boolean advance() throws IOException {
    isAtEnd = isAtEnd || !records.next(key, value);
    return !isAtEnd;
  }

  private RowData row() throws IOException {
    try {
      Object struct = serde.deserialize(value);
      StructObjectInspector inspector = (StructObjectInspector) serde.getObjectInspector();
      GenericRowData row = new GenericRowData(columns.length);
      for (int i = 0; i < columns.length; i++) {
        int column = columns[i];
        row.setField(i, column < width ? Values.fieldFromHive(struct, inspector, column, types.get(column)) : partitionValues[column - width]);
      }
      return row;
    } catch (SerDeException error) {
      throw new IOException(error);
    }
  }

  @Override
  public void close() throws IOException {
    records.close();
  }
}

package freshet.hive;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import org.apache.flink.api.common.serialization.BulkWriter;
import org.apache.flink.core.fs.FSDataOutputStream;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.util.FileUtils;
import org.apache.hadoop.hive.metastore.api.StorageDescriptor;
import org.apache.hadoop.hive.ql.exec.FileSinkOperator;
import org.apache.hadoop.hive.ql.io.HiveFileFormatUtils;
import org.apache.hadoop.hive.ql.io.HiveOutputFormat;
import org.apache.hadoop.hive.serde2.AbstractSerDe;
import org.apache.hadoop.hive.serde2.SerDeException;
import org.apache.hadoop.hive.serde2.objectinspector.ObjectInspector;
import org.apache.hadoop.hive.serde2.objectinspector.ObjectInspectorConverters;
import org.apache.hadoop.hive.serde2.typeinfo.TypeInfoUtils;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.Reporter;

/** Hive's writers take a path and Flink commits a stream, so a file is written to the local disk and then copied. */
final class SerdeWriter implements BulkWriter<RowData> {
  private final FSDataOutputStream out;
  private final RowType type;
  private final AbstractSerDe serde;
  /** Of the table's own types, such as `varchar(5)`, which ORC and Parquet put in the file. */
  private final ObjectInspector inspector;
  private final ObjectInspectorConverters.Converter converter;
  private final TextCheck check;
  private final Path file;
  private final FileSinkOperator.RecordWriter writer;

  private SerdeWriter(HiveTable table, FSDataOutputStream out) throws IOException {
    this.out = out;
    type = new RowType(table.type.getFields().subList(0, table.width()));
    StorageDescriptor storage = table.stored.getSd();
    Properties properties = table.propertiesOf(storage);
    JobConf job = table.jobOf(properties);
    serde = HiveTable.serdeOf(storage, properties, job);
    try {
      inspector = TypeInfoUtils.getStandardWritableObjectInspectorFromTypeInfo(
          TypeInfoUtils.getTypeInfoFromObjectInspector(serde.getObjectInspector()));
      check = new TextCheck(table, serde, job, properties);
    } catch (SerDeException error) {
      throw new IOException(error);
    }
    converter = ObjectInspectorConverters.getConverter(Values.inspectorOf(type), inspector);
    Class<?> named = HiveTable.instance(storage.getOutputFormat(), Object.class, job).getClass();
    String format = HiveFileFormatUtils.getOutputFormatSubstitute(named).getName();
    file = Files.createTempDirectory("freshet-hive-").resolve("part");
    writer = HiveTable.instance(format, HiveOutputFormat.class, job).getHiveRecordWriter(
        job, new org.apache.hadoop.fs.Path(file.toUri()), serde.getSerializedClass(), false, properties, Reporter.NULL);
    for (int left = table.linesOf("header", storage); left > 0; left--) writer.write(check.header());
  }

  @Override
  public void addElement(RowData row) throws IOException {
    Object struct = Values.toHive(row, type);
    check.row(struct);
    try {
      writer.write(serde.serialize(converter.convert(struct), inspector));
    } catch (SerDeException error) {
      throw new IOException(error);
    }
  }

  @Override
  public void flush() {}

  @Override
  public void finish() throws IOException {
    try {
      writer.close(false);
      Files.copy(file, out);
    } finally {
      FileUtils.deleteDirectory(file.getParent().toFile());
    }
  }

  static final class Factory implements BulkWriter.Factory<RowData> {
    private static final long serialVersionUID = 1;
    private final HiveTable table;
    private transient boolean hasStarted;

    Factory(HiveTable table) {
      this.table = table;
    }

    @Override
    public BulkWriter<RowData> create(FSDataOutputStream out) throws IOException {
      if (!hasStarted && table.partitionKeys().isEmpty()) MetastorePolicy.outdate(table);
      hasStarted = true;
      return new SerdeWriter(table, out);
    }
  }
}

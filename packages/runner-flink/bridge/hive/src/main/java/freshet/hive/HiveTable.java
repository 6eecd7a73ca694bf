package freshet.hive;

import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.types.logical.RowType;
import org.apache.hadoop.hive.metastore.api.FieldSchema;
import org.apache.hadoop.hive.metastore.api.Partition;
import org.apache.hadoop.hive.metastore.api.StorageDescriptor;
import org.apache.hadoop.hive.metastore.api.Table;
import org.apache.hadoop.hive.metastore.utils.MetaStoreUtils;
import org.apache.hadoop.hive.serde2.AbstractSerDe;
import org.apache.hadoop.hive.serde2.SerDeException;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.util.ReflectionUtils;

/** A table as the Metastore had it when the job was planned, and the columns that it was declared with. */
final class HiveTable implements Serializable {
  private static final long serialVersionUID = 1;
  private static final String UTC_PARQUET = "parquet.utc-timezone";

  final Metastore metastore;
  final Table stored;
  final RowType type;
  /** The properties that a declaration or a hint gives. */
  private final HashMap<String, String> changes = new HashMap<>();

  HiveTable(Map<String, String> options, RowType type) {
    String database = options.getOrDefault("database-name", "default");
    String name = options.get("table-name");
    this.type = type;
    metastore = new Metastore(options);
    stored = metastore.ask(client -> client.getTable(database, name));
    if (stored == null) throw new ValidationException("There is no Hive table '" + database + "." + name + "'.");
    if (stored.getTableType().endsWith("_VIEW")) throw refusal("is a view, and Hive views are not supported");
    if ("true".equalsIgnoreCase(stored.getParameters().get("transactional"))) {
      throw refusal("is transactional, and ACID tables are not supported");
    }
    if (stored.getParameters().containsKey("storage_handler")) throw refusal("has a storage handler, which is not supported");
    if (type.getFieldCount() != width() + partitionKeys().size()) throw refusal("has other columns than its declaration");
    if (options.containsKey(UTC_PARQUET) || stored.getParameters().containsKey(UTC_PARQUET)) {
      throw refusal("has '" + UTC_PARQUET + "', which Hive's own classes do not follow. Run the job locally");
    }
    Map<String, String> serde = stored.getSd().getSerdeInfo().getParameters();
    options.forEach((key, value) -> {
      String property = key.replaceFirst("^(serde|properties)\\.", "");
      // A declaration repeats the table's own, which must not outrank a partition's.
      if (key.matches("(serde|properties|orc|parquet)\\..*") && !value.equals(serde.get(property))) changes.put(property, value);
    });
  }

  ValidationException refusal(String reason) {
    return new ValidationException("Hive table '" + stored.getDbName() + "." + stored.getTableName() + "' " + reason + ".");
  }

  /** The number of columns that are in the files. */
  int width() {
    return stored.getSd().getColsSize();
  }

  List<String> partitionKeys() {
    return stored.getPartitionKeys().stream().map(FieldSchema::getName).toList();
  }

  List<String> partitionNames() {
    return metastore.ask(client -> client.listPartitionNames(stored.getDbName(), stored.getTableName(), (short) -1));
  }

  List<Partition> partitions(List<String> names) {
    if (names.isEmpty()) return List.of();
    return metastore.ask(client -> client.getPartitionsByNames(stored.getDbName(), stored.getTableName(), names));
  }

  Properties propertiesOf(StorageDescriptor storage) {
    Properties properties = MetaStoreUtils.getSchema(
        storage, stored.getSd(), stored.getParameters(), stored.getDbName(), stored.getTableName(), stored.getPartitionKeys());
    properties.putAll(changes);
    return properties;
  }

  static boolean isText(StorageDescriptor storage) {
    return storage.getInputFormat().endsWith(".TextInputFormat");
  }

  /** How many lines each file has as its `header` or its `footer`. */
  int linesOf(String end, StorageDescriptor storage) {
    return isText(storage) ? Integer.parseInt(propertiesOf(storage).getProperty("skip." + end + ".line.count", "0")) : 0;
  }

  /** File formats read the table's properties from the job's. */
  JobConf jobOf(Properties properties) {
    JobConf job = metastore.newJob();
    properties.forEach((key, value) -> job.set((String) key, (String) value));
    return job;
  }

  static AbstractSerDe serdeOf(StorageDescriptor storage, Properties properties, JobConf job) throws IOException {
    AbstractSerDe serde = instance(storage.getSerdeInfo().getSerializationLib(), AbstractSerDe.class, job);
    try {
      serde.initialize(job, properties, null);
    } catch (SerDeException error) {
      throw new IOException(error);
    }
    return serde;
  }

  static <T> T instance(String className, Class<T> kind, JobConf job) throws IOException {
    try {
      return ReflectionUtils.newInstance(job.getClassByName(className).asSubclass(kind), job);
    } catch (ClassNotFoundException error) {
      throw new IOException("The cluster has no class '" + className + "'. Put its jar in Flink's lib folder.");
    }
  }
}

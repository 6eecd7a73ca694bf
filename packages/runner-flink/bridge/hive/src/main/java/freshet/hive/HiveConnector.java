package freshet.hive;

import java.util.Set;
import java.util.stream.Stream;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.connector.sink.DynamicTableSink;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.flink.table.factories.DynamicTableSinkFactory;
import org.apache.flink.table.factories.DynamicTableSourceFactory;
import org.apache.flink.table.types.logical.RowType;

/** `'connector' = 'hive'`, with the options that it has in Freshet. */
public final class HiveConnector implements DynamicTableSourceFactory, DynamicTableSinkFactory {
  /** Beside the access to the Metastore and the sink's options. */
  private static final String TABLE_KEYS = "connector|database-name|table-name|format|(serde|properties|orc|parquet)\\..*";

  @Override
  public String factoryIdentifier() {
    return "hive";
  }

  @Override
  public Set<ConfigOption<?>> requiredOptions() {
    return Metastore.options(Stream.of("table-name"));
  }

  @Override
  public Set<ConfigOption<?>> optionalOptions() {
    return Metastore.options(Metastore.KEYS.stream());
  }

  @Override
  public DynamicTableSource createDynamicTableSource(Context context) {
    return new HiveSource(tableOf(context));
  }

  @Override
  public DynamicTableSink createDynamicTableSink(Context context) {
    return new HiveSink(tableOf(context), context);
  }

  private static HiveTable tableOf(Context context) {
    for (String key : context.getCatalogTable().getOptions().keySet()) {
      if (key.matches(TABLE_KEYS) || Metastore.KEYS.contains(key) || HiveSink.isOption(key)) continue;
      throw new ValidationException("On Flink, a Hive table has no option '" + key + "'. Remove it, or run the job locally.");
    }
    return new HiveTable(context.getCatalogTable().getOptions(), (RowType) context.getPhysicalRowDataType().getLogicalType());
  }
}

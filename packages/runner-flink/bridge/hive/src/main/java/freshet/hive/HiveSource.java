package freshet.hive;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.connector.file.src.FileSource;
import org.apache.flink.core.fs.Path;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.table.connector.Projection;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.flink.table.connector.source.ScanTableSource;
import org.apache.flink.table.connector.source.SourceProvider;
import org.apache.flink.table.connector.source.abilities.SupportsPartitionPushDown;
import org.apache.flink.table.connector.source.abilities.SupportsProjectionPushDown;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.utils.TypeConversions;
import org.apache.flink.table.utils.PartitionPathUtils;
import org.apache.hadoop.hive.metastore.api.Partition;

/** One scan of the partitions that the Metastore lists, each at its own location and in its own format. */
final class HiveSource implements ScanTableSource, SupportsPartitionPushDown, SupportsProjectionPushDown {
  private final HiveTable table;
  private int[] columns;
  /** The name of each partition to read, by its values. Null until the Metastore has been asked. */
  private Map<Map<String, String>, String> partitions;

  HiveSource(HiveTable table) {
    this.table = table;
    columns = IntStream.range(0, table.type.getFieldCount()).toArray();
  }

  @Override
  public ChangelogMode getChangelogMode() {
    return ChangelogMode.insertOnly();
  }

  @Override
  public ScanRuntimeProvider getScanRuntimeProvider(ScanContext context) {
    List<Partition> parts = table.partitionKeys().isEmpty()
        ? List.of(new Partition(List.of(), null, null, 0, 0, table.stored.getSd(), Map.of()))
        : table.partitions(List.copyOf(partitions().values()));
    DataType produced = Projection.of(columns).project(TypeConversions.fromLogicalToDataType(table.type));
    HiveFiles files = new HiveFiles(table, parts, columns, context.createTypeInformation(produced));
    Path location = new Path(table.stored.getSd().getLocation());
    return SourceProvider.of(FileSource.forBulkFileFormat(files, location).setFileEnumerator(() -> files).build());
  }

  @Override
  public Optional<List<Map<String, String>>> listPartitions() {
    return Optional.of(new ArrayList<>(partitions().keySet()));
  }

  @Override
  public void applyPartitions(List<Map<String, String>> remaining) {
    Map<Map<String, String>, String> kept = new LinkedHashMap<>();
    for (Map<String, String> values : remaining) kept.put(values, partitions().get(values));
    partitions = kept;
  }

  private Map<Map<String, String>, String> partitions() {
    if (partitions != null) return partitions;
    partitions = new LinkedHashMap<>();
    for (String name : table.partitionNames()) {
      Map<String, String> values = new HashMap<>();
      for (String part : name.split("/")) {
        String text = PartitionPathUtils.unescapePathName(part.substring(part.indexOf('=') + 1));
        String column = table.type.getFieldNames().get(table.width() + values.size());
        values.put(column, text.equals(table.metastore.defaultPartition) ? null : text);
      }
      partitions.put(values, name);
    }
    return partitions;
  }

  @Override
  public boolean supportsNestedProjection() {
    return false;
  }

  @Override
  public void applyProjection(int[][] projection, DataType produced) {
    columns = Stream.of(projection).mapToInt(path -> path[0]).toArray();
  }

  @Override
  public DynamicTableSource copy() {
    HiveSource copy = new HiveSource(table);
    copy.columns = columns;
    copy.partitions = partitions;
    return copy;
  }

  @Override
  public String asSummaryString() {
    return "Hive";
  }
}

package freshet.hive;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.connector.file.table.PartitionCommitPolicy;
import org.apache.flink.core.fs.Path;
import org.apache.flink.table.utils.PartitionPathUtils;
import org.apache.hadoop.hive.common.StatsSetupConst;
import org.apache.hadoop.hive.metastore.api.EnvironmentContext;
import org.apache.hadoop.hive.metastore.api.Partition;
import org.apache.hadoop.hive.metastore.api.StorageDescriptor;
import org.apache.hadoop.hive.metastore.api.Table;

/** Adds a partition that has been written, and withdraws the row counts that Hive would otherwise answer queries from. */
public final class MetastorePolicy implements PartitionCommitPolicy {
  private static final List<String> STATISTICS =
      List.of(StatsSetupConst.COLUMN_STATS_ACCURATE, StatsSetupConst.ROW_COUNT, StatsSetupConst.RAW_DATA_SIZE);
  private static final EnvironmentContext AS_GIVEN = new EnvironmentContext(Map.of(StatsSetupConst.DO_NOT_UPDATE_STATS, "true"));

  private final HiveTable table;
  private final Path[] replaced;

  public MetastorePolicy(String table, String replaced) {
    this.table = OptionText.read(table);
    this.replaced = OptionText.read(replaced);
  }

  static Path locationOf(HiveTable table, List<String> values) {
    LinkedHashMap<String, String> spec = new LinkedHashMap<>();
    for (String key : table.partitionKeys()) spec.put(key, values.get(spec.size()));
    return new Path(table.stored.getSd().getLocation(), PartitionPathUtils.generatePartitionPath(spec));
  }

  /** For a table without partitions, of which a streaming sink tells no policy. */
  static void outdate(HiveTable table) {
    table.metastore.ask(client -> {
      Table now = client.getTable(table.stored.getDbName(), table.stored.getTableName());
      if (now.getParameters().keySet().removeAll(STATISTICS)) {
        client.alter_table_with_environmentContext(now.getDbName(), now.getTableName(), now, AS_GIVEN);
      }
      return now;
    });
  }

  @Override
  public void commit(Context context) throws IOException {
    for (Path file : replaced) file.getFileSystem().delete(file, true);
    if (table.partitionKeys().isEmpty()) outdate(table);
    else register(context.partitionValues());
  }

  private void register(List<String> values) {
    String database = table.stored.getDbName();
    String name = table.stored.getTableName();
    Partition existing = table.metastore.ask(client -> client.getPartition(database, name, values));
    if (existing != null && !existing.getParameters().keySet().removeAll(STATISTICS)) return;
    StorageDescriptor storage = table.stored.getSd().deepCopy();
    storage.setLocation(locationOf(table, values).toString());
    Object done = table.metastore.ask(client -> {
      if (existing != null) client.alter_partition(database, name, existing, AS_GIVEN);
      else client.add_partitions(Arrays.asList(new Partition(values, database, name, 0, 0, storage, new HashMap<>())), true, false);
      return values;
    });
    if (done == null) throw table.refusal("was dropped or renamed while it was being written");
  }
}

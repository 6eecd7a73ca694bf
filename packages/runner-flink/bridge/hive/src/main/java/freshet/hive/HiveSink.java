package freshet.hive;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.file.table.FileSystemTableFactory;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.catalog.CatalogTable;
import org.apache.flink.table.catalog.ResolvedCatalogTable;
import org.apache.flink.table.catalog.ResolvedSchema;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.table.connector.sink.DataStreamSinkProvider;
import org.apache.flink.table.connector.sink.DynamicTableSink;
import org.apache.flink.table.connector.sink.abilities.SupportsOverwrite;
import org.apache.flink.table.connector.sink.abilities.SupportsPartitioning;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.factories.DynamicTableFactory;
import org.apache.flink.table.factories.FactoryUtil;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeFamily;
import org.apache.flink.table.types.logical.LogicalTypeRoot;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.table.utils.PartitionPathUtils;
import org.apache.hadoop.hive.metastore.api.Partition;
import org.apache.hadoop.hive.metastore.api.StorageDescriptor;

/** Flink's filesystem sink, with Hive's SerDe for its format and a policy that tells the Metastore. */
final class HiveSink implements DynamicTableSink, SupportsOverwrite, SupportsPartitioning {
  private static final String POLICY = "sink.partition-commit.policy.";

  private final HiveTable table;
  private final DynamicTableFactory.Context declaration;
  private boolean overwrites;
  private boolean isGrouped;
  private Map<String, String> staticPartition = Map.of();

  HiveSink(HiveTable table, DynamicTableFactory.Context declaration) {
    this.table = table;
    this.declaration = declaration;
  }

  static boolean isOption(String key) {
    return key.matches("(sink|partition\\.time-extractor|compaction)\\..*|auto-compaction");
  }

  private DynamicTableSink fileSink(ResolvedSchema schema) {
    CatalogTable declared = declaration.getCatalogTable().getOrigin();
    Map<String, String> options = new HashMap<>(declared.getOptions());
    options.keySet().removeIf(key -> !isOption(key));
    String policies = options.getOrDefault(POLICY + "kind", "").toLowerCase();
    if (policies.contains("custom")) throw table.refusal("has a custom commit policy, which is not supported on Flink");
    if (Boolean.parseBoolean(options.get("auto-compaction"))) throw table.refusal("has 'auto-compaction', which is not supported on Flink");
    if (!declared.getPartitionKeys().equals(table.partitionKeys())) throw table.refusal("is declared with other partition keys");
    checkStorage(table);
    options.put("connector", "filesystem");
    options.put("path", table.stored.getSd().getLocation());
    options.put(Metastore.DEFAULT_PARTITION, table.metastore.defaultPartition);
    options.put("format", SerdeFormat.NAME);
    options.put(SerdeFormat.NAME + "." + SerdeFormat.TABLE.key(), OptionText.of(table));
    options.put(POLICY + "kind", policies.contains("success-file") ? "custom,success-file" : "custom");
    options.put(POLICY + "class", MetastorePolicy.class.getName());
    options.put(POLICY + "class.parameters", OptionText.of(table) + ";" + OptionText.of(replacedFiles()));
    DynamicTableSink files = new FileSystemTableFactory().createDynamicTableSink(new FactoryUtil.DefaultDynamicTableContext(
        declaration.getObjectIdentifier(),
        new ResolvedCatalogTable(declared.copy(options), schema),
        Map.of(),
        declaration.getConfiguration(),
        declaration.getClassLoader(),
        declaration.isTemporary()));
    ((SupportsOverwrite) files).applyOverwrite(overwrites);
    ((SupportsPartitioning) files).applyStaticPartition(staticPartition);
    ((SupportsPartitioning) files).requiresPartitionGrouping(isGrouped);
    return files;
  }

  /** Hive replaces a partition that is named in full even if no row comes. The filesystem sink would leave its files. */
  private Path[] replacedFiles() {
    if (!overwrites || staticPartition.isEmpty() || staticPartition.size() < table.partitionKeys().size()) return new Path[0];
    Path folder = MetastorePolicy.locationOf(table, table.partitionKeys().stream().map(staticPartition::get).toList());
    try {
      if (!folder.getFileSystem().exists(folder)) return new Path[0];
      return Stream.of(PartitionPathUtils.listStatusWithoutHidden(folder.getFileSystem(), folder)).map(FileStatus::getPath).toArray(Path[]::new);
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
  }

  /** With text for a partition's DATE, which the filesystem sink would spell as a number of days. */
  private static ResolvedSchema writtenSchema(HiveTable table) {
    List<DataType> types = new ArrayList<>();
    for (LogicalType type : table.type.getChildren()) {
      boolean isKey = types.size() >= table.width();
      if (isKey && type.isAnyOf(LogicalTypeFamily.TIMESTAMP, LogicalTypeFamily.BINARY_STRING)) {
        throw table.refusal("is partitioned by a " + type.asSummaryString() + ". Write it in a local job");
      }
      types.add(isKey && type.is(LogicalTypeRoot.DATE) ? DataTypes.STRING() : DataTypes.of(type));
    }
    return ResolvedSchema.physical(table.type.getFieldNames(), types);
  }

  private static MapFunction<RowData, RowData> spellingDates(RowType type, int width) {
    RowData.FieldGetter[] getters = new RowData.FieldGetter[type.getFieldCount()];
    for (int i = 0; i < getters.length; i++) getters[i] = RowData.createFieldGetter(type.getTypeAt(i), i);
    return row -> {
      GenericRowData spelt = new GenericRowData(getters.length);
      for (int i = 0; i < getters.length; i++) {
        Object value = getters[i].getFieldOrNull(row);
        boolean isDate = value != null && i >= width && type.getTypeAt(i).is(LogicalTypeRoot.DATE);
        spelt.setField(i, isDate ? StringData.fromString(LocalDate.ofEpochDay((Integer) value).toString()) : value);
      }
      return spelt;
    };
  }

  @Override
  public SinkRuntimeProvider getSinkRuntimeProvider(Context context) {
    ResolvedSchema written = writtenSchema(table);
    DataStreamSinkProvider sink = (DataStreamSinkProvider) fileSink(written).getSinkRuntimeProvider(context);
    TypeInformation<RowData> type = context.createTypeInformation(written.toPhysicalRowDataType());
    return (DataStreamSinkProvider) (provider, rows) -> {
      DataStream<RowData> spelt = rows.map(spellingDates(table.type, table.width()), type);
      spelt.getTransformation().setParallelism(rows.getParallelism(), false);
      return sink.consumeDataStream(provider, spelt);
    };
  }

  @Override
  public ChangelogMode getChangelogMode(ChangelogMode requested) {
    return ChangelogMode.insertOnly();
  }

  @Override
  public void applyOverwrite(boolean overwrite) {
    overwrites = overwrite;
  }

  @Override
  public void applyStaticPartition(Map<String, String> partition) {
    staticPartition = partition;
  }

  @Override
  public boolean requiresPartitionGrouping(boolean isSupported) {
    isGrouped = isSupported;
    return isGrouped;
  }

  @Override
  public DynamicTableSink copy() {
    HiveSink copy = new HiveSink(table, declaration);
    copy.overwrites = overwrites;
    copy.isGrouped = isGrouped;
    copy.staticPartition = staticPartition;
    return copy;
  }

  @Override
  public String asSummaryString() {
    return "Hive";
  }

  private static void checkStorage(HiveTable table) {
    StorageDescriptor storage = table.stored.getSd();
    if (storage.getBucketColsSize() > 0 || storage.isStoredAsSubDirectories()) {
      throw table.refusal("is bucketed, and writing bucketed tables is not supported");
    }
    if (table.linesOf("footer", storage) > 0) {
      throw table.refusal("has 'skip.footer.line.count', so the last rows of each new file would be skipped. Write another table");
    }
    if (table.partitionKeys().isEmpty()) return;
    // Rows go to the usual place in the table's format, where such a partition would never show them.
    for (Partition partition : table.partitions(table.partitionNames())) {
      StorageDescriptor own = partition.getSd();
      Path usual = MetastorePolicy.locationOf(table, partition.getValues());
      if (new Path(own.getLocation()).equals(usual) && layoutOf(own).equals(layoutOf(storage))) continue;
      throw table.refusal("has the partition " + partition.getValues() + " with a location or format of its own. Write it in a local job");
    }
  }

  private static List<Object> layoutOf(StorageDescriptor storage) {
    return List.of(storage.getInputFormat(), storage.getSerdeInfo().getSerializationLib(), storage.getSerdeInfo().getParameters());
  }
}

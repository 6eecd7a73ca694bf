package freshet.hive;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.core.fs.Path;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.catalog.Catalog;
import org.apache.flink.table.catalog.CatalogBaseTable;
import org.apache.flink.table.catalog.CatalogFunction;
import org.apache.flink.table.catalog.CatalogFunctionImpl;
import org.apache.flink.table.catalog.CatalogPartitionSpec;
import org.apache.flink.table.catalog.CatalogTable;
import org.apache.flink.table.catalog.FunctionLanguage;
import org.apache.flink.table.catalog.GenericInMemoryCatalog;
import org.apache.flink.table.catalog.ObjectPath;
import org.apache.flink.table.catalog.exceptions.FunctionNotExistException;
import org.apache.flink.table.catalog.exceptions.TableNotExistException;
import org.apache.flink.table.catalog.stats.CatalogColumnStatistics;
import org.apache.flink.table.catalog.stats.CatalogTableStatistics;
import org.apache.flink.table.factories.CatalogFactory;
import org.apache.flink.table.factories.FactoryUtil;
import org.apache.flink.table.factories.FunctionDefinitionFactory;
import org.apache.flink.table.resource.ResourceType;
import org.apache.flink.table.resource.ResourceUri;
import org.apache.flink.table.utils.PartitionPathUtils;
import org.apache.hadoop.hive.metastore.api.FieldSchema;
import org.apache.hadoop.hive.metastore.api.Function;
import org.apache.hadoop.hive.metastore.api.Table;
import org.apache.hadoop.hive.serde2.typeinfo.TypeInfoUtils;

/** Finds Hive's own tables and functions for a job. Freshet runs the DDL, and declares all else that a job names. */
final class HiveCatalog extends GenericInMemoryCatalog {
  private final Map<String, String> access;
  private final Metastore metastore;

  private HiveCatalog(String name, Map<String, String> options) {
    super(name, options.getOrDefault("default-database", "default"));
    access = new HashMap<>(options);
    access.keySet().retainAll(Metastore.KEYS);
    metastore = new Metastore(access);
  }

  @Override
  public boolean databaseExists(String name) {
    return metastore.ask(client -> client.getDatabase(name)) != null;
  }

  @Override
  public CatalogBaseTable getTable(ObjectPath path) throws TableNotExistException {
    Table table = metastore.ask(client -> client.getTable(path.getDatabaseName(), path.getObjectName()));
    if (table == null) throw new TableNotExistException(getName(), path);
    Schema.Builder schema = Schema.newBuilder();
    for (List<FieldSchema> columns : List.of(table.getSd().getCols(), table.getPartitionKeys())) {
      for (FieldSchema column : columns) {
        schema.column(column.getName(), Types.toFlink(TypeInfoUtils.getTypeInfoFromTypeString(column.getType())));
      }
    }
    Map<String, String> options = new HashMap<>(table.getParameters());
    options.keySet().removeIf(key -> !HiveSink.isOption(key));
    options.putAll(access);
    options.putAll(Map.of("connector", "hive", "database-name", table.getDbName(), "table-name", table.getTableName()));
    List<String> keys = table.getPartitionKeys().stream().map(FieldSchema::getName).toList();
    return CatalogTable.newBuilder().schema(schema.build()).partitionKeys(keys).options(options).build();
  }

  @Override
  public CatalogTableStatistics getTableStatistics(ObjectPath path) {
    return CatalogTableStatistics.UNKNOWN;
  }

  @Override
  public CatalogColumnStatistics getTableColumnStatistics(ObjectPath path) {
    return CatalogColumnStatistics.UNKNOWN;
  }

  @Override
  public List<CatalogPartitionSpec> listPartitions(ObjectPath path) {
    List<String> names = metastore.ask(client -> client.listPartitionNames(path.getDatabaseName(), path.getObjectName(), (short) -1));
    return names.stream().map(name -> new CatalogPartitionSpec(PartitionPathUtils.extractPartitionSpecFromPath(new Path(name)))).toList();
  }

  @Override
  public CatalogTableStatistics getPartitionStatistics(ObjectPath path, CatalogPartitionSpec partition) {
    return CatalogTableStatistics.UNKNOWN;
  }

  @Override
  public CatalogColumnStatistics getPartitionColumnStatistics(ObjectPath path, CatalogPartitionSpec partition) {
    return CatalogColumnStatistics.UNKNOWN;
  }

  @Override
  public CatalogFunction getFunction(ObjectPath path) throws FunctionNotExistException {
    Function function = metastore.ask(client -> client.getFunction(path.getDatabaseName(), path.getObjectName()));
    if (function == null) throw new FunctionNotExistException(getName(), path);
    List<ResourceUri> jars = Stream.ofNullable(function.getResourceUris())
        .flatMap(List::stream)
        .filter(resource -> resource.getResourceType() == org.apache.hadoop.hive.metastore.api.ResourceType.JAR)
        .map(resource -> new ResourceUri(ResourceType.JAR, resource.getUri()))
        .toList();
    return new CatalogFunctionImpl(function.getClassName().replaceFirst("^flink:", ""), FunctionLanguage.JAVA, jars);
  }

  @Override
  public Optional<FunctionDefinitionFactory> getFunctionDefinitionFactory() {
    return Optional.of(new HiveFunctions());
  }

  public static final class Factory implements CatalogFactory {
    @Override
    public String factoryIdentifier() {
      return "hive";
    }

    @Override
    public Set<ConfigOption<?>> requiredOptions() {
      return Set.of();
    }

    @Override
    public Set<ConfigOption<?>> optionalOptions() {
      return Metastore.options(Stream.concat(Metastore.KEYS.stream(), Stream.of("default-database")));
    }

    @Override
    public Catalog createCatalog(Context context) {
      FactoryUtil.createCatalogFactoryHelper(this, context).validate();
      return new HiveCatalog(context.getName(), context.getOptions());
    }
  }
}

package freshet.hive;

import java.io.File;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.catalog.exceptions.CatalogException;
import org.apache.flink.util.TimeUtils;
import org.apache.flink.util.function.FunctionWithException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hive.metastore.HiveMetaStoreClient;
import org.apache.hadoop.hive.metastore.IMetaStoreClient;
import org.apache.hadoop.hive.metastore.api.NoSuchObjectException;
import org.apache.hadoop.hive.metastore.conf.MetastoreConf;
import org.apache.hadoop.hive.metastore.conf.MetastoreConf.ConfVars;
import org.apache.hadoop.mapred.JobConf;
import org.apache.thrift.TException;

/** Hive's and Hadoop's settings. The gateway reads their files, and they travel with the job. */
final class Metastore implements Serializable {
  private static final long serialVersionUID = 1;
  static final String DEFAULT_PARTITION = "partition.default-name";
  static final List<String> KEYS = List.of(
      "hive-conf-dir", "hadoop-conf-dir", "hive-version", "metastore.uris", "metastore.transport", "metastore.timeout", DEFAULT_PARTITION);

  private final HashMap<String, String> settings = new HashMap<>();
  final String defaultPartition;

  Metastore(Map<String, String> options) {
    Configuration given = new Configuration(false);
    read(given, options, "hadoop-conf-dir", "core-site.xml", "hdfs-site.xml");
    read(given, options, "hive-conf-dir", "hive-site.xml", "metastore-site.xml");
    if (options.containsKey("metastore.uris")) {
      String uris = options.get("metastore.uris").replaceAll("\\s|thrift://", "").replaceAll("^|(?<=,)", "thrift://");
      MetastoreConf.setVar(given, ConfVars.THRIFT_URIS, uris);
    }
    if (options.containsKey("metastore.transport")) {
      MetastoreConf.setBoolVar(given, ConfVars.USE_THRIFT_FRAMED_TRANSPORT, options.get("metastore.transport").equalsIgnoreCase("framed"));
    }
    if (options.containsKey("metastore.timeout")) {
      given.set(ConfVars.CLIENT_SOCKET_TIMEOUT.getVarname(), TimeUtils.parseDuration(options.get("metastore.timeout")).toMillis() + "ms");
    }
    if (MetastoreConf.getVar(given, ConfVars.THRIFT_URIS).isBlank()) {
      throw new ValidationException("Nothing names the Metastore. Set 'metastore.uris', or a 'hive-conf-dir' that the gateway can read.");
    }
    // The password of the Metastore's own database is of no use to a client.
    given.forEach(entry -> {
      if (!entry.getKey().startsWith("javax.jdo.")) settings.put(entry.getKey(), entry.getValue());
    });
    defaultPartition = options.getOrDefault(DEFAULT_PARTITION, MetastoreConf.getVar(given, ConfVars.DEFAULTPARTITIONNAME));
  }

  static Set<ConfigOption<?>> options(Stream<String> keys) {
    return keys.map(key -> ConfigOptions.key(key).stringType().noDefaultValue()).collect(Collectors.toSet());
  }

  private static void read(Configuration into, Map<String, String> options, String key, String... names) {
    String folder = options.get(key);
    if (folder == null) return;
    List<File> files = Stream.of(names).map(name -> new File(folder, name)).filter(File::isFile).toList();
    if (files.isEmpty() && !options.containsKey("metastore.uris")) {
      throw new ValidationException("The gateway finds no " + names[0] + " in '" + folder + "', the catalog's '" + key + "'.");
    }
    for (File file : files) into.addResource(new Path(file.toURI()));
  }

  JobConf newJob() {
    JobConf job = new JobConf();
    settings.forEach(job::set);
    return job;
  }

  /** Null if what the question names does not exist. */
  <T> T ask(FunctionWithException<IMetaStoreClient, T, TException> question) {
    Configuration conf = new Configuration(false);
    settings.forEach(conf::set);
    try (HiveMetaStoreClient client = new HiveMetaStoreClient(conf)) {
      return question.apply(client);
    } catch (NoSuchObjectException absent) {
      return null;
    } catch (TException error) {
      String reason = String.valueOf(error.getMessage()).lines().findFirst().orElse("");
      throw new CatalogException("The Metastore at " + MetastoreConf.getVar(conf, ConfVars.THRIFT_URIS) + " failed: " + reason);
    }
  }
}

package freshet.hive;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.file.src.FileSourceSplit;
import org.apache.flink.connector.file.src.enumerate.FileEnumerator;
import org.apache.flink.connector.file.src.enumerate.NonSplittingRecursiveEnumerator;
import org.apache.flink.connector.file.src.reader.BulkFormat;
import org.apache.flink.core.fs.Path;
import org.apache.flink.table.data.RowData;
import org.apache.hadoop.hive.metastore.api.Partition;

/** Lists a scan's files, and opens them. A split's id starts with its partition's values, which outlast a savepoint. */
final class HiveFiles implements BulkFormat<RowData, FileSourceSplit>, FileEnumerator {
  private static final long serialVersionUID = 1;

  private final HiveTable table;
  private final HashMap<String, Partition> partitions = new HashMap<>();
  private final int[] columns;
  private final TypeInformation<RowData> produced;

  HiveFiles(HiveTable table, List<Partition> partitions, int[] columns, TypeInformation<RowData> produced) {
    this.table = table;
    this.columns = columns;
    this.produced = produced;
    for (Partition partition : partitions) {
      List<String> escaped = partition.getValues().stream().map(value -> value.replace("%", "%25").replace("/", "%2F")).toList();
      this.partitions.put(String.join("/", escaped), partition);
    }
  }

  @Override
  public Collection<FileSourceSplit> enumerateSplits(Path[] location, int parallelism) throws IOException {
    if (!location[0].getFileSystem().exists(location[0])) {
      throw table.refusal("is at " + location[0] + ", which the cluster does not have. Mount the warehouse at that path");
    }
    List<FileSourceSplit> splits = new ArrayList<>();
    for (Map.Entry<String, Partition> partition : partitions.entrySet()) {
      Path folder = new Path(partition.getValue().getSd().getLocation());
      // As in Hive, a partition without a directory is empty.
      if (!folder.getFileSystem().exists(folder)) continue;
      for (FileSourceSplit file : new NonSplittingRecursiveEnumerator().enumerateSplits(new Path[] {folder}, 1)) {
        String id = partition.getKey() + "/" + splits.size();
        if (file.length() == 0) continue;
        splits.add(new FileSourceSplit(id, file.path(), 0, file.length(), file.fileModificationTime(), file.fileSize(), file.hostnames()));
      }
    }
    return splits;
  }

  @Override
  public Reader<RowData> createReader(Configuration config, FileSourceSplit split) throws IOException {
    Partition partition = partitions.get(split.splitId().substring(0, split.splitId().lastIndexOf('/')));
    if (partition == null) throw table.refusal("no longer has the partition of " + split.path());
    return new SerdeReader(table, partition, columns, split);
  }

  @Override
  public Reader<RowData> restoreReader(Configuration config, FileSourceSplit split) throws IOException {
    return createReader(config, split);
  }

  @Override
  public boolean isSplittable() {
    return false;
  }

  @Override
  public TypeInformation<RowData> getProducedType() {
    return produced;
  }
}

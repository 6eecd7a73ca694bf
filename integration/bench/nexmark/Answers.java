import java.nio.file.*;
import java.util.*;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.minicluster.*;
import org.apache.flink.table.api.*;
import org.apache.flink.table.api.internal.TableResultInternal;
import org.apache.flink.table.data.RowData;
import org.apache.flink.util.CloseableIterator;

/** Runs scripts on Flink, given as pairs of a mode and a file, and prints their changes as `freshet run --output events` does. */
public class Answers {
  public static void main(String[] args) throws Exception {
    int port = startCluster();
    for (int i = 0; i < args.length; i += 2) {
      TableEnvironment env = TableEnvironment.create(Configuration.fromMap(Map.of(
          "execution.runtime-mode", args[i], "execution.target", "remote", "rest.address", "127.0.0.1",
          "rest.port", String.valueOf(port), "parallelism.default", "1", "table.local-time-zone", "UTC",
          "restart-strategy.type", "none", "execution.batch.adaptive.auto-parallelism.enabled", "false")));
      for (String statement : Files.readString(Path.of(args[i + 1])).split(";\n")) {
        if (statement.isBlank()) continue;
        try {
          print((TableResultInternal) env.executeSql(statement));
          System.out.println("{\"done\":true}");
        } catch (Throwable failure) {
          while (failure.getCause() != null) failure = failure.getCause();
          System.out.println("{\"error\":" + json(failure.toString()) + "}");
        }
      }
    }
    System.exit(0);
  }

  /** One cluster for all statements, on loopback. Returns its REST port. */
  static int startCluster() throws Exception {
    Configuration settings = Configuration.fromMap(Map.of("taskmanager.memory.managed.size", "1g",
        "taskmanager.memory.network.min", "256m", "taskmanager.memory.network.max", "256m", "rest.bind-port", "0"));
    for (String key : List.of("rest.address", "rest.bind-address", "jobmanager.bind-host", "taskmanager.bind-host", "taskmanager.host"))
      settings.setString(key, "127.0.0.1");
    MiniCluster cluster = new MiniCluster(
        new MiniClusterConfiguration.Builder().setConfiguration(settings).setNumSlotsPerTaskManager(4).build());
    cluster.start();
    return cluster.getRestAddress().get().getPort();
  }

  static void print(TableResultInternal result) throws Exception {
    if (result.getResultKind() == ResultKind.SUCCESS) return;
    try (CloseableIterator<RowData> rows = result.collectInternal()) {
      while (rows.hasNext()) {
        RowData row = rows.next();
        String[] cells = result.getRowDataToStringConverter().convert(row);
        StringJoiner line = new StringJoiner(",", "{\"op\":\"" + row.getRowKind().shortString() + "\",\"row\":[", "]}");
        for (int i = 0; i < cells.length; i++) line.add(row.isNullAt(i) ? "null" : json(cells[i]));
        System.out.println(line);
      }
    }
  }

  static String json(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (char c : text.toCharArray()) {
      if (c == '"' || c == '\\') quoted.append('\\').append(c);
      else if (c < ' ' || c > '~') quoted.append(String.format("\\u%04x", (int) c));
      else quoted.append(c);
    }
    return quoted.append('"').toString();
  }
}

package freshet.hive;

import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.hadoop.hive.serde2.AbstractSerDe;
import org.apache.hadoop.hive.serde2.SerDeException;
import org.apache.hadoop.hive.serde2.lazy.LazySerDeParameters;
import org.apache.hadoop.hive.serde2.lazy.LazySimpleSerDe;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapred.JobConf;

/** Hive writes a separator or a line end inside a string as it is, and so splits the row. This stops the job instead. */
final class TextCheck {
  private final HiveTable table;
  /** Null if the table is not kept as delimited text. */
  private final LazySerDeParameters layout;
  private final boolean splitsLines;

  TextCheck(HiveTable table, AbstractSerDe serde, JobConf job, Properties properties) throws SerDeException {
    this.table = table;
    layout = serde instanceof LazySimpleSerDe ? new LazySerDeParameters(job, properties, serde.getClass().getName()) : null;
    boolean escapesLineEnds = layout != null && layout.isEscaped() && layout.getNeedsEscape()['\n'];
    splitsLines = !escapesLineEnds && HiveTable.isText(table.stored.getSd());
  }

  Text header() {
    String separator = layout == null ? "," : String.valueOf((char) layout.getSeparators()[0]);
    return new Text(String.join(separator, table.type.getFieldNames().subList(0, table.width())));
  }

  void row(Object struct) {
    if (layout != null) check(struct, 0);
  }

  /** `depth` separators are in use around the value. */
  private void check(Object value, int depth) {
    if (value instanceof List<?> items) items.forEach(item -> check(item, depth + 1));
    if (value instanceof Map<?, ?> map) {
      map.forEach((key, entry) -> {
        check(key, depth + 2);
        check(entry, depth + 2);
      });
    }
    if (!(value instanceof Text text)) return;
    for (int i = 0; i < text.getLength(); i++) {
      byte at = text.getBytes()[i];
      boolean splits = splitsLines && (at == '\n' || at == '\r');
      for (int level = 0; level < depth && !layout.isEscaped(); level++) splits |= at == layout.getSeparators()[level];
      if (splits) {
        throw table.refusal("cannot keep a string that has a separator or a line end. "
            + "Set 'serde.escape.delim' = '\\' and 'serde.serialization.escape.crlf' = 'true', or use ORC or Parquet");
      }
    }
  }
}

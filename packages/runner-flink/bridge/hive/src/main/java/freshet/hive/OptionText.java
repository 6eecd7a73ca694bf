package freshet.hive;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Base64;
import org.apache.flink.util.InstantiationUtil;

/** Flink's filesystem connector hands only text to a format and to a commit policy. */
final class OptionText {
  private OptionText() {}

  static String of(Serializable value) {
    try {
      return Base64.getEncoder().encodeToString(InstantiationUtil.serializeObject(value));
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
  }

  static <T> T read(String text) {
    try {
      return InstantiationUtil.deserializeObject(Base64.getDecoder().decode(text), OptionText.class.getClassLoader());
    } catch (IOException | ClassNotFoundException error) {
      throw new IllegalStateException(error);
    }
  }
}

package dev.overhear.internal.checker.decode;

import dev.overhear.internal.checker.trace.Fields;
import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a message says.
 *
 * @param type null for bytes that say nothing, or did not decode
 * @param failure why they did not; or, with a type, why some fields are unknown
 */
public record Decoded(
    @Nullable String type, Map<String, @Nullable Object> fields, @Nullable String failure)
    implements Serializable {
  /** Bytes that are no message, such as a blank line between JSON lines. */
  public static final Decoded NOTHING = new Decoded(null, Fields.NONE, null);

  static Decoded failed(String why) {
    return new Decoded(null, Fields.NONE, why);
  }

  public boolean isMessage() {
    return type != null || failure != null;
  }
}

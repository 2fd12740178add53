package dev.overhear.internal.checker.config;

import com.google.protobuf.Descriptors;
import dev.overhear.property.DecoderPlugin;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** How a message's bytes become a type and fields. */
public sealed interface Decoding {
  /** The decoders that have no settings. */
  enum Plain implements Decoding {
    /** What the framing found; else JSON if it is an object, text if it is text, or bytes. */
    GUESSED,
    JSON,
    TEXT,
    BYTES,
    HTTP,
    RESP
  }

  /** A pattern for each type, in the order in which they are tried. */
  record Regex(Map<String, Pattern> patterns) implements Decoding {}

  /** A binary layout, and the names of its type field's values. */
  record Struct(ByteOrder order, List<Slot> slots, Map<String, String> types) implements Decoding {}

  /**
   * One field of a layout.
   *
   * @param length for {@code string}, {@code bytes} and {@code skip}: a number, the kind of integer
   *     that tells it, or {@code rest}
   */
  record Slot(String name, String kind, String length) {}

  /** One type of protobuf message. */
  record Protobuf(Descriptors.Descriptor message) implements Decoding {}

  /** A plugin's decoder. */
  record Plugin(DecoderPlugin decoder) implements Decoding {}
}

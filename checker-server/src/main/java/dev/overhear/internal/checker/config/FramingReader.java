package dev.overhear.internal.checker.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.overhear.internal.checker.files.Yaml;
import dev.overhear.internal.protocol.message.Framing;
import java.math.BigInteger;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the {@code framing} key. */
final class FramingReader {
  private static final int MAX_BYTES = 1024 * 1024;
  private static final List<String> NAMES =
      List.of("lines", "delimiter", "length-prefixed", "http", "resp", "datagram", "chunks");

  private FramingReader() {}

  static Framing read(Yaml value) {
    Choice choice = Choice.of(value, NAMES);
    if (choice.name().equals("delimiter")) {
      return delimiter(choice.settings());
    } else if (choice.name().equals("length-prefixed")) {
      return lengthPrefixed(
          choice
              .settings()
              .map(List.of("offset", "size", "byte-order", "adjustment", "handshake")));
    }
    choice.settings().map(List.of());
    return Framing.Plain.valueOf(choice.name().toUpperCase(Locale.ROOT));
  }

  private static Framing delimiter(Yaml settings) {
    Map<String, Yaml> keys = settings.map(List.of("text", "hex"));
    if (keys.size() != 1) {
      throw settings.error(
          "a delimiter needs either 'text' or 'hex', as in {delimiter: {hex: \"00\"}}");
    }
    Yaml given = keys.values().iterator().next();
    boolean hex = given.name().equals("hex");
    if (hex && !given.text().matches("(\\p{XDigit}{2})+")) {
      throw given.error("'hex' needs two hex digits for each byte, not '" + given.text() + "'");
    }
    byte[] bytes = hex ? HexFormat.of().parseHex(given.text()) : given.text().getBytes(UTF_8);
    if (bytes.length > Long.BYTES) {
      throw given.error("a delimiter has at most " + Long.BYTES + " bytes; give its last ones");
    }
    return new Framing.Delimiter(new BigInteger(1, bytes).longValue(), bytes.length);
  }

  private static Framing lengthPrefixed(Map<String, Yaml> settings) {
    Yaml size = settings.get("size");
    int bytes = Integer.BYTES;
    if (size != null) {
      bytes =
          size.text().equals("varint")
              ? Framing.LengthPrefixed.VARINT
              : size.integer(1, Long.BYTES);
    }
    return new Framing.LengthPrefixed(
        number(settings.get("offset"), 0),
        bytes,
        Choice.isBigEndian(settings.get("byte-order")),
        number(settings.get("adjustment"), -MAX_BYTES),
        number(settings.get("handshake"), 0));
  }

  private static int number(@Nullable Yaml value, int min) {
    return value == null ? 0 : value.integer(min, MAX_BYTES);
  }
}

package dev.overhear.internal.checker.decode;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.text.PluginFault;
import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.property.DecoderPlugin;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Runs a plugin's decoder, and copies what it gives into the engine's own values. */
final class PluginFormat {
  private static final int MAX_DEPTH = 100;

  private PluginFormat() {}

  static Decoded decode(DecoderPlugin decoder, byte[] payload) {
    try {
      DecoderPlugin.Message message = decoder.decode(ByteBuffer.wrap(payload));
      return new Decoded(
          requireNonNull(message.type(), "the type"), fieldsOf(message.fields(), 0), null);
    } catch (Throwable e) {
      return Decoded.failed(PluginFault.describe("the decoder " + decoder.getClass().getName(), e));
    }
  }

  private static Fields fieldsOf(Map<?, ?> map, int depth) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    map.forEach((name, value) -> fields.put(String.valueOf(name), valueOf(value, depth + 1)));
    return Fields.copyOf(fields);
  }

  private static @Nullable Object valueOf(@Nullable Object value, int depth) {
    if (depth >= MAX_DEPTH) {
      throw new IllegalArgumentException("its fields are nested too deeply");
    } else if (value instanceof Map<?, ?> map) {
      return fieldsOf(map, depth);
    } else if (value instanceof Collection<?> items) {
      return items.stream().<@Nullable Object>map(item -> valueOf(item, depth + 1)).toList();
    } else if (value instanceof Double || value instanceof Float || value instanceof BigDecimal) {
      return Values.decimal(((Number) value).doubleValue());
    } else if (value instanceof Number number) {
      return TextFormat.valueOf(number.toString());
    } else if (value instanceof byte[] bytes) {
      return HexFormat.of().formatHex(bytes);
    } else if (value instanceof Enum<?> constant) {
      return constant.name();
    }
    return value == null || value instanceof Boolean ? value : value.toString();
  }
}

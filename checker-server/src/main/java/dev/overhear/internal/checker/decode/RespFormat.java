package dev.overhear.internal.checker.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.overhear.internal.checker.trace.Fields;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One Redis command or reply. Netty's codec is not used, since it lacks RESP3. */
final class RespFormat {
  private static final int MAX_DEPTH = 90;

  private final ByteBuffer in;

  private RespFormat(byte[] payload) {
    in = ByteBuffer.wrap(payload);
  }

  static Decoded decode(byte[] payload, boolean fromServer) {
    RespFormat format = new RespFormat(payload);
    try {
      return fromServer ? format.reply() : format.command();
    } catch (BufferUnderflowException | IllegalArgumentException | IndexOutOfBoundsException e) {
      return Decoded.failed("it is not RESP");
    }
  }

  private Decoded command() {
    List<?> words =
        in.get(0) == '*' && value(0) instanceof List<?> items
            ? items
            : Stream.of(line().split("\\s+", -1))
                .filter(word -> !word.isEmpty())
                .map(TextFormat::valueOf)
                .toList();
    if (words.isEmpty()) {
      return Decoded.NOTHING;
    }
    Fields.Builder fields =
        new Fields.Builder()
            .put("args", Collections.unmodifiableList(words.subList(1, words.size())));
    return new Decoded(String.valueOf(words.get(0)).toLowerCase(Locale.ROOT), fields.build(), null);
  }

  private Decoded reply() {
    byte kind = in.get(0);
    Fields fields = Fields.of("value", value(0));
    if (kind == '-' || kind == '!') {
      return new Decoded("error", fields, null);
    }
    return new Decoded(kind == '>' ? "push" : "reply", fields, null);
  }

  private @Nullable Object value(int depth) {
    if (depth > MAX_DEPTH) {
      throw new IllegalArgumentException("too deep");
    }
    byte kind = in.get();
    String line = line();
    return switch (kind) {
      case '+', '-' -> line;
      case ':', '(' -> TextFormat.valueOf(line);
      case '_' -> null;
      case '#' -> line.equals("t");
      case ',' -> line.matches("-?(inf|nan)") ? line : Values.decimal(Double.parseDouble(line));
      case '$', '=', '!' -> bulk(Integer.parseInt(line));
      case '*', '~', '>' -> line.equals("-1") ? null : list(Integer.parseInt(line), depth);
      case '%' -> map(Integer.parseInt(line), depth);
      case '|' -> {
        map(Integer.parseInt(line), depth);
        yield value(depth + 1);
      }
      default -> throw new IllegalArgumentException("no such kind");
    };
  }

  private @Nullable Object bulk(int length) {
    if (length < 0) {
      return null;
    }
    int start = in.position();
    in.position(start + length);
    line();
    byte[] bytes = Arrays.copyOfRange(in.array(), start, start + length);
    return Payload.isBinary(bytes)
        ? Payload.readable(bytes)
        : TextFormat.valueOf(new String(bytes, UTF_8));
  }

  private List<@Nullable Object> list(int size, int depth) {
    List<@Nullable Object> items = new ArrayList<>();
    while (items.size() < size) {
      items.add(value(depth + 1));
    }
    return Collections.unmodifiableList(items);
  }

  private Fields map(int size, int depth) {
    Map<String, @Nullable Object> entries = new LinkedHashMap<>();
    for (int i = 0; i < size; i++) {
      entries.put(String.valueOf(value(depth + 1)), value(depth + 1));
    }
    return Fields.copyOf(entries);
  }

  private String line() {
    int start = in.position();
    int end = start;
    while (in.get() != '\n') {
      end++;
    }
    return new String(
        in.array(), start, end - start - (end > start && in.get(end - 1) == '\r' ? 1 : 0), UTF_8);
  }
}

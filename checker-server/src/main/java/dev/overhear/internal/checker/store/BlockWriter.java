package dev.overhear.internal.checker.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Encodes entries as {@link BlockFormat} says. */
final class BlockWriter {
  private final Map<String, Integer> strings = new HashMap<>();
  private byte[] bytes = new byte[256];
  private int size;
  private long clock;
  private long time;

  int size() {
    return size;
  }

  void add(TraceEntry entry) {
    number(
        entry instanceof Mark mark
            ? BlockFormat.FIRST_MARK_TAG + BlockFormat.CAUSES.indexOf(mark.cause())
            : BlockFormat.KINDS.indexOf(((TraceEvent) entry).kind()));
    string(entry.node());
    number(entry.clock() - clock);
    number(entry.time() - time);
    clock = entry.clock();
    time = entry.time();
    if (entry instanceof TraceEvent event) {
      number(event.seq());
      string(event.role());
      string(event.peer());
      string(event.channel());
      string(event.type());
      string(event.message());
      string(event.undecoded());
      value(event.stamped());
      value(event.fields());
    } else {
      number(((Mark) entry).count());
    }
  }

  /** Returns the block, and starts a new one. */
  byte[] take() {
    byte[] block = Arrays.copyOf(bytes, size);
    strings.clear();
    size = 0;
    clock = 0;
    time = 0;
    return block;
  }

  private void value(@Nullable Object value) {
    if (value instanceof Long integer) {
      number(BlockFormat.INTEGER);
      number(integer);
    } else if (value instanceof Double decimal) {
      number(BlockFormat.DECIMAL);
      number(Double.doubleToLongBits(decimal));
    } else if (value instanceof String text) {
      number(BlockFormat.STRING);
      string(text);
    } else if (value instanceof List<?> items) {
      number(BlockFormat.LIST);
      number(items.size());
      items.forEach(this::value);
    } else if (value instanceof Map<?, ?> map) {
      number(BlockFormat.MAP);
      number(map.size());
      map.forEach(
          (name, item) -> {
            string((String) name);
            value(item);
          });
    } else {
      number(
          value == null
              ? BlockFormat.NULL
              : (Boolean) value ? BlockFormat.TRUE : BlockFormat.FALSE);
    }
  }

  private void string(@Nullable String text) {
    if (text == null) {
      number(BlockFormat.NO_STRING);
      return;
    }
    Integer index = strings.putIfAbsent(text, strings.size());
    if (index != null) {
      number((long) BlockFormat.FIRST_INDEX + index);
      return;
    }
    byte[] encoded = text.getBytes(UTF_8);
    number(BlockFormat.NEW_STRING);
    number(encoded.length);
    reserve(encoded.length);
    System.arraycopy(encoded, 0, bytes, size, encoded.length);
    size += encoded.length;
  }

  private void number(long value) {
    reserve(10);
    long rest = value << 1 ^ value >> 63;
    for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
      bytes[size++] = (byte) (rest | 0x80);
    }
    bytes[size++] = (byte) rest;
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (size + more));
    }
  }
}

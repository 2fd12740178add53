package dev.overhear.internal.checker.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a block of {@link BlockFormat}. A malformed one throws an {@link
 * IndexOutOfBoundsException}.
 */
final class BlockReader {
  private static final int MAX_DEPTH = 200;

  private final byte[] bytes;
  private final List<String> strings = new ArrayList<>();
  private int position;
  private long clock;
  private long time;

  BlockReader(byte[] bytes) {
    this.bytes = bytes;
  }

  boolean hasNext() {
    return position < bytes.length;
  }

  TraceEntry next() {
    int tag = (int) number();
    String node = requiredString();
    clock += number();
    time += number();
    if (tag >= BlockFormat.FIRST_MARK_TAG) {
      return new Mark(
          node, clock, time, BlockFormat.CAUSES.get(tag - BlockFormat.FIRST_MARK_TAG), number());
    }
    long seq = number();
    String role = string();
    String peer = string();
    String channel = string();
    String type = string();
    String message = string();
    String undecoded = string();
    Boolean stamped = value(0) instanceof Boolean known ? known : null;
    Fields fields = value(0) instanceof Fields known ? known : Fields.NONE;
    return new TraceEvent(
        node,
        role,
        seq,
        clock,
        time,
        BlockFormat.KINDS.get(tag),
        peer,
        channel,
        type,
        fields,
        message,
        stamped,
        undecoded);
  }

  private @Nullable Object value(int depth) {
    Objects.checkIndex(depth, MAX_DEPTH);
    int tag = (int) number();
    return switch (tag) {
      case BlockFormat.NULL -> null;
      case BlockFormat.FALSE -> false;
      case BlockFormat.TRUE -> true;
      case BlockFormat.INTEGER -> number();
      case BlockFormat.DECIMAL -> Double.longBitsToDouble(number());
      case BlockFormat.STRING -> string();
      case BlockFormat.LIST -> list(depth);
      case BlockFormat.MAP -> map(depth);
      default -> throw new IndexOutOfBoundsException("no value has the tag " + tag);
    };
  }

  private List<@Nullable Object> list(int depth) {
    List<@Nullable Object> items = new ArrayList<>();
    for (long left = number(); left > 0; left--) {
      items.add(value(depth + 1));
    }
    return Collections.unmodifiableList(items);
  }

  private Fields map(int depth) {
    Fields.Builder fields = new Fields.Builder();
    for (long left = number(); left > 0; left--) {
      fields.put(requiredString(), value(depth + 1));
    }
    return fields.build();
  }

  private String requiredString() {
    String text = string();
    if (text == null) {
      throw new IndexOutOfBoundsException("a name is missing");
    }
    return text;
  }

  private @Nullable String string() {
    int code = (int) number();
    if (code != BlockFormat.NEW_STRING) {
      return code == BlockFormat.NO_STRING ? null : strings.get(code - BlockFormat.FIRST_INDEX);
    }
    int length = (int) number();
    String text = new String(bytes, position, length, UTF_8);
    position += length;
    strings.add(text);
    return text;
  }

  private long number() {
    long zigzag = 0;
    int shift = 0;
    byte next;
    do {
      next = bytes[position++];
      zigzag |= (next & 0x7fL) << shift;
      shift += 7;
    } while (next < 0);
    return zigzag >>> 1 ^ -(zigzag & 1);
  }
}

package dev.overhear.internal.checker.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.RecentFields;
import dev.overhear.internal.checker.trace.Symbols;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.trace.TraceSink;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a block of {@link BlockFormat}. A malformed one throws an {@link
 * IndexOutOfBoundsException}.
 */
public final class BlockReader {
  private static final int MAX_DEPTH = 200;

  private final byte[] bytes;
  private final List<String> strings = new ArrayList<>();
  private final List<Shape> shapes = new ArrayList<>();
  private final RecentFields recent;

  private long[] seqs = new long[16];
  private int position;
  private long clock;
  private long time;
  private boolean late;

  public BlockReader(byte[] bytes) {
    this(bytes, new RecentFields(Math.min(bytes.length / Long.BYTES, RecentFields.MANY)));
  }

  BlockReader(byte[] bytes, RecentFields recent) {
    this.bytes = bytes;
    this.recent = recent;
  }

  public boolean hasNext() {
    return position < bytes.length;
  }

  /** Gives a sink all the entries that are left. */
  public void playTo(TraceSink sink) {
    while (hasNext()) {
      TraceEntry entry = next();
      if (late) {
        sink.late(entry);
      } else {
        sink.accept(entry);
      }
    }
  }

  public TraceEntry next() {
    int code = (int) number();
    late = code == BlockFormat.LATE;
    code = late ? (int) number() : code;
    if (code == BlockFormat.MARK) {
      String node = name();
      Mark.Cause cause = BlockFormat.CAUSES.get((int) number());
      move();
      return new Mark(node, clock, time, cause, number());
    }
    int index = code == BlockFormat.NEW_SHAPE ? define() : code - BlockFormat.FIRST_SHAPE;
    Shape shape = shapes.get(index);
    move();
    seqs[index] += number();
    String message = text((int) number());
    for (int i = 0; i < shape.names().length; i++) {
      int tag = (int) number();
      if (tag == BlockFormat.INTEGER) {
        recent.setWhole(i, number());
      } else {
        recent.set(i, value(tag, 0));
      }
    }
    return shape.model().with(seqs[index], clock, time, recent.of(shape.names()), message);
  }

  private int define() {
    TraceEvent model =
        new TraceEvent(
            name(),
            optionalName(),
            TraceEvent.NO_SEQ,
            0,
            0,
            BlockFormat.KINDS.get((int) number()),
            optionalName(),
            optionalName(),
            optionalName(),
            Fields.NONE,
            null,
            value(0) instanceof Boolean known ? known : null,
            string());
    shapes.add(new Shape(model, names()));
    seqs = shapes.size() > seqs.length ? Arrays.copyOf(seqs, 2 * seqs.length) : seqs;
    return shapes.size() - 1;
  }

  private String[] names() {
    String[] names = new String[Objects.checkIndex((int) number(), bytes.length - position + 1)];
    Arrays.setAll(names, i -> name());
    return names;
  }

  private void move() {
    clock += number();
    time += number();
  }

  private @Nullable Object value(int depth) {
    return value((int) number(), depth);
  }

  private @Nullable Object value(int tag, int depth) {
    return switch (tag) {
      case BlockFormat.NULL -> null;
      case BlockFormat.FALSE -> false;
      case BlockFormat.TRUE -> true;
      case BlockFormat.INTEGER -> number();
      case BlockFormat.DECIMAL -> Double.longBitsToDouble(number());
      case BlockFormat.STRING -> string();
      case BlockFormat.LIST -> list(Objects.checkIndex(depth, MAX_DEPTH));
      case BlockFormat.MAP -> map(Objects.checkIndex(depth, MAX_DEPTH));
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
      fields.put(name(), value(depth + 1));
    }
    return fields.build();
  }

  private String name() {
    String name = optionalName();
    if (name == null) {
      throw new IndexOutOfBoundsException("a name is missing");
    }
    return name;
  }

  private @Nullable String optionalName() {
    String text = string();
    return text == null ? null : Symbols.of(text);
  }

  private @Nullable String string() {
    int code = (int) number();
    if (code < 0) {
      return strings.get(-1 - code);
    }
    String text = text(code);
    if (text != null) {
      strings.add(text);
    }
    return text;
  }

  private @Nullable String text(int code) {
    if (code == 0) {
      return null;
    }
    String text = new String(bytes, position, code - 1, UTF_8);
    position += code - 1;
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

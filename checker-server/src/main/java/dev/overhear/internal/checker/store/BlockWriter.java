package dev.overhear.internal.checker.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Encodes entries as {@link BlockFormat} says. */
public final class BlockWriter {
  private static final int SLOTS = 1_024;
  private static final int PROBES = 4;

  /** A shape that the block has defined. */
  private static final class Known {
    final Shape shape;
    final int index;
    long seq;

    Known(Shape shape, int index) {
      this.shape = shape;
      this.index = index;
    }
  }

  private final Map<String, Integer> strings = new HashMap<>();

  /** A cache: a shape that is not found is just defined again. */
  private final @Nullable Known[] shapes = new Known[SLOTS];

  private int shapeCount;
  private byte[] bytes = new byte[256];
  private int size;
  private int entries;
  private long clock;
  private long time;

  public boolean isFull() {
    return size >= BlockFormat.FULL_BYTES;
  }

  public int entries() {
    return entries;
  }

  public void add(TraceEntry entry) {
    entries++;
    if (entry instanceof TraceEvent event) {
      Fields fields = Fields.copyOf(event.fields());
      Known known = shapeOf(event, fields);
      moveTo(entry);
      number(event.seq() - known.seq);
      known.seq = event.seq();
      text(event.message());
      for (int i = 0; i < fields.size(); i++) {
        value(fields.valueAt(i));
      }
    } else {
      number(BlockFormat.MARK);
      string(entry.node());
      number(BlockFormat.CAUSES.indexOf(((Mark) entry).cause()));
      moveTo(entry);
      number(((Mark) entry).count());
    }
  }

  void addLate(TraceEntry entry) {
    number(BlockFormat.LATE);
    add(entry);
  }

  /** Returns the block, and starts a new one. */
  public byte[] take() {
    byte[] block = Arrays.copyOf(bytes, size);
    strings.clear();
    Arrays.fill(shapes, null);
    shapeCount = 0;
    size = 0;
    entries = 0;
    clock = 0;
    time = 0;
    return block;
  }

  private Known shapeOf(TraceEvent event, Fields fields) {
    int slot = Shape.hashOf(event) & (SLOTS - 1);
    for (int probe = 1; shapes[slot] != null; probe++) {
      Known known = shapes[slot];
      if (known.shape.fits(event, fields)) {
        number((long) BlockFormat.FIRST_SHAPE + known.index);
        return known;
      } else if (probe == PROBES) {
        break;
      }
      slot = (slot + 1) & (SLOTS - 1);
    }
    Known added = new Known(new Shape(event, fields.names()), shapeCount++);
    shapes[slot] = added;
    define(added.shape);
    return added;
  }

  private void define(Shape shape) {
    number(BlockFormat.NEW_SHAPE);
    TraceEvent model = shape.model();
    string(model.node());
    string(model.role());
    number(BlockFormat.KINDS.indexOf(model.kind()));
    string(model.peer());
    string(model.channel());
    string(model.type());
    value(model.stamped());
    string(model.undecoded());
    number(shape.names().length);
    for (String name : shape.names()) {
      string(name);
    }
  }

  private void moveTo(TraceEntry entry) {
    number(entry.clock() - clock);
    number(entry.time() - time);
    clock = entry.clock();
    time = entry.time();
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
    Integer index = text == null ? null : strings.putIfAbsent(text, strings.size());
    if (index != null) {
      number(-1L - index);
    } else {
      text(text);
    }
  }

  private void text(@Nullable String text) {
    if (text == null) {
      number(0);
      return;
    }
    byte[] encoded = text.getBytes(UTF_8);
    number(1L + encoded.length);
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

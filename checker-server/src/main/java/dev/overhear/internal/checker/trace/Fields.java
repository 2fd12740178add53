package dev.overhear.internal.checker.trace;

import java.io.Serializable;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable map that keeps its order. It is two arrays, since histories hold many small ones.
 */
public final class Fields extends AbstractMap<String, @Nullable Object> implements Serializable {
  public static final Fields NONE = new Builder().build();

  private final String[] names;
  private final @Nullable Object[] values;

  private Fields(String[] names, @Nullable Object[] values) {
    this.names = names;
    this.values = values;
  }

  public static Fields of(String name, @Nullable Object value) {
    return new Builder().put(name, value).build();
  }

  public static Fields copyOf(Map<String, @Nullable Object> fields) {
    return fields instanceof Fields same
        ? same
        : new Fields(fields.keySet().toArray(new String[0]), fields.values().toArray());
  }

  /** Roughly how many bytes of heap a field's value takes. */
  public static int weightOf(@Nullable Object value) {
    int weight = 24;
    if (value instanceof String text) {
      weight += 24 + text.length();
    } else if (value instanceof Fields fields) {
      weight += 32;
      for (Object item : fields.values) {
        weight += item instanceof Long ? 24 : weightOf(item);
      }
    } else if (value instanceof List<?> items) {
      for (Object item : items) {
        weight += weightOf(item);
      }
    }
    return weight;
  }

  /** Takes both arrays over. The names may be shared with others, and are never changed. */
  public static Fields sharing(String[] names, @Nullable Object[] values) {
    return new Fields(names, values);
  }

  /** It must not be changed. */
  public String[] names() {
    return names;
  }

  public @Nullable Object valueAt(int index) {
    return values[index];
  }

  /** With one more field, or another value for one. */
  public Fields with(String name, @Nullable Object value) {
    int known = indexOf(name);
    int index = known < 0 ? names.length : known;
    int size = Math.max(names.length, index + 1);
    Fields more = new Fields(Arrays.copyOf(names, size), Arrays.copyOf(values, size));
    more.names[index] = name;
    more.values[index] = value;
    return more;
  }

  public Fields without(String name) {
    Builder rest = new Builder();
    forEach(
        (other, value) -> {
          if (!other.equals(name)) {
            rest.put(other, value);
          }
        });
    return rest.build();
  }

  @Override
  public void forEach(BiConsumer<? super String, ? super @Nullable Object> action) {
    for (int i = 0; i < names.length; i++) {
      action.accept(names[i], values[i]);
    }
  }

  @Override
  public @Nullable Object get(Object name) {
    int index = indexOf(name);
    return index < 0 ? null : values[index];
  }

  @Override
  public @Nullable Object getOrDefault(Object name, @Nullable Object absent) {
    int index = indexOf(name);
    return index < 0 ? absent : values[index];
  }

  @Override
  public boolean containsKey(Object name) {
    return indexOf(name) >= 0;
  }

  @Override
  public int size() {
    return names.length;
  }

  @Override
  public Set<Entry<String, @Nullable Object>> entrySet() {
    return new AbstractSet<>() {
      @Override
      public Iterator<Entry<String, @Nullable Object>> iterator() {
        return IntStream.range(0, names.length)
            .<Entry<String, @Nullable Object>>mapToObj(
                i -> new SimpleImmutableEntry<>(names[i], values[i]))
            .iterator();
      }

      @Override
      public int size() {
        return names.length;
      }
    };
  }

  @SuppressWarnings("ReferenceEquality") // Names are mostly shared, so that is tried first.
  private int indexOf(Object name) {
    for (int i = 0; i < names.length; i++) {
      if (names[i] == name) {
        return i;
      }
    }
    for (int i = 0; i < names.length; i++) {
      if (names[i].equals(name)) {
        return i;
      }
    }
    return -1;
  }

  /** Collects fields. The caller sees to it that no name comes twice. */
  public static final class Builder {
    private String[] names = new String[4];
    private @Nullable Object[] values = new Object[4];
    private int size;

    public Builder put(String name, @Nullable Object value) {
      if (size == names.length) {
        names = Arrays.copyOf(names, 2 * size);
        values = Arrays.copyOf(values, 2 * size);
      }
      names[size] = name;
      values[size++] = value;
      return this;
    }

    public Builder putIfGiven(String name, @Nullable Object value) {
      return value == null ? this : put(name, value);
    }

    public Fields build() {
      return new Fields(Arrays.copyOf(names, size), Arrays.copyOf(values, size));
    }
  }
}

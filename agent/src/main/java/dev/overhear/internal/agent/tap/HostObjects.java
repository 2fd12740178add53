package dev.overhear.internal.agent.tap;

import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Looks into the host's objects without running its code. Methods are called only on those of the
 * JDK's own classes that take no lock and call nothing of what they hold.
 */
final class HostObjects {
  private static final Pattern PLAIN_CONTAINER =
      Pattern.compile(
          "java\\.util\\.(ArrayList|LinkedList|ArrayDeque|PriorityQueue|Arrays\\$ArrayList"
              + "|(Hash|LinkedHash|Tree|Enum)Map|(Hash|LinkedHash|RegularEnum|JumboEnum)Set"
              + "|ImmutableCollections\\$.*|Collections\\$(Empty|Singleton).*"
              + "|concurrent\\.(Concurrent(HashMap|HashMap\\$KeySetView|LinkedQueue|LinkedDeque|SkipListMap)"
              + "|CopyOnWriteArray(List|Set)))");
  private static final Pattern WRAPPER =
      Pattern.compile(
          "java\\.util\\.(Optional|concurrent\\.atomic\\.Atomic(Integer|Long|Reference)|Collections\\$(Unmodifiable|Synchronized)\\w*)");
  private static final Set<Class<?>> PRINTABLE =
      Set.of(
          String.class,
          Character.class,
          Boolean.class,
          Byte.class,
          Short.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class,
          BigInteger.class,
          BigDecimal.class,
          UUID.class,
          Instant.class,
          Duration.class);
  private static final int MAX_WRAPPINGS = 8;

  private enum Shape {
    CONTAINER,
    WRAPPER,
    OTHER
  }

  private static final ClassValue<Shape> SHAPES =
      new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
          if (WRAPPER.matcher(type.getName()).matches()) {
            return Shape.WRAPPER;
          }
          return PLAIN_CONTAINER.matcher(type.getName()).matches() ? Shape.CONTAINER : Shape.OTHER;
        }
      };

  private HostObjects() {}

  /** What an optional, an atomic or a view of a collection holds. */
  static @Nullable Object unwrap(@Nullable Object wrapped) {
    Object value = wrapped;
    for (int i = 0;
        i < MAX_WRAPPINGS && value != null && SHAPES.get(value.getClass()) == Shape.WRAPPER;
        i++) {
      String name = value instanceof Collection ? "c" : "value";
      HostField held = HostField.allOf(value.getClass()).get(value instanceof Map ? "m" : name);
      value = held == null ? value : held.in(value);
    }
    if (value instanceof OptionalInt number) {
      return number.isPresent() ? number.getAsInt() : null;
    } else if (value instanceof OptionalLong number) {
      return number.isPresent() ? number.getAsLong() : null;
    }
    return value instanceof AtomicBoolean flag ? flag.get() : value;
  }

  /** Returns null for a value that is more than a word or a number. */
  static @Nullable String textOf(@Nullable Object value) {
    if (value instanceof Enum<?> constant) {
      return constant.name();
    } else if (value instanceof InetSocketAddress address) {
      return address.getHostString() + ":" + address.getPort();
    } else if (value instanceof InetAddress address) {
      return address.getHostAddress();
    }
    return value != null && PRINTABLE.contains(value.getClass()) ? value.toString() : null;
  }

  /** Returns null for what is no array and no plain collection. */
  static @Nullable Iterator<?> itemsOf(Object value) {
    if (value.getClass().isArray()) {
      return IntStream.range(0, Array.getLength(value))
          .mapToObj(i -> Array.get(value, i))
          .iterator();
    }
    // A part of a TreeSet has the same class, and calls the host's comparator.
    HostField tree =
        value.getClass() == TreeSet.class ? HostField.allOf(TreeSet.class).get("m") : null;
    if (tree != null && tree.in(value) instanceof TreeMap<?, ?> whole && asMap(whole) != null) {
      return whole.keySet().iterator();
    }
    return value instanceof Collection<?> items && SHAPES.get(value.getClass()) == Shape.CONTAINER
        ? items.iterator()
        : null;
  }

  static @Nullable Map<?, ?> asMap(Object value) {
    return value instanceof Map<?, ?> map && SHAPES.get(value.getClass()) == Shape.CONTAINER
        ? map
        : null;
  }
}

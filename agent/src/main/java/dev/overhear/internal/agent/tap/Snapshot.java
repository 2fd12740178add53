package dev.overhear.internal.agent.tap;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.ConcurrentModificationException;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes the values of one call as a JSON object, each under the number of its path. */
final class Snapshot {
  private static final int MAX_DEPTH = 8;

  /** Classes whose fields are machinery, and lead to much more of it. */
  private static final Pattern OPAQUE =
      Pattern.compile("(javax?|jdk|sun|.*\\.netty\\.(buffer|util|channel))\\..*");

  /** The values could not be taken, and the message says why. */
  static final class Failure extends Exception {
    private static final long serialVersionUID = 1;

    Failure(String reason) {
      super(reason, null, false, false);
    }
  }

  private final StringBuilder json = new StringBuilder(64);
  private final List<Object> enclosing = new ArrayList<>();
  private final int limit;

  Snapshot(int limit) {
    this.limit = limit;
  }

  byte[] of(List<ValuePath> paths, @Nullable Object[] call, @Nullable Object result)
      throws Failure {
    json.append('{');
    try {
      for (int i = 0; i < paths.size(); i++) {
        Object value = paths.get(i).in(call, result);
        if (value != ValuePath.ABSENT) {
          member(String.valueOf(i), value);
        }
      }
    } catch (ConcurrentModificationException | NoSuchElementException e) {
      throw new Failure("another thread changed a collection while it was read");
    } catch (NoClassDefFoundError e) {
      throw new Failure("the type of a field cannot be loaded: " + e.getMessage());
    }
    byte[] bytes = json.append('}').toString().getBytes(UTF_8);
    checkSize(bytes.length);
    return bytes;
  }

  private void member(String name, @Nullable Object value) throws Failure {
    separate();
    string(name);
    json.append(':');
    value(value);
  }

  private void value(@Nullable Object wrapped) throws Failure {
    checkSize(json.length());
    if (wrapped instanceof Long || wrapped instanceof Integer) {
      json.append(((Number) wrapped).longValue());
      return;
    }
    Object value = HostObjects.unwrap(wrapped);
    String text = HostObjects.textOf(value);
    if (value == null || (text != null && isLiteral(value))) {
      json.append(text);
    } else if (text != null) {
      string(text);
    } else if (value instanceof byte[] bytes) {
      checkSize(2L * bytes.length);
      string(HexFormat.of().formatHex(bytes));
    } else if (enclosing.size() == MAX_DEPTH) {
      string("<too deep>");
    } else if (enclosing.stream().noneMatch(outer -> outer == value)) {
      enclosing.add(value);
      composite(value);
      enclosing.remove(enclosing.size() - 1);
    } else {
      string("<cycle>");
    }
  }

  private void composite(Object value) throws Failure {
    Iterator<?> items = HostObjects.itemsOf(value);
    Map<?, ?> map = HostObjects.asMap(value);
    if (items != null) {
      list(items);
    } else if (map != null) {
      map(map);
    } else if (OPAQUE.matcher(value.getClass().getName()).matches()) {
      string("<" + value.getClass().getName() + ">");
    } else {
      json.append('{');
      for (Map.Entry<String, HostField> field : HostField.allOf(value.getClass()).entrySet()) {
        // An inner class's link to its outer one would pull in most of the program.
        if (!field.getKey().startsWith("this$")) {
          member(field.getKey(), field.getValue().in(value));
        }
      }
      json.append('}');
    }
  }

  private void list(Iterator<?> items) throws Failure {
    json.append('[');
    while (items.hasNext()) {
      separate();
      value(items.next());
    }
    json.append(']');
  }

  private void map(Map<?, ?> map) throws Failure {
    if (!map.keySet().stream().allMatch(key -> HostObjects.textOf(key) != null)) {
      list(
          map.entrySet().stream()
              .map(entry -> new Pair(entry.getKey(), entry.getValue()))
              .iterator());
      return;
    }
    json.append('{');
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      member(String.valueOf(HostObjects.textOf(entry.getKey())), entry.getValue());
    }
    json.append('}');
  }

  private record Pair(@Nullable Object key, @Nullable Object value) {}

  private void string(String text) throws Failure {
    checkSize((long) json.length() + text.length());
    json.append('"');
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      if (next < ' ' || next == '"' || next == '\\' || Character.isSurrogate(next)) {
        json.append("\\u").append(HexFormat.of().toHexDigits(next));
      } else {
        json.append(next);
      }
    }
    json.append('"');
  }

  private void separate() {
    char last = json.charAt(json.length() - 1);
    json.append(last == '{' || last == '[' ? "" : ",");
  }

  private void checkSize(long size) throws Failure {
    if (size > limit) {
      throw new Failure("its values pass the content-limit of " + limit + " bytes");
    }
  }

  private static boolean isLiteral(Object printable) {
    return printable instanceof Boolean
        || (printable instanceof Number number && Double.isFinite(number.doubleValue()));
  }
}

package dev.overhear.internal.checker.decode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.overhear.internal.checker.trace.RecentFields;
import dev.overhear.internal.checker.trace.Symbols;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads the commonest kind of message, an object of whole numbers and plain ASCII strings, several
 * times faster than a parser can be set up. All else is left to {@link JsonValues}, errors too.
 */
final class FlatJson {
  private static final int MAX_MEMBERS = 32;
  private static final int MAX_DIGITS = 18;
  private static final int MAX_SHARED_LENGTH = 32;

  private final String[] names = new String[MAX_MEMBERS];

  private final RecentFields recent = new RecentFields(RecentFields.MANY);
  private String[] lastNames = {};
  private byte[] bytes = {};
  private int at;

  /**
   * Returns null for what it cannot read. The member that holds the type, if one is named, is not
   * among the fields.
   */
  @Nullable Decoded decode(byte[] json, @Nullable String typeField) {
    bytes = json;
    at = 0;
    String type = null;
    int count = 0;
    int separator = next();
    for (int expected = '{'; separator == expected; expected = ',', separator = next()) {
      String name = newName(count);
      if (name == null) {
        return null;
      }
      boolean flat;
      if (name.equals(typeField)) {
        type = type == null && next() == '"' ? string() : null;
        flat = type != null;
      } else {
        names[count] = name;
        flat = readValue(count++);
      }
      if (!flat) {
        return null;
      }
    }
    boolean complete = typeField == null ? count > 0 : type != null;
    return complete && isEnd(separator)
        ? new Decoded(type, recent.of(sharedNames(count)), null)
        : null;
  }

  /** Reads up to the colon. Returns null also where the name is one too many, or a repeat. */
  private @Nullable String newName(int count) {
    String name = next() == '"' ? string() : null;
    return name == null || next() != ':' || count == MAX_MEMBERS || isAmong(name, count)
        ? null
        : name;
  }

  private boolean isEnd(int separator) {
    return separator == '}' && next() < 0;
  }

  /** Most messages have the names of the one before. */
  private String[] sharedNames(int count) {
    if (!Arrays.equals(names, 0, count, lastNames, 0, lastNames.length)) {
      lastNames = Arrays.copyOf(names, count);
    }
    return lastNames;
  }

  private boolean isAmong(String name, int count) {
    for (int i = 0; i < count; i++) {
      if (names[i].equals(name)) {
        return true;
      }
    }
    return false;
  }

  /** The next byte that is no space, or -1 at the end. */
  private int next() {
    while (at < bytes.length && bytes[at] == ' ') {
      at++;
    }
    return at < bytes.length ? bytes[at++] & 0xff : -1;
  }

  /** Returns whether the value is of a kind that it can read. */
  private boolean readValue(int index) {
    int first = next();
    if (first == '"') {
      String text = string();
      recent.set(index, text);
      return text != null;
    } else if (first < 0) {
      return false;
    }
    int start = first == '-' ? at : --at;
    long number = 0;
    for (; at < bytes.length && bytes[at] >= '0' && bytes[at] <= '9'; at++) {
      number = 10 * number + bytes[at] - '0';
    }
    recent.setWhole(index, first == '-' ? -number : number);
    return at > start && at - start <= MAX_DIGITS && (bytes[start] != '0' || at == start + 1);
  }

  private @Nullable String string() {
    int start = at;
    while (at < bytes.length && bytes[at] >= ' ' && bytes[at] != '"' && bytes[at] != '\\') {
      at++;
    }
    if (at == bytes.length || bytes[at] != '"') {
      return null;
    }
    int length = at++ - start;
    return length <= MAX_SHARED_LENGTH
        ? Symbols.ofAscii(bytes, start, length)
        : new String(bytes, start, length, ISO_8859_1);
  }
}

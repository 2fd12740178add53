package dev.overhear.internal.checker.files;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.text.Spelling;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.error.MarkedYAMLException;

/** A node of a YAML file. It knows its place, so every complaint about it can name the line. */
public final class Yaml {
  private static final int MAX_CHARS = 1_000_000;
  private static final Pattern QUOTED_OR_TAB = Pattern.compile("\"[^\"\\n]*\"|'[^'\\n]*'|\\t");

  private final String place;
  private final String name;
  private final @Nullable String scalar;
  private final @Nullable Map<String, Yaml> entries;
  private final @Nullable List<Yaml> items;

  private Yaml(
      String place,
      String name,
      @Nullable String scalar,
      @Nullable Map<String, Yaml> entries,
      @Nullable List<Yaml> items) {
    this.place = place;
    this.name = name;
    this.scalar = scalar;
    this.entries = entries;
    this.items = items;
  }

  public static Yaml read(Path file) {
    return parse(file.toString(), InputFiles.text(file, MAX_CHARS));
  }

  /** Complaints start with the name of the source. */
  public static Yaml parse(String file, String text) {
    // YAML forbids most tabs, which editors insert unasked, for two columns or for four.
    try {
      return parse(file, text, "  ");
    } catch (InputException narrow) {
      try {
        return parse(file, text, "    ");
      } catch (InputException wide) {
        narrow.addSuppressed(wide);
        throw narrow;
      }
    }
  }

  private static Yaml parse(String file, String withTabs, String tab) {
    String text =
        QUOTED_OR_TAB
            .matcher(withTabs)
            .replaceAll(found -> found.group().equals("\t") ? tab : "$0");
    try (YAMLParser parser = new YAMLFactory().createParser(text)) {
      parser.nextToken();
      Yaml root = read(parser, file, placeOf(parser, file), "the file");
      if (parser.nextToken() != null
          && parser.currentToken() != JsonToken.VALUE_NULL
          && !parser.getText().isEmpty()) {
        throw new InputException(
            placeOf(parser, file) + ": a second YAML document starts here; keep one");
      }
      return root;
    } catch (IOException e) {
      if (e.getCause() instanceof MarkedYAMLException marked) {
        int line = marked.getProblemMark().getLine() + 1;
        int column = marked.getProblemMark().getColumn() + 1;
        throw new InputException(
            file
                + ":"
                + line
                + ":"
                + column
                + ": this is not valid YAML: "
                + marked.getProblem()
                + "; check the indentation, brackets and quotes",
            e);
      }
      throw new InputException(file + ": " + e.getMessage(), e);
    }
  }

  public InputException error(String complaint) {
    return new InputException(place + ": " + complaint);
  }

  /** The key that this value stands under. */
  public String name() {
    return name;
  }

  /** Nothing, at this value's place. */
  public Yaml emptied() {
    return new Yaml(place, name, null, null, null);
  }

  public boolean isMap() {
    return entries != null;
  }

  /** The entries of a map, which may have only the given keys. Nothing at all is an empty map. */
  public Map<String, Yaml> map(List<String> keys) {
    if (entries == null && (scalar != null || items != null)) {
      throw error(quoted() + " must be a map with keys out of: " + String.join(", ", keys));
    }
    Map<String, Yaml> found = entries == null ? Map.of() : entries;
    found.forEach(
        (key, value) -> {
          if (!keys.contains(key)) {
            throw value.error("unknown key '" + key + "'; " + Spelling.hint(key, keys));
          }
        });
    return found;
  }

  /** The entries of a map whose keys are the user's own. */
  public Map<String, Yaml> entries() {
    if (entries == null && (scalar != null || items != null)) {
      throw error(quoted() + " must be a map of names to values");
    }
    return entries == null ? Map.of() : entries;
  }

  /** The value of a key that this map must have. */
  public Yaml required(String key) {
    Yaml value = entries == null ? null : entries.get(key);
    if (value == null) {
      throw error("'" + key + "' is missing here");
    }
    return value;
  }

  /** The items of a list. A single value stands for a list of one, and nothing for an empty one. */
  public List<Yaml> list() {
    if (items != null) {
      return items;
    }
    return scalar == null && entries == null ? List.of() : List.of(this);
  }

  public String text() {
    if (scalar == null) {
      throw error(quoted() + " needs a single value");
    }
    return scalar;
  }

  public String oneOf(List<String> words) {
    if (!words.contains(text())) {
      throw error("unknown " + name + " '" + text() + "'; " + Spelling.hint(text(), words));
    }
    return text();
  }

  public int integer(int min, int max) {
    return integer(text(), min, max);
  }

  /** Reads a part of this value as a number. */
  public int integer(String part, int min, int max) {
    if (part.matches("[-+]?\\d{1,18}")
        && Long.parseLong(part) >= min
        && Long.parseLong(part) <= max) {
      return Integer.parseInt(part);
    }
    throw error(
        quoted() + " needs a whole number from " + min + " to " + max + ", not '" + part + "'");
  }

  /** On one line, as YAML. */
  @Override
  public String toString() {
    if (entries != null) {
      return entries.entrySet().stream()
          .map(entry -> entry.getKey() + ": " + entry.getValue())
          .collect(Collectors.joining(", ", "{", "}"));
    }
    return items != null
        ? items.toString()
        : scalar == null || scalar.matches("[\\w.+-]+")
            ? String.valueOf(scalar)
            : "'" + scalar.replace("'", "''") + "'";
  }

  private String quoted() {
    return name.contains(" ") ? name : "'" + name + "'";
  }

  private static Yaml read(YAMLParser parser, String file, String place, String name)
      throws IOException {
    JsonToken token = parser.currentToken();
    if (token == JsonToken.START_OBJECT) {
      Map<String, Yaml> entries = new LinkedHashMap<>();
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        String key = parser.currentName();
        String keyPlace = placeOf(parser, file);
        parser.nextToken();
        if (entries.put(key, read(parser, file, keyPlace, key)) != null) {
          throw new InputException(keyPlace + ": '" + key + "' is given twice; keep one");
        }
      }
      return new Yaml(place, name, null, entries, null);
    } else if (token == JsonToken.START_ARRAY) {
      List<Yaml> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(read(parser, file, placeOf(parser, file), name));
      }
      return new Yaml(place, name, null, null, items);
    } else if (token != null && parser.isCurrentAlias()) {
      throw new InputException(place + ": YAML aliases are not supported; write the value out");
    }
    boolean nothing = token == null || token == JsonToken.VALUE_NULL || parser.getText().isEmpty();
    return new Yaml(place, name, nothing ? null : parser.getText(), null, null);
  }

  private static String placeOf(JsonParser parser, String file) {
    return file + ":" + Math.max(1, parser.currentTokenLocation().getLineNr());
  }
}

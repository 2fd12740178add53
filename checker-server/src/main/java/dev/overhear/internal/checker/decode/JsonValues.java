package dev.overhear.internal.checker.decode;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import dev.overhear.internal.checker.trace.Fields;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Converts between JSON and the values of fields. */
public final class JsonValues {
  private static final int MAX_DEPTH = 100;

  public static final JsonFactory FACTORY =
      JsonFactory.builder()
          .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
          .build();

  private JsonValues() {}

  static @Nullable Object parse(byte[] json) throws IOException {
    try (JsonParser parser = FACTORY.createParser(json)) {
      return readOnly(parser);
    }
  }

  /** The members that are whole in the start of an object. */
  static Fields membersBeforeCut(byte[] start) {
    Map<String, @Nullable Object> members = new LinkedHashMap<>();
    try (JsonParser parser = FACTORY.createParser(start)) {
      String name = parser.nextToken() == JsonToken.START_OBJECT ? parser.nextFieldName() : null;
      while (name != null) {
        parser.nextToken();
        Object value = read(parser);
        // A number that touches the cut may go on.
        if (parser.currentLocation().getByteOffset() < start.length) {
          members.put(name, value);
        }
        name = parser.nextFieldName();
      }
    } catch (IOException reachedTheCut) {
      return Fields.copyOf(members);
    }
    return Fields.copyOf(members);
  }

  /** Reads the parser's whole input, which must be one value. */
  public static @Nullable Object readOnly(JsonParser parser) throws IOException {
    if (parser.nextToken() == null) {
      throw new JsonParseException(parser, "there is no value");
    }
    Object value = read(parser);
    if (parser.nextToken() != null) {
      throw new JsonParseException(parser, "a second value follows the first");
    }
    return value;
  }

  public static String text(@Nullable Object value) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = FACTORY.createGenerator(text)) {
      write(json, value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  /** What is wrong with some JSON, without Jackson's notes on where it came from. */
  public static String complaint(IOException problem) {
    String message =
        problem instanceof JsonProcessingException json
            ? json.getOriginalMessage()
            : problem.getMessage();
    return String.valueOf(message)
        .replaceFirst(
            "(?s)( \\(start marker| \\(for |: was expecting \\(JSON|: enable `|\\n).*", "");
  }

  public static void write(JsonGenerator json, @Nullable Object value) throws IOException {
    if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        json.writeFieldName(String.valueOf(entry.getKey()));
        write(json, entry.getValue());
      }
      json.writeEndObject();
    } else if (value instanceof List<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        write(json, item);
      }
      json.writeEndArray();
    } else if (value == null || value instanceof Number || value instanceof Boolean) {
      json.writeObject(value);
    } else {
      json.writeString(value.toString());
    }
  }

  private static @Nullable Object read(JsonParser parser) throws IOException {
    return switch (parser.currentToken()) {
      case START_OBJECT -> readObject(parser);
      case START_ARRAY -> readArray(parser);
      // Rounding a number that does not fit would make different numbers equal, so it stays text.
      case VALUE_NUMBER_INT ->
          parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER
              ? parser.getText()
              : (Object) parser.getLongValue();
      case VALUE_NUMBER_FLOAT ->
          Double.isFinite(parser.getDoubleValue())
              ? (Object) parser.getDoubleValue()
              : parser.getText();
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      case VALUE_NULL -> null;
      default -> parser.getText();
    };
  }

  private static Fields readObject(JsonParser parser) throws IOException {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      parser.nextToken();
      fields.put(name, read(parser));
    }
    return Fields.copyOf(fields);
  }

  private static List<@Nullable Object> readArray(JsonParser parser) throws IOException {
    List<@Nullable Object> items = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      items.add(read(parser));
    }
    return Collections.unmodifiableList(items);
  }
}

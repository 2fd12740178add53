package dev.overhear.internal.checker.config;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.Descriptors;
import dev.overhear.internal.checker.files.Yaml;
import dev.overhear.property.DecoderPlugin;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/** Reads the {@code decoder} key. Files count from the folder of the config. */
record DecodingReader(Path configFile, Map<String, DecoderPlugin> plugins) {
  static final List<String> NAMES =
      List.of("json", "text", "regex", "struct", "protobuf", "http", "resp", "bytes");

  private static final String INTEGER = "[iu](?:8|16|32|64)|varint";
  private static final Pattern SLOT =
      Pattern.compile(
          "(" + INTEGER + "|f32|f64|bool)|(string|bytes|skip) +(\\d{1,7}|" + INTEGER + "|rest)");

  Decoding read(Yaml value) {
    Choice choice =
        Choice.of(value, Stream.concat(NAMES.stream(), plugins.keySet().stream()).toList());
    return switch (choice.name()) {
      case "regex" -> regex(choice.settings());
      case "struct" -> struct(choice.settings());
      case "protobuf" -> protobuf(choice.settings());
      default -> {
        choice.settings().map(List.of());
        DecoderPlugin plugin = plugins.get(choice.name());
        yield plugin != null
            ? new Decoding.Plugin(plugin)
            : Decoding.Plain.valueOf(choice.name().toUpperCase(Locale.ROOT));
      }
    };
  }

  private static Decoding regex(Yaml settings) {
    if (settings.entries().isEmpty()) {
      throw settings.error(
          "'regex' needs a pattern for each type, as in {regex: {ack: 'ACK (?<id>\\d+)'}}");
    }
    Map<String, Pattern> patterns = new LinkedHashMap<>();
    for (Yaml pattern : settings.entries().values()) {
      try {
        patterns.put(pattern.name(), Pattern.compile(pattern.text(), Pattern.DOTALL));
      } catch (PatternSyntaxException e) {
        throw pattern.error(
            "this is no regular expression: "
                + e.getDescription()
                + ", at character "
                + (e.getIndex() + 1));
      }
    }
    return new Decoding.Regex(patterns);
  }

  private static Decoding struct(Yaml settings) {
    Map<String, Yaml> keys = settings.map(List.of("fields", "byte-order", "types"));
    Map<String, String> types = new HashMap<>();
    Yaml names = keys.get("types");
    if (names != null) {
      names.entries().forEach((value, name) -> types.put(value, name.text()));
    }
    return new Decoding.Struct(
        Choice.isBigEndian(keys.get("byte-order")) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
        settings.required("fields").entries().values().stream().map(DecodingReader::slot).toList(),
        types);
  }

  private static Decoding.Slot slot(Yaml field) {
    Matcher slot = SLOT.matcher(field.text());
    if (!slot.matches()) {
      throw field.error(
          "'"
              + field.text()
              + "' is no kind of field; use i8 to i64, u8 to u64, varint, f32, f64, bool, or"
              + " string, bytes or skip with a length, as in 'string 8', 'string u16' or 'bytes"
              + " rest'");
    }
    return slot.group(1) != null
        ? new Decoding.Slot(field.name(), slot.group(1), "")
        : new Decoding.Slot(field.name(), slot.group(2), slot.group(3));
  }

  private Decoding protobuf(Yaml settings) {
    settings.map(List.of("descriptors", "message"));
    Yaml file = settings.required("descriptors");
    Yaml message = settings.required("message");
    Map<String, Descriptors.Descriptor> messages =
        DescriptorSets.messagesIn(configFile.resolveSibling(file.text()), file);
    return new Decoding.Protobuf(
        requireNonNull(messages.get(message.oneOf(List.copyOf(messages.keySet())))));
  }
}

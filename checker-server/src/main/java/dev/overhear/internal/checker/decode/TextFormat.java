package dev.overhear.internal.checker.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.overhear.internal.checker.config.Decoding;
import dev.overhear.internal.checker.trace.Fields;
import java.math.BigInteger;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Text, whole or taken apart by patterns. */
final class TextFormat {
  private static final Pattern GROUP = Pattern.compile("(?<!\\\\)\\(\\?<([a-zA-Z][a-zA-Z0-9]*)>");
  private static final Pattern INTEGER = Pattern.compile("0|-?[1-9]\\d{0,18}");

  private TextFormat() {}

  static Decoded decode(byte[] payload) {
    return new Decoded("text", Fields.of("text", new String(payload, UTF_8)), null);
  }

  static Decoded match(Decoding.Regex regex, byte[] payload) {
    String text = new String(payload, UTF_8);
    for (Map.Entry<String, Pattern> type : regex.patterns().entrySet()) {
      Matcher match = type.getValue().matcher(text);
      try {
        if (match.matches()) {
          return new Decoded(type.getKey(), groupsOf(match), null);
        }
      } catch (StackOverflowError | IllegalArgumentException e) {
        return Decoded.failed(
            "the pattern of '" + type.getKey() + "' cannot be applied to it: " + e);
      }
    }
    return decode(payload);
  }

  /** An integer, if the text is just how one is written; else the text. */
  static Object valueOf(String text) {
    return INTEGER.matcher(text).matches() && new BigInteger(text).bitLength() < Long.SIZE
        ? (Object) Long.valueOf(text)
        : text;
  }

  private static Fields groupsOf(Matcher match) {
    Fields.Builder fields = new Fields.Builder();
    for (Matcher name = GROUP.matcher(match.pattern().pattern()); name.find(); ) {
      String value = match.group(name.group(1));
      if (value != null) {
        fields.put(name.group(1), valueOf(value));
      }
    }
    return fields.build();
  }
}

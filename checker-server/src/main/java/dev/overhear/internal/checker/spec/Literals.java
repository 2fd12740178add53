package dev.overhear.internal.checker.spec;

import com.fasterxml.jackson.core.JsonParser;
import dev.overhear.internal.checker.decode.JsonValues;
import dev.overhear.internal.checker.text.Durations;
import dev.overhear.internal.checker.text.InputException;
import java.io.IOException;
import java.util.Locale;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** The values of literal tokens. */
final class Literals {
  private static final int HEX = 16;

  private Literals() {}

  /**
   * The sign is "-" or empty. It is part of an integer, since the least long has no positive twin.
   */
  static @Nullable Object value(Token token, String sign, SpecSource source) {
    String text = token.getText().replace("_", "");
    try {
      return switch (token.getType()) {
        case SpecLexer.STRING -> string(token, source);
        case SpecLexer.DURATION -> micros(token, source);
        case SpecLexer.DECIMAL -> finite(Double.parseDouble(text));
        case SpecLexer.INTEGER ->
            isHex(token)
                ? Long.parseUnsignedLong(text.substring(2), HEX)
                : Long.parseLong(sign + text);
        default -> text.equals("null") ? null : (Object) Boolean.valueOf(text);
      };
    } catch (NumberFormatException e) {
      throw source.error(token, "this number does not fit in 64 bits");
    }
  }

  static boolean isHex(Token token) {
    return token.getText().toLowerCase(Locale.ROOT).startsWith("0x");
  }

  static long micros(Token token, SpecSource source) {
    try {
      return Durations.parseMicros(token.getText().replace("_", ""));
    } catch (InputException e) {
      throw source.error(token, String.valueOf(e.getMessage()));
    }
  }

  static String string(Token token, SpecSource source) {
    try (JsonParser parser =
        JsonValues.FACTORY.createParser(token.getText().replace("\t", "\\t"))) {
      return String.valueOf(JsonValues.readOnly(parser));
    } catch (IOException e) {
      throw source.error(
          token,
          "this string has an unknown escape; those of JSON are known, so write \\\\ for a"
              + " backslash");
    }
  }

  private static double finite(double value) {
    if (!Double.isFinite(value)) {
      throw new NumberFormatException();
    }
    return value;
  }
}

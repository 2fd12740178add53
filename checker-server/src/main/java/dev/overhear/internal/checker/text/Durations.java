package dev.overhear.internal.checker.text;

import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads and writes durations such as {@code 100ms}. */
public final class Durations {
  public static final String UNITS = "us, ms, s, m, h or d";

  private static final Pattern FORM =
      Pattern.compile("(\\d{1,18}(?:\\.\\d{1,9})?) ?(us|ms|s|m|h|d)");
  private static final List<String> NAMES = List.of("d", "h", "m", "s", "ms", "us");
  private static final long[] MICROS = {
    86_400_000_000L, 3_600_000_000L, 60_000_000, 1_000_000, 1_000, 1
  };

  private Durations() {}

  public static long parseMicros(String text) {
    Matcher form = FORM.matcher(text.strip());
    if (!form.matches()) {
      throw new InputException(
          "'"
              + text
              + "' is not a duration: write a number and a unit ("
              + UNITS
              + "), such as 30s");
    }
    BigDecimal unit = BigDecimal.valueOf(MICROS[NAMES.indexOf(form.group(2))]);
    try {
      return new BigDecimal(form.group(1)).multiply(unit).longValueExact();
    } catch (ArithmeticException e) {
      throw new InputException(
          "the duration " + text + " is too long, or finer than a microsecond", e);
    }
  }

  /** In the largest unit that is exact. */
  public static String format(long micros) {
    int unit = 0;
    while (micros % MICROS[unit] != 0) {
      unit++;
    }
    return micros == 0 ? "0s" : micros / MICROS[unit] + NAMES.get(unit);
  }
}

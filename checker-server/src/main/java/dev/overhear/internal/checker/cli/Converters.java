package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.text.Durations;
import dev.overhear.internal.checker.text.InputException;
import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the values of options. */
final class Converters {
  private Converters() {}

  static final class Micros implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      try {
        return Durations.parseMicros(text);
      } catch (InputException e) {
        throw new TypeConversionException(e.getMessage());
      }
    }
  }

  static final class Address implements ITypeConverter<InetSocketAddress> {
    private static final Pattern FORM = Pattern.compile("(.+):(\\d{1,5})");

    @Override
    public InetSocketAddress convert(String text) {
      Matcher form = FORM.matcher(text);
      if (!form.matches() || Integer.parseInt(form.group(2)) > 0xffff) {
        throw new TypeConversionException(
            "'" + text + "' is not HOST:PORT, such as 127.0.0.1:7470");
      }
      InetSocketAddress address =
          new InetSocketAddress(form.group(1), Integer.parseInt(form.group(2)));
      if (address.isUnresolved()) {
        throw new TypeConversionException("there is no host named '" + form.group(1) + "'");
      }
      return address;
    }
  }
}

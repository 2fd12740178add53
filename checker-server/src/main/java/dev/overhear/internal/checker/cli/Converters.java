package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.text.Durations;
import dev.overhear.internal.checker.text.InputException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.Locale;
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

  static final class KafkaTopic implements ITypeConverter<Topic> {
    @Override
    public Topic convert(String text) {
      try {
        return Topic.parse(text);
      } catch (InputException e) {
        throw new TypeConversionException(e.getMessage());
      }
    }
  }

  static final class Url implements ITypeConverter<URI> {
    @Override
    public URI convert(String text) {
      try {
        return HttpRequest.newBuilder(URI.create(text)).build().uri();
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException("'" + text + "' is no http or https URL");
      }
    }
  }

  static final class Bytes implements ITypeConverter<Long> {
    private static final Pattern FORM = Pattern.compile("(?i)(\\d{1,6}) ?([kmgt])i?b?");

    @Override
    public Long convert(String text) {
      Matcher form = FORM.matcher(text);
      long bytes =
          form.matches()
              ? Long.parseLong(form.group(1))
                  << (10 + 10 * "kmgt".indexOf(form.group(2).toLowerCase(Locale.ROOT)))
              : 0;
      if (bytes < 1 << 20) {
        throw new TypeConversionException(
            "'" + text + "' is no size of at least 1MB, such as 500MB or 4GB");
      }
      return bytes;
    }
  }
}

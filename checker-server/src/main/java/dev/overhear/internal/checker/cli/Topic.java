package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.files.InputFiles;
import dev.overhear.internal.checker.text.InputException;
import java.io.IOException;
import java.io.Serializable;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A Kafka topic, as {@code kafka://BROKERS/TOPIC} names it. */
public record Topic(String brokers, String name) implements Serializable {
  private static final Pattern FORM =
      Pattern.compile("kafka://((?:[^/,\\s]+:\\d{1,5},)*[^/,\\s]+:\\d{1,5})/([\\w.-]{1,249})");
  private static final int MAX_SETTINGS_CHARS = 1_000_000;

  public static Topic parse(String url) {
    Matcher form = FORM.matcher(url);
    if (!form.matches()) {
      throw new InputException(
          "'" + url + "' is not kafka://BROKERS/TOPIC, such as kafka://k1:9092,k2:9092/overhear");
    }
    return new Topic(form.group(1), form.group(2));
  }

  /** Reads a properties file, if there is one. */
  public static Properties clientSettings(@Nullable Path file) {
    Properties settings = new Properties();
    try {
      settings.load(
          new StringReader(file == null ? "" : InputFiles.text(file, MAX_SETTINGS_CHARS)));
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException(file + " is no properties file: " + e.getMessage(), e);
    }
    return settings;
  }

  @Override
  public String toString() {
    return "kafka://" + brokers + "/" + name;
  }
}

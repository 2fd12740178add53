package dev.overhear.internal.agent.host;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * The agent's options. Each comes from the agent's arguments, else a system property, else an
 * environment variable.
 *
 * @param node null where the checker should make up a unique name
 * @param role null for the main class's simple name
 */
public record AgentOptions(
    String checkerHost,
    int checkerPort,
    @Nullable String node,
    @Nullable String id,
    @Nullable String role,
    @Nullable String keyFile,
    boolean eager,
    boolean allowFaults,
    boolean enabled,
    boolean debug) {
  private static final int MAX_NAME_LENGTH = 200;
  private static final List<String> NAMES =
      List.of(
          "checker", "node", "id", "role", "key-file", "eager", "allow-faults", "enabled", "debug");

  /**
   * Resolves all options.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  public static AgentOptions parse(
      String arguments, Properties properties, Map<String, String> environment) {
    Map<String, String> values = split(arguments);
    for (String name : NAMES) {
      String variable = "OVERHEAR_" + name.toUpperCase(Locale.ROOT).replace('-', '_');
      String value = properties.getProperty("overhear." + name, environment.get(variable));
      if (value != null && !value.isBlank()) {
        values.putIfAbsent(name, value.strip());
      }
    }
    String checker = values.getOrDefault("checker", "127.0.0.1:7470");
    int port = portOf(checker);
    return new AgentOptions(
        checker.substring(0, checker.lastIndexOf(':')),
        port,
        name(values, "node"),
        name(values, "id"),
        name(values, "role"),
        values.get("key-file"),
        flag(values, "eager", false),
        flag(values, "allow-faults", false),
        flag(values, "enabled", true),
        flag(values, "debug", false));
  }

  public String checker() {
    return checkerHost + ":" + checkerPort;
  }

  private static Map<String, String> split(String arguments) {
    Map<String, String> values = new HashMap<>();
    for (String option : arguments.split(",", -1)) {
      if (option.isBlank()) {
        continue;
      }
      int equals = option.indexOf('=');
      String name = (equals < 0 ? option : option.substring(0, equals)).strip();
      if (!NAMES.contains(name)) {
        throw new IllegalArgumentException(
            "unknown agent option '" + name + "' (known: " + String.join(", ", NAMES) + ")");
      }
      if (equals < 0 || option.substring(equals + 1).isBlank()) {
        throw new IllegalArgumentException(
            "the option '" + name + "' needs a value: " + name + "=...");
      }
      values.putIfAbsent(name, option.substring(equals + 1).strip());
    }
    return values;
  }

  private static int portOf(String checker) {
    int colon = checker.lastIndexOf(':');
    int port;
    try {
      port = Integer.parseInt(checker.substring(colon + 1));
    } catch (NumberFormatException e) {
      port = 0;
    }
    if (colon <= 0 || port < 1 || port > 0xffff) {
      throw new IllegalArgumentException(
          "the option checker=" + checker + " is not HOST:PORT, such as 127.0.0.1:7470");
    }
    return port;
  }

  private static @Nullable String name(Map<String, String> values, String option) {
    String value = values.get(option);
    if (value != null && value.length() > MAX_NAME_LENGTH) {
      throw new IllegalArgumentException(
          "the option '" + option + "' is longer than " + MAX_NAME_LENGTH + " characters");
    }
    return value;
  }

  private static boolean flag(Map<String, String> values, String name, boolean otherwise) {
    String value = values.getOrDefault(name, String.valueOf(otherwise));
    if (!value.equalsIgnoreCase("true") && !value.equalsIgnoreCase("false")) {
      throw new IllegalArgumentException(
          "the option " + name + "=" + value + " must be true or false");
    }
    return Boolean.parseBoolean(value);
  }
}

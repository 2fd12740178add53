package sample.polling;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The command line of all three programs, as {@code --name value} pairs. */
record Settings(Map<String, List<String>> values) {
  private static final List<String> NAMES =
      List.of("--transport", "--bug", "--pollees", "--rounds", "--jvm-option", "--name", "--port");

  static Settings parse(String[] arguments) {
    Map<String, List<String>> values = new HashMap<>();
    for (int i = 0; i < arguments.length; i += 2) {
      if (!NAMES.contains(arguments[i]) || i + 1 == arguments.length) {
        throw new IllegalArgumentException(
            "at '" + arguments[i] + "': expected one of " + NAMES + ", and a value");
      }
      values.computeIfAbsent(arguments[i], name -> new ArrayList<>()).add(arguments[i + 1]);
    }
    return new Settings(values);
  }

  Transport transport() {
    String name = last("--transport", "sockets");
    return switch (name) {
      case "sockets" -> new SocketTransport();
      case "netty", "netty-epoll" -> new NettyTransport(name.equals("netty-epoll"));
      default ->
          throw new IllegalArgumentException(
              "the transport is sockets, netty or netty-epoll, not " + name);
    };
  }

  /** The bug that strikes in a round. */
  Bug bugIn(int round) {
    Bug bug = Bug.valueOf(last("--bug", "none").toUpperCase(Locale.ROOT).replace('-', '_'));
    return round == rounds() ? bug : Bug.NONE;
  }

  int pollees() {
    return Integer.parseInt(last("--pollees", "10"));
  }

  int rounds() {
    return Integer.parseInt(last("--rounds", "3"));
  }

  String name() {
    return last("--name", "r1");
  }

  int port() {
    return Integer.parseInt(last("--port", "0"));
  }

  List<String> jvmOptions() {
    return values.getOrDefault("--jvm-option", List.of());
  }

  private String last(String name, String otherwise) {
    List<String> given = values.getOrDefault(name, List.of(otherwise));
    return given.get(given.size() - 1);
  }
}

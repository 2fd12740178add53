package sample.polling;

import java.util.Locale;
import sample.shared.Arguments;

/** The command line of the cluster, the poller and the pollees. */
record Settings(Arguments arguments) {
  static Settings parse(String[] words) {
    return new Settings(Arguments.parse(words, "--transport", "--pollees", "--rounds", "--port"));
  }

  Transport transport() {
    String name = arguments.get("--transport", "sockets");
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
    Bug bug =
        Bug.valueOf(arguments.get("--bug", "none").toUpperCase(Locale.ROOT).replace('-', '_'));
    return round == rounds() ? bug : Bug.NONE;
  }

  int pollees() {
    return arguments.get("--pollees", 10);
  }

  int rounds() {
    return arguments.get("--rounds", 3);
  }

  String name() {
    return arguments.get("--name", "r1");
  }

  int port() {
    return arguments.get("--port", 0);
  }
}

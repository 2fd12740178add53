package dev.overhear.internal.agent.transport;

import dev.overhear.internal.agent.connection.Connections;
import dev.overhear.internal.agent.host.Log;
import dev.overhear.internal.agent.stream.Kernel;
import dev.overhear.internal.protocol.message.Route;
import java.io.FileDescriptor;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Follows sockets from connect, listen and accept on. No fault in here reaches the host. */
final class Lifecycle {
  private final SocketTable table;
  private final Supplier<@Nullable Connections> agent;

  /** Asking the supplier wakes the agent. */
  Lifecycle(SocketTable table, Supplier<@Nullable Connections> agent) {
    this.table = table;
    this.agent = agent;
  }

  void connecting(int fd, InetSocketAddress target) {
    try {
      Connections connections = wakeFor(fd);
      if (connections != null) {
        connections.dialing(fd, target);
      }
    } catch (RuntimeException | LinkageError e) {
      Log.bug(e);
    }
  }

  /** The connection may still be in progress, but it has its local address. */
  void connected(int fd, Kernel kernel) {
    Connections connections = table.inUse();
    try {
      if (connections != null) {
        table.put(fd, connections.dialed(fd, JdkNatives.localAddress(Descriptors.of(fd)), kernel));
      }
    } catch (IOException | RuntimeException e) {
      Log.bug(e);
    }
  }

  void listening(int fd) {
    try {
      Connections connections = wakeFor(fd);
      if (connections != null) {
        FileDescriptor socket = Descriptors.of(fd);
        connections.listening(fd, JdkNatives.localAddress(socket), JdkNatives.sharesPort(socket));
      }
    } catch (IOException | RuntimeException | LinkageError e) {
      Log.bug(e);
    }
  }

  void accepted(int fd, InetSocketAddress remote, Kernel kernel) {
    try {
      Connections connections = wakeFor(fd);
      if (connections != null) {
        Route route = new Route(remote, JdkNatives.localAddress(Descriptors.of(fd)));
        table.put(fd, connections.accepted(fd, route, kernel));
      }
    } catch (IOException | RuntimeException | LinkageError e) {
      Log.bug(e);
    }
  }

  /** Tells the user, on stderr and in the report, about traffic that cannot be seen. */
  void unobservable(String reason) {
    Log.warnOnce(reason, reason);
    Connections connections = agent.get();
    if (connections != null) {
      connections.notice(reason);
    }
  }

  private @Nullable Connections wakeFor(int fd) {
    Connections connections = JdkNatives.isTcp(Descriptors.of(fd)) ? agent.get() : null;
    return connections == null ? null : table.use(connections);
  }
}

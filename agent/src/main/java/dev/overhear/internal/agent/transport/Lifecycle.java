package dev.overhear.internal.agent.transport;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.agent.connection.Connection;
import dev.overhear.internal.agent.connection.Connections;
import dev.overhear.internal.agent.connection.Sockets;
import dev.overhear.internal.agent.datagram.DatagramPort;
import dev.overhear.internal.agent.host.Log;
import dev.overhear.internal.agent.stream.Kernel;
import dev.overhear.internal.protocol.message.Route;
import java.io.FileDescriptor;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Follows sockets from connect, listen, accept and bind to close. No fault in here reaches the
 * host.
 */
public final class Lifecycle {
  final HookProbe probe = new HookProbe();

  private final SocketTable table = new SocketTable();
  private final Supplier<@Nullable Sockets> agent;

  /** Null until the agent is awake and its hooks are proven. */
  private volatile @Nullable Sockets active;

  /** Asking the supplier wakes the agent. */
  public Lifecycle(Supplier<@Nullable Sockets> agent) {
    this.agent = agent;
  }

  /**
   * Proves the hooks, and then starts to follow sockets. With any hook missing or dead, none is
   * ever touched.
   */
  public void start(Sockets sockets, List<String> missingHooks, boolean attached) {
    List<String> broken = missingHooks.isEmpty() ? probe.findDeadHooks() : missingHooks;
    if (!broken.isEmpty()) {
      blind(
          sockets,
          "the hooks " + broken + " do not work on this JVM, so its sockets run unobserved");
      return;
    }
    active = sockets;
    if (attached) {
      sockets.node().becomeLate();
      RunningJvm.discover(sockets);
    }
  }

  /** Tells the user, on stderr and in the report, about traffic that cannot be seen. */
  void unobservable(String what) {
    Sockets sockets = agent.get();
    if (sockets != null) {
      blind(sockets, what + " cannot be hooked, and run unobserved");
    }
  }

  /** The connection that has a descriptor now. */
  public @Nullable Connection connectionOf(int fd) {
    SocketTable.Socket socket = table.get(fd);
    return socket == null ? null : socket.connection();
  }

  boolean isActive() {
    return active != null;
  }

  /** What is known of a descriptor of the given owner, or null. */
  SocketTable.@Nullable Socket find(int fd, Object owner) {
    SocketTable.Socket socket = table.get(fd);
    return socket != null && socket.owner() == owner ? socket : null;
  }

  /** Whether a descriptor that is not known may be a socket from before the checker was there. */
  boolean mayAdopt() {
    Sockets sockets = active;
    return sockets != null
        && sockets.node().isLate()
        && sockets.node().membership() != null
        && agent.get() != null;
  }

  /**
   * Takes on a descriptor that is met in use. With no kernel, it is known to be none that can be
   * observed.
   */
  synchronized SocketTable.Socket adopt(int fd, Object owner, @Nullable Kernel kernel) {
    SocketTable.Socket known = find(fd, owner);
    if (known != null) {
      return known;
    }
    SocketTable.Socket socket = new SocketTable.Socket(owner, null, null);
    FileDescriptor descriptor = Descriptors.of(fd);
    try {
      if (kernel != null && JdkNatives.isTcp(descriptor)) {
        Connections connections = requireNonNull(active).connections();
        socket =
            new SocketTable.Socket(
                owner,
                connections.adopt(
                    fd,
                    JdkNatives.localAddress(descriptor),
                    JdkNatives.remoteAddress(descriptor),
                    kernel),
                null);
      } else if (kernel != null && JdkNatives.isUdp(descriptor)) {
        DatagramPort port = portOf(requireNonNull(active), fd, true);
        socket = new SocketTable.Socket(owner, null, port);
        port.connect(JdkNatives.remoteAddress(descriptor));
        port.flushed();
      }
    } catch (IOException notConnected) {
      Log.debug("descriptor " + fd + " has no peer");
    }
    if (fd >= 0) {
      table.put(fd, socket);
    }
    return socket;
  }

  void connecting(int fd, InetSocketAddress target) {
    try {
      Sockets sockets = JdkNatives.isTcp(Descriptors.of(fd)) ? wake() : null;
      if (sockets != null) {
        sockets.connections().dialing(fd, target);
      }
    } catch (RuntimeException | LinkageError e) {
      Log.bug(e);
    }
  }

  /** A TCP connection may still be in progress, but it has its local address. */
  void connected(int fd, Object owner, Kernel kernel) {
    Sockets sockets = active;
    try {
      FileDescriptor descriptor = Descriptors.of(fd);
      if (sockets != null && JdkNatives.isTcp(descriptor)) {
        track(
            fd,
            owner,
            sockets.connections().dialed(fd, JdkNatives.localAddress(descriptor), kernel));
      } else if (JdkNatives.isUdp(descriptor)) {
        // Connecting binds a socket that was never bound, or that lost its port in a disconnect.
        SocketTable.Socket known = find(fd, owner);
        if (known == null
            || known.port() == null
            || known.port().localPort() != portNow(descriptor)) {
          bound(fd, owner);
        }
        SocketTable.Socket socket = find(fd, owner);
        if (socket != null && socket.port() != null) {
          socket.port().connect(JdkNatives.remoteAddress(descriptor));
        }
      }
    } catch (IOException | RuntimeException | LinkageError e) {
      Log.bug(e);
    }
  }

  void listening(int fd) {
    try {
      FileDescriptor descriptor = Descriptors.of(fd);
      Sockets sockets = JdkNatives.isTcp(descriptor) ? wake() : null;
      if (sockets != null) {
        sockets
            .connections()
            .listening(
                fd,
                JdkNatives.localAddress(descriptor),
                JdkNatives.isOn(descriptor, StandardSocketOptions.SO_REUSEPORT));
      }
    } catch (IOException | RuntimeException | LinkageError e) {
      Log.bug(e);
    }
  }

  void accepted(int fd, Object owner, InetSocketAddress remote, Kernel kernel) {
    try {
      Sockets sockets = wake();
      if (sockets != null) {
        track(
            fd,
            owner,
            sockets
                .connections()
                .accepted(
                    fd, new Route(remote, JdkNatives.localAddress(Descriptors.of(fd))), kernel));
      }
    } catch (IOException | RuntimeException | LinkageError e) {
      Log.bug(e);
    }
  }

  /** A port that the host has chosen may get datagrams from the moment that it is bound. */
  void binding(int port) {
    try {
      Sockets sockets = port == 0 ? null : wake();
      if (sockets != null) {
        sockets.injector().releasePorts();
        sockets.node().journal().binds().begin();
      }
    } catch (RuntimeException | LinkageError e) {
      Log.bug(e);
    }
  }

  void bound(int fd, Object owner) {
    try {
      Sockets sockets = JdkNatives.isUdp(Descriptors.of(fd)) ? wake() : null;
      if (sockets != null) {
        table.put(fd, new SocketTable.Socket(owner, null, portOf(sockets, fd, false)));
      }
    } catch (IOException | RuntimeException | LinkageError e) {
      Log.bug(e);
    } finally {
      endBinding();
    }
  }

  /** It never wakes the agent. */
  void closing(int fd) {
    Sockets sockets = active;
    if (sockets != null) {
      if (table.get(fd) != null) {
        table.put(fd, null);
      }
      sockets.connections().closing(fd);
      sockets.datagrams().closing(fd);
    }
    endBinding();
  }

  /** Returns null where sockets are left alone. */
  public @Nullable Sockets wake() {
    return agent.get() == null ? null : active;
  }

  private void endBinding() {
    Sockets sockets = active;
    if (sockets != null) {
      sockets.node().journal().binds().end();
    }
  }

  private void track(int fd, Object owner, @Nullable Connection connection) {
    table.put(fd, connection == null ? null : new SocketTable.Socket(owner, connection, null));
  }

  private static DatagramPort portOf(Sockets sockets, int fd, boolean adopted) throws IOException {
    FileDescriptor descriptor = Descriptors.of(fd);
    boolean shared =
        JdkNatives.isOn(descriptor, StandardSocketOptions.SO_REUSEADDR)
            || JdkNatives.isOn(descriptor, StandardSocketOptions.SO_REUSEPORT);
    return sockets
        .datagrams()
        .bound(
            fd,
            JdkNatives.localAddress(descriptor),
            () -> portNow(descriptor),
            new JdkKernel(fd),
            shared,
            adopted);
  }

  private static int portNow(FileDescriptor descriptor) {
    try {
      return JdkNatives.localAddress(descriptor).getPort();
    } catch (IOException closed) {
      return 0;
    }
  }

  private static void blind(Sockets sockets, String reason) {
    Log.warnOnce(reason, reason);
    sockets.node().blindSpots().add(reason);
  }
}

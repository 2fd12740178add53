package dev.overhear.internal.agent.connection;

import dev.overhear.internal.agent.stream.Frames;
import dev.overhear.internal.agent.stream.Kernel;
import dev.overhear.internal.protocol.message.Route;
import dev.overhear.internal.protocol.message.ToChecker;
import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The sockets of this node. Its lock guards opening and closing, never reads and writes. */
public final class Connections {
  /** The most confirmed connections that may wait for the host to accept them. */
  private static final int MAX_PROMISED = 16 * 1024;

  /** A listening socket. It is shared if other processes may listen on its address too. */
  record Listener(InetSocketAddress address, boolean shared) {
    boolean covers(InetSocketAddress target) {
      InetAddress own = address.getAddress();
      boolean family = own instanceof Inet6Address || target.getAddress() instanceof Inet4Address;
      return address.getPort() == target.getPort()
          && (own.isAnyLocalAddress() ? family : own.equals(target.getAddress()));
    }
  }

  private final Membership membership;
  private final byte[] marker;
  private final Map<Integer, Listener> listeners = new HashMap<>();
  private final Map<Integer, InetSocketAddress> dialing = new HashMap<>();
  private final Map<Integer, Connection> byFd = new HashMap<>();
  private final Map<Route, Connection> dialed = new HashMap<>();
  private final Map<Route, Connection> accepted = new HashMap<>();
  private final Set<Route> promised = new HashSet<>();
  private long lastId;

  public Connections(Membership membership) {
    this.membership = membership;
    marker = Frames.marker(membership.key());
  }

  /** Call before listening starts, so that even the first dialer finds this node. */
  public void listening(int fd, InetSocketAddress address, boolean shared) {
    synchronized (this) {
      listeners.put(fd, new Listener(address, shared));
    }
    membership.checker().claim(address.getPort(), false);
  }

  /** Call before connecting starts, so that a server that speaks first finds this node. */
  public void dialing(int fd, InetSocketAddress target) {
    synchronized (this) {
      dialing.put(fd, target);
    }
    membership.checker().claim(target.getPort(), true);
  }

  /** Returns null for a socket whose dialing was not seen. */
  public synchronized @Nullable Connection dialed(int fd, InetSocketAddress local, Kernel kernel) {
    InetSocketAddress target = dialing.remove(fd);
    if (target == null) {
      return null;
    }
    if (target.getAddress().isAnyLocalAddress()) {
      // The kernel takes the wildcard to mean this machine.
      target = new InetSocketAddress(local.getAddress(), target.getPort());
    }
    return open(fd, new Route(local, target), true, kernel);
  }

  public synchronized Connection accepted(int fd, Route route, Kernel kernel) {
    Connection connection = open(fd, route, false, kernel);
    if (promised.remove(route)) {
      connection.peerConfirmed();
    }
    return connection;
  }

  public void closing(int fd) {
    Connection connection = forget(fd);
    if (connection != null) {
      connection.close();
    }
  }

  /** The JVM is exiting, which ends every stream. */
  public void endAll() {
    List<Connection> all;
    synchronized (this) {
      all = new ArrayList<>(byFd.values());
    }
    for (Connection connection : all) {
      connection.writer().end();
    }
  }

  /** Reports something that the user should know about this node. */
  public void notice(String text) {
    membership.journal().append(new ToChecker.Notice(text));
  }

  /** Confirms an end of a connection that this node holds, and returns whether it does. */
  synchronized boolean confirm(Route route, boolean dialingEnd) {
    Connection connection = (dialingEnd ? dialed : accepted).get(route);
    if (connection != null) {
      connection.peerConfirmed();
    }
    return connection != null;
  }

  /** Confirms a connection that waits in a listener's backlog, unless too many do. */
  synchronized boolean promise(Route route) {
    if (confirm(route, false)) {
      return true;
    }
    if (promised.size() >= MAX_PROMISED || listenerOf(route) == null) {
      return false;
    }
    promised.add(route);
    return true;
  }

  synchronized boolean isDialing(InetSocketAddress target) {
    for (InetSocketAddress own : dialing.values()) {
      if (own.equals(target)
          || (own.getAddress().isAnyLocalAddress() && own.getPort() == target.getPort())) {
        return true;
      }
    }
    return false;
  }

  synchronized @Nullable Listener listenerOf(Route route) {
    for (Listener listener : listeners.values()) {
      if (listener.covers(route.listener())) {
        return listener;
      }
    }
    return null;
  }

  private Connection open(int fd, Route route, boolean isDialed, Kernel kernel) {
    forget(fd);
    Connection connection = new Connection(membership, marker, ++lastId, route, isDialed, kernel);
    byFd.put(fd, connection);
    (isDialed ? dialed : accepted).put(route, connection);
    return connection;
  }

  private synchronized @Nullable Connection forget(int fd) {
    dialing.remove(fd);
    Listener listener = listeners.remove(fd);
    for (Iterator<Route> routes = promised.iterator(); listener != null && routes.hasNext(); ) {
      if (listener.covers(routes.next().listener())) {
        routes.remove();
      }
    }
    Connection connection = byFd.remove(fd);
    if (connection != null) {
      (connection.dialed() ? dialed : accepted).remove(connection.route(), connection);
    }
    return connection;
  }
}

package dev.overhear.internal.agent.connection;

import dev.overhear.internal.agent.fault.Injector;
import dev.overhear.internal.agent.node.Membership;
import dev.overhear.internal.agent.node.Node;
import dev.overhear.internal.agent.stream.Kernel;
import dev.overhear.internal.protocol.message.Addresses;
import dev.overhear.internal.protocol.message.End;
import dev.overhear.internal.protocol.message.Party;
import dev.overhear.internal.protocol.message.Route;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The TCP sockets of this node. Its lock guards opening and closing, never reads and writes. */
public final class Connections {
  /** The most confirmed connections that may wait for the host to accept them. */
  private static final int MAX_PROMISED = 16 * 1024;

  /**
   * A listening socket. It is shared if something other than a hooked accept may take its
   * connections.
   */
  record Listener(InetSocketAddress address, boolean shared) {}

  private record Promise(Membership membership, Party peer) {}

  final Node node;
  final Injector injector;

  /** The open TLS connections whose engine has not been found. */
  final Map<Long, Plaintext> byHello = new ConcurrentHashMap<>();

  private final Map<Integer, Listener> listeners = new HashMap<>();
  private final Map<Integer, InetSocketAddress> dialing = new HashMap<>();
  private final Map<Integer, Connection> byFd = new HashMap<>();
  private final Map<Route, Connection> dialed = new HashMap<>();
  private final Map<Route, Connection> accepted = new HashMap<>();
  private final Map<Route, Promise> promised = new HashMap<>();

  public Connections(Node node, Injector injector) {
    this.node = node;
    this.injector = injector;
  }

  /** Hands out, once, the plaintext of the connection that began with a TLS hello. */
  public @Nullable Plaintext withHello(long key) {
    return byHello.remove(key);
  }

  /** Call before listening starts, so that even the first dialer finds this node. */
  public void listening(int fd, InetSocketAddress address, boolean shared) {
    synchronized (this) {
      listeners.put(fd, new Listener(address, shared));
    }
    claim(address.getPort(), End.LISTENING);
  }

  /** Call before connecting starts, so that a server that speaks first finds this node. */
  public void dialing(int fd, InetSocketAddress target) {
    synchronized (this) {
      dialing.put(fd, target);
    }
    claim(target.getPort(), End.DIALING);
  }

  /** Returns null for a socket whose dialing was not seen, or while there is no checker. */
  public synchronized @Nullable Connection dialed(int fd, InetSocketAddress local, Kernel kernel) {
    InetSocketAddress target = dialing.remove(fd);
    Membership membership = node.membership();
    if (target == null || membership == null) {
      return null;
    }
    if (target.getAddress().isAnyLocalAddress()) {
      // The kernel takes the wildcard to mean this machine.
      target = new InetSocketAddress(local.getAddress(), target.getPort());
    }
    return open(fd, new Connection(this, membership, new Route(local, target), true, kernel));
  }

  /** Returns null while there is no checker, unless stamps were promised before it went. */
  public synchronized @Nullable Connection accepted(int fd, Route route, Kernel kernel) {
    Promise promise = promised.remove(route);
    Membership membership = promise != null ? promise.membership() : node.membership();
    if (membership == null) {
      return null;
    }
    Connection connection = open(fd, new Connection(this, membership, route, false, kernel));
    if (promise != null) {
      connection.keepPromise(promise.peer());
    }
    return connection;
  }

  /** Takes on a connection that was made unseen. It is reported from here on, and never stamped. */
  public synchronized Connection adopt(
      int fd, InetSocketAddress local, InetSocketAddress remote, Kernel kernel) {
    Route asAccepted = new Route(remote, local);
    boolean isDialed = listenerOf(asAccepted) == null;
    return open(
        fd,
        new Connection(
            this, null, isDialed ? new Route(local, remote) : asAccepted, isDialed, kernel));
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
      connection.endOutput();
    }
  }

  /** Tells a checker that has just been joined about the sockets that are open. */
  public synchronized void claimAll(Membership membership) {
    for (Connection connection : byFd.values()) {
      connection.announce(membership);
    }
    for (Listener listener : listeners.values()) {
      membership.checker().claim(listener.address().getPort(), End.LISTENING);
    }
  }

  /** Confirms an end of a connection that this node holds, and returns whether it does. */
  synchronized boolean confirm(Route route, boolean dialingEnd, Party peer) {
    Connection connection = (dialingEnd ? dialed : accepted).get(route);
    return connection != null && connection.confirm(peer);
  }

  /** Confirms a connection that waits in a listener's backlog, unless too many do. */
  synchronized boolean promise(Route route, Party peer) {
    Membership membership = node.membership();
    if (confirm(route, false, peer)) {
      return true;
    } else if (promised.size() >= MAX_PROMISED || listenerOf(route) == null || membership == null) {
      return false;
    }
    promised.put(route, new Promise(membership, peer));
    return true;
  }

  synchronized boolean isDialing(InetSocketAddress target) {
    for (InetSocketAddress own : dialing.values()) {
      if (Addresses.covers(own, target)) {
        return true;
      }
    }
    return false;
  }

  synchronized @Nullable Listener listenerOf(Route route) {
    for (Listener listener : listeners.values()) {
      if (Addresses.covers(listener.address(), route.listener())) {
        return listener;
      }
    }
    return null;
  }

  private void claim(int port, End end) {
    Membership membership = node.membership();
    if (membership != null) {
      membership.checker().claim(port, end).await();
    }
  }

  private Connection open(int fd, Connection connection) {
    forget(fd);
    byFd.put(fd, connection);
    // At once, since a send at the other end may need this to name its peer.
    if (connection.origin != null && connection.isWithItsChecker()) {
      connection.announce(connection.origin);
    }
    (connection.dialed() ? dialed : accepted).put(connection.route(), connection);
    return connection;
  }

  private synchronized @Nullable Connection forget(int fd) {
    dialing.remove(fd);
    Listener listener = listeners.remove(fd);
    for (Iterator<Route> routes = promised.keySet().iterator();
        listener != null && routes.hasNext(); ) {
      if (Addresses.covers(listener.address(), routes.next().listener())) {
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

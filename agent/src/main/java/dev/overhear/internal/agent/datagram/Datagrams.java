package dev.overhear.internal.agent.datagram;

import dev.overhear.internal.agent.fault.Injector;
import dev.overhear.internal.agent.host.KernelSockets;
import dev.overhear.internal.agent.host.Log;
import dev.overhear.internal.agent.node.Membership;
import dev.overhear.internal.agent.node.Node;
import dev.overhear.internal.agent.stream.Spare;
import dev.overhear.internal.protocol.message.Addresses;
import dev.overhear.internal.protocol.message.End;
import dev.overhear.internal.protocol.message.Route;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntSupplier;

/** The UDP sockets of this node. */
public final class Datagrams {
  private static final int MAX_ALIASES = 64;

  private record Bound(DatagramPort port, boolean shared) {}

  final Node node;
  final Injector injector;
  private final Map<Integer, Bound> byFd = new ConcurrentHashMap<>();

  final Promises promises = new Promises();

  public Datagrams(Node node, Injector injector) {
    this.injector = injector;
    this.node = node;
  }

  /** A socket is shared if others may bind its port too. */
  public DatagramPort bound(
      int fd,
      InetSocketAddress local,
      IntSupplier portNow,
      Spare.Source spares,
      boolean shared,
      boolean adopted) {
    closing(fd);
    DatagramPort port = new DatagramPort(this, local, portNow, spares, adopted);
    byFd.put(fd, new Bound(port, shared));
    Membership membership = node.membership();
    if (membership != null) {
      port.announce(membership);
      membership.checker().claim(local.getPort(), End.DATAGRAM).await();
    }
    return port;
  }

  public void closing(int fd) {
    Bound bound = byFd.remove(fd);
    if (bound != null) {
      bound.port().close();
    }
  }

  /** Tells a checker that has just been joined about the sockets that are open. */
  public void claimAll(Membership membership) {
    for (Bound bound : byFd.values()) {
      bound.port().announce(membership);
      membership.checker().claim(bound.port().local.getPort(), End.DATAGRAM);
    }
  }

  /**
   * Whether the datagrams of a route are sure to come to a socket of this node, which will then
   * strip their stamps.
   */
  public boolean confirm(Route route, boolean sameNetwork) {
    Membership membership = node.membership();
    InetSocketAddress target = route.listener();
    for (Bound bound : byFd.values()) {
      if (Addresses.covers(bound.port().local, target) && bound.port().hasItsPort()) {
        return membership != null
            && KernelSockets.isLocal(target.getAddress())
            && (!bound.shared() || new KernelSockets("udp").countOn(target.getPort()) == 1)
            && bound.port().confirm(membership, route.dialer().getPort(), sameNetwork);
      }
    }
    return false;
  }

  /** The addresses that a socket on the wildcard has, beyond loopback. */
  static List<InetSocketAddress> aliasesOf(InetSocketAddress local) {
    List<InetSocketAddress> aliases = new ArrayList<>();
    try {
      for (NetworkInterface card :
          local.getAddress().isAnyLocalAddress()
              ? Collections.list(NetworkInterface.getNetworkInterfaces())
              : List.<NetworkInterface>of()) {
        for (InetAddress address : Collections.list(card.getInetAddresses())) {
          if (!address.isLoopbackAddress() && aliases.size() < MAX_ALIASES) {
            aliases.add(new InetSocketAddress(address, local.getPort()));
          }
        }
      }
    } catch (SocketException e) {
      Log.debug("cannot list this machine's addresses: " + e);
    }
    return aliases;
  }
}

package dev.overhear.internal.agent.datagram;

import dev.overhear.internal.agent.node.Checker;
import dev.overhear.internal.agent.node.Membership;
import dev.overhear.internal.agent.node.Node;
import dev.overhear.internal.protocol.message.End;
import dev.overhear.internal.protocol.message.Party;
import dev.overhear.internal.protocol.message.Route;
import java.net.InetSocketAddress;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one socket knows of the peers that it sends to. Only the thread that is sending uses it. */
final class Leases {
  /** A process that takes a peer's port over can get stamped datagrams for this long. */
  private static final long LEASE_US = 1_000_000;

  private static final long FIRST_RETRY_US = 10_000;
  private static final int MAX_PEERS = 4_096;

  private static final class Lease {
    final Route route;
    final boolean listed;
    Checker.@Nullable Reply pending;
    long askedUs;
    long retryUs = FIRST_RETRY_US;
    boolean confirmed;
    long validUntilUs;
    int greetingsSeen;
    Party party = Party.UNKNOWN;

    Lease(Route route, boolean listed) {
      this.route = route;
      this.listed = listed;
    }
  }

  final Membership membership;

  private final InetSocketAddress local;
  private final Map<Peer, Lease> leases = new LinkedHashMap<>(16, 0.75f, true);

  Leases(Membership membership, InetSocketAddress local) {
    this.membership = membership;

    this.local = local;
  }

  /**
   * Whether an agent is known to receive at a peer's address. It waits for the checker only where a
   * yes is likely: at first, when a lease has run out, and when that peer may just have asked about
   * us.
   *
   * @param greetings how many times this socket has newly confirmed itself, if the peer's port is
   *     among the askers; else 0
   */
  boolean covers(Peer peer, int greetings) {
    long nowUs = Node.monotonicUs();
    Lease known = leases.get(peer);
    Lease lease = known != null ? known : add(peer);
    if (lease.listed || lease.route.listener().getAddress().isMulticastAddress()) {
      return lease.listed;
    }
    if (lease.pending != null && lease.pending.isIn()) {
      settle(lease, lease.pending);
    }
    boolean greeted = !lease.confirmed && greetings > lease.greetingsSeen;
    if (known == null || greeted || (lease.confirmed && nowUs > lease.validUntilUs)) {
      lease.greetingsSeen = greetings;
      settle(lease, ask(lease, nowUs));
    } else if (nowUs - lease.askedUs > (lease.confirmed ? LEASE_US / 2 : lease.retryUs)) {
      lease.pending = ask(lease, nowUs);
    }
    return lease.confirmed;
  }

  /** The node that was last confirmed at an address. */
  Party partyAt(Peer peer) {
    Lease lease = leases.get(peer);
    return lease == null ? Party.UNKNOWN : lease.party;
  }

  private Lease add(Peer peer) {
    if (leases.size() >= MAX_PEERS) {
      leases.remove(leases.keySet().iterator().next());
    }
    InetSocketAddress target = peer.toSocketAddress();
    Lease lease = new Lease(new Route(local, target), membership.config().lists(target));
    leases.put(peer.copy(), lease);
    return lease;
  }

  private Checker.Reply ask(Lease lease, long nowUs) {
    lease.askedUs = nowUs;
    return membership.checker().ask(lease.route, End.DATAGRAM);
  }

  private static void settle(Lease lease, Checker.Reply reply) {
    lease.confirmed = reply.await();
    lease.party = lease.confirmed ? reply.peer() : lease.party;
    lease.pending = null;
    lease.validUntilUs = lease.askedUs + LEASE_US;
    lease.retryUs = Math.min(LEASE_US, 2 * lease.retryUs);
  }
}

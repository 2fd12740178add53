package dev.overhear.internal.agent.datagram;

import dev.overhear.internal.agent.fault.DatagramDetour;
import dev.overhear.internal.agent.fault.Fault;
import dev.overhear.internal.agent.fault.Injector;
import dev.overhear.internal.agent.host.Memory;
import dev.overhear.internal.agent.journal.Entry;
import dev.overhear.internal.agent.journal.Journal;
import dev.overhear.internal.agent.node.Membership;
import dev.overhear.internal.agent.node.Node;
import dev.overhear.internal.agent.stream.Frames;
import dev.overhear.internal.agent.stream.HostBuffers;
import dev.overhear.internal.agent.stream.Scratch;
import dev.overhear.internal.agent.stream.Spare;
import dev.overhear.internal.agent.stream.StreamObserver;
import dev.overhear.internal.protocol.message.AgentConfig;
import dev.overhear.internal.protocol.message.Party;
import dev.overhear.internal.protocol.message.ToChecker;
import dev.overhear.internal.protocol.message.Traffic;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One UDP socket of the host. A stamped datagram is the marker, a clock, and the host's bytes. The
 * host sends with one thread at a time, and receives with one.
 */
public final class DatagramPort {
  /**
   * A system call on native memory. It returns a count of bytes, which may be 0, or a status below
   * 0.
   */
  public interface Call {
    int on(long address, int length) throws IOException;
  }

  static final int STAMP_BYTES = Frames.MARKER_BYTES + Long.BYTES;

  /** The most that UDP carries over IPv4. IPv6 takes a little more, which then goes unstamped. */
  private static final int MAX_BYTES = 65_507;

  final InetSocketAddress local;

  private final Node node;
  private final long id;
  private final Side outbound = new Side();
  private final Side inbound = new Side();
  private final PortSet heardFrom = new PortSet();
  private final PortSet askedFrom = new PortSet();
  private final Promises promises;
  private final IntSupplier portNow;
  private volatile @Nullable Peer connectedTo;
  private volatile boolean flushing;

  private final AtomicInteger greetings = new AtomicInteger();
  private volatile boolean receivesThroughHooks;
  private volatile @Nullable Membership announcedTo;
  private final Injector injector;
  private final Spare.Source spares;
  private volatile @Nullable DatagramDetour detour;
  private @Nullable Leases leases;

  /** An adopted socket may have a thread in a receive that began before the hooks were there. */
  DatagramPort(
      Datagrams owner,
      InetSocketAddress local,
      IntSupplier portNow,
      Spare.Source spares,
      boolean adopted) {
    this.portNow = portNow;
    this.spares = spares;
    node = owner.node;
    injector = owner.injector;
    promises = owner.promises;
    this.local = local;
    id = node.nextSocketId();
    receivesThroughHooks = !adopted;
  }

  /** Where the caller describes the datagram for {@link #send}. */
  public Side outbound() {
    return outbound.cleared();
  }

  /** Where the caller describes the room for {@link #receive}. */
  public Side inbound() {
    return inbound.cleared();
  }

  /** The socket has been connected, so calls that name no peer mean this one. */
  public void connect(InetSocketAddress remote) {
    connectedTo = new Peer().set(remote.getAddress(), remote.getPort());
    flushing = true;
  }

  /**
   * Whether the JDK may be throwing away what arrived before the connect. It does so until none is
   * left.
   */
  public boolean isFlushing() {
    return flushing;
  }

  public void flushed() {
    flushing = false;
  }

  public int localPort() {
    return local.getPort();
  }

  /**
   * Sends the outbound buffers to the outbound peer, and returns how many of the host's bytes went,
   * or a status.
   */
  public int send(Call call) throws IOException {
    // Anything longer than the scratch buffer is refused by the kernel, whatever its length.
    int length = (int) Math.min(outbound.buffers.remaining(), Scratch.BYTES - STAMP_BYTES);
    Membership membership = node.membership();
    long scratch = Scratch.take();
    try {
      long payload = scratch + STAMP_BYTES;
      outbound.buffers.peek(payload, length);
      if (membership == null) {
        return call.on(payload, length);
      }
      boolean stamping =
          isAgent(membership)
              && membership.config().piggyback()
              && length + STAMP_BYTES <= MAX_BYTES;
      try {
        return injector.isIdle() || length > MAX_BYTES
            ? transmit(call, membership, payload, length, stamping, null)
            : transmitUnderRules(call, membership, payload, length, stamping);
      } catch (IOException e) {
        // On a socket that must not fragment, the stamp may be what made it too long.
        if (stamping && String.valueOf(e.getMessage()).contains("too long")) {
          return transmit(call, membership, payload, length, false, null);
        }
        throw e;
      }
    } finally {
      Scratch.give(scratch);
    }
  }

  /**
   * Reports a datagram that the kernel has cut out of a larger write, and so could not be stamped.
   */
  public void sentUnstamped(int length) throws IOException {
    Membership membership = node.membership();
    long scratch = Scratch.take();
    try {
      outbound.buffers.peek(scratch, length);
      outbound.buffers.skip(length);
      if (membership != null) {
        transmit((address, count) -> count, membership, scratch, length, false, null);
      }
    } finally {
      Scratch.give(scratch);
    }
  }

  /**
   * Receives a datagram, and gives the inbound buffers as much of it as fits. The call sets the
   * inbound peer, unless the socket is connected, and the inbound segment size, if the kernel
   * joined several.
   */
  public int receive(Call call) throws IOException {
    receivesThroughHooks = true;
    long room = inbound.buffers.remaining();
    long scratch = Scratch.take();
    try {
      int length = call.on(scratch, Scratch.BYTES);
      if (length < 0) {
        return length;
      }
      int step = inbound.segmentBytes > 0 ? inbound.segmentBytes : length;
      int at = 0;
      do {
        int stripped = deliver(scratch + at, Math.min(step, length - at));
        inbound.segmentBytes -= at == 0 && inbound.segmentBytes > 0 ? stripped : 0;
        at += step;
      } while (at < length);
      return (int) (room - inbound.buffers.remaining());
    } finally {
      Scratch.give(scratch);
    }
  }

  /**
   * Agrees to strip the stamps of a peer's datagrams, and returns whether it could. From another
   * machine, an address alone proves nothing, so a datagram from that port must have come first.
   */
  boolean confirm(Membership membership, int peerPort, boolean sameNetwork) {
    if (!receivesThroughHooks || !(sameNetwork || heardFrom.contains(peerPort))) {
      return false;
    }
    promises.make(
        local.getPort(), sameNetwork ? peerPort : Promises.ANY_SOURCE, membership.marker());
    if (askedFrom.add(peerPort)) {
      greetings.incrementAndGet();
    }
    return true;
  }

  /** Tells the checker whose address this is, which names the node in its peers' events. */
  synchronized boolean announce(Membership to) {
    if (announcedTo != to
        && node.journal()
            .append(new ToChecker.Bound(id, node.getAsLong(), local, Datagrams.aliasesOf(local)))) {
      announcedTo = to;
    }
    return announcedTo == to;
  }

  void close() {
    DatagramDetour used = detour;
    if (used != null) {
      used.closed();
    }
    if (announcedTo != null && announcedTo == node.membership()) {
      node.journal().append(new ToChecker.Closed(id, node.getAsLong()));
    }
  }

  /** A disconnect may have released it. */
  boolean hasItsPort() {
    return portNow.getAsInt() == local.getPort();
  }

  private boolean isAgent(Membership membership) {
    if (connectedTo != null && !hasItsPort()) {
      return false;
    }
    if (leases == null || leases.membership != membership) {
      leases = new Leases(membership, local);
    }
    outbound.peer.resolveWildcard(local.getAddress());
    return leases.covers(
        outbound.peer, askedFrom.contains(outbound.peer.port) ? greetings.get() : 0);
  }

  private int transmitUnderRules(
      Call call, Membership membership, long payload, int length, boolean stamping)
      throws IOException {
    DatagramDetour way = detour != null ? detour : new DatagramDetour(injector, spares);
    detour = way;
    InetSocketAddress target = outbound.peer.toSocketAddress();
    Party peer = leases == null ? Party.UNKNOWN : leases.partyAt(outbound.peer);
    Fault fault =
        way.decide(
            target,
            peer,
            membership.config().channelOfDatagram(local.getPort(), target.getPort()),
            payload,
            length);
    if (fault == null) {
      int result = transmit(call, membership, payload, length, stamping, null);
      way.passed(target);
      return result;
    }
    byte[] wire = new byte[length + (stamping ? STAMP_BYTES : 0)];
    transmit(
        (address, count) -> {
          Memory.copy(address, wire, 0, count);
          return count;
        },
        membership,
        payload,
        length,
        stamping,
        fault);
    way.apply(fault, wire, wire.length - length, target);
    return length;
  }

  // A send returns at once, so its event can wait to see whether it happened.
  private int transmit(
      Call call,
      Membership membership,
      long payload,
      int length,
      boolean stamping,
      @Nullable Fault fault)
      throws IOException {
    Journal journal = node.journal();
    Entry entry = outbound.describe(membership, stamping ? Traffic.STAMPED : 0, payload, length, 0);
    entry.flags |= fault != null && fault.displaces(true) ? Traffic.DISPLACED : 0;
    long clock =
        announcedTo == membership || announce(membership)
            ? journal.reserve(entry, 0)
            : journal.drop(0);
    // An exit that has not begun by now will report it. One that has must not wait for its room.
    if (membership.checker().isExiting()) {
      journal.settle(entry, false);
      membership.checker().holdIfExiting();
    }
    int result = -1;
    try {
      int stampBytes = stamping ? STAMP_BYTES : 0;
      if (stamping) {
        Memory.copy(membership.marker(), 0, payload - STAMP_BYTES, Frames.MARKER_BYTES);
        Memory.putLittleLong(payload - Long.BYTES, clock);
      }
      result = call.on(payload - stampBytes, length + stampBytes);
      return result < 0 ? result : result - stampBytes;
    } finally {
      journal.settle(entry, result >= 0);
      if (fault != null) {
        journal.record(fault.entry(id, clock), 0);
      }
    }
  }

  /** Returns how many bytes of stamp it took off. */
  private int deliver(long datagram, int length) {
    Membership membership = node.membership();

    if (membership != null && membership.config().expectsUnconfirmedStamps()) {
      promises.make(local.getPort(), Promises.ANY_SOURCE, membership.marker());
    }
    int stampBytes =
        length >= STAMP_BYTES && promises.isStamped(local.getPort(), inbound.peer.port, datagram)
            ? STAMP_BYTES
            : 0;
    long stamp =
        stampBytes == 0
            ? StreamObserver.NO_STAMP
            : Memory.getLittleLong(datagram + Frames.MARKER_BYTES);
    inbound.buffers.fill(
        datagram + stampBytes, (int) Math.min(length - stampBytes, inbound.buffers.remaining()));
    heardFrom.add(inbound.peer.port);
    // Old releases of Netty give the wildcard as the source of a batched datagram.
    inbound.peer.resolveWildcard(local.getAddress());
    if (membership == null) {
      node.journal().skip(stamp);
    } else if (announcedTo == membership || announce(membership)) {
      int flags = Traffic.RECEIVED | (stampBytes == 0 ? 0 : Traffic.STAMPED);
      node.journal()
          .record(
              inbound.describe(
                  membership, flags, datagram + stampBytes, length - stampBytes, stamp),
              stamp);
    } else {
      node.journal().drop(stamp);
    }
    return stampBytes;
  }

  /** One direction's call: the host's memory, and the other end. */
  public final class Side {
    public final HostBuffers buffers = new HostBuffers();
    public final Peer peer = new Peer();

    /** Above 0, the length of each of the datagrams that the kernel joined into one receive. */
    public int segmentBytes;

    private final Entry entry = new Entry();

    private Side cleared() {
      buffers.clear();
      segmentBytes = 0;
      Peer fixed = connectedTo;
      if (fixed != null) {
        peer.set(fixed.address, fixed.address.length, fixed.port);
      }
      return this;
    }

    private Entry describe(Membership membership, int flags, long payload, int length, long stamp) {
      AgentConfig config = membership.config();
      boolean reported =
          config.channelOfDatagram(local.getPort(), peer.port) != AgentConfig.NO_CHANNEL;
      entry.flags = flags | Traffic.DATAGRAM | (reported ? 0 : Traffic.LINK);
      entry.socket = id;
      entry.span = peer.port;
      entry.end = stamp;
      entry.size = length;
      entry.kept = peer.address;
      entry.keptLength = peer.address.length;
      entry.freshAddress = payload;
      entry.freshLength = reported ? Math.min(length, config.contentLimit()) : 0;
      return entry;
    }
  }
}

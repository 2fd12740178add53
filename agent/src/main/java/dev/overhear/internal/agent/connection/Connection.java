package dev.overhear.internal.agent.connection;

import dev.overhear.internal.agent.fault.StreamDetour;
import dev.overhear.internal.agent.framing.Conversation;
import dev.overhear.internal.agent.node.Checker;
import dev.overhear.internal.agent.node.Membership;
import dev.overhear.internal.agent.node.Node;
import dev.overhear.internal.agent.stream.Frames;
import dev.overhear.internal.agent.stream.Kernel;
import dev.overhear.internal.agent.stream.StampingWriter;
import dev.overhear.internal.agent.stream.StrippingReader;
import dev.overhear.internal.protocol.message.End;
import dev.overhear.internal.protocol.message.Party;
import dev.overhear.internal.protocol.message.Route;
import dev.overhear.internal.protocol.message.ToChecker;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One TCP connection of the host, with a shim and a message splitter for each direction. */
public final class Connection {
  private static final byte[] NO_MARKER = new byte[Frames.MARKER_BYTES];

  final Node node;
  final long id;
  final Conversation conversation = new Conversation();

  /**
   * The only checker that can confirm this connection, or null for one that was met in mid-stream.
   */
  final @Nullable Membership origin;

  private final Route route;
  private final boolean dialed;
  private final Kernel kernel;
  private final long openedUs;
  private final StrippingReader reader;
  private final StampingWriter writer;
  private final @Nullable Plaintext plaintext;
  private final @Nullable StreamDetour detour;
  private volatile @Nullable Membership announcedTo;
  private volatile Party peer = Party.UNKNOWN;
  private volatile Party toldPeer = Party.UNKNOWN;

  Connection(
      Connections owner, @Nullable Membership origin, Route route, boolean dialed, Kernel kernel) {
    node = owner.node;
    this.origin = origin;
    this.route = route;
    this.dialed = dialed;
    this.kernel = kernel;
    id = node.nextSocketId();
    openedUs = node.getAsLong();
    byte[] marker = origin == null ? NO_MARKER : origin.marker();
    plaintext =
        origin != null && origin.config().decrypts(route)
            ? new Plaintext(this, owner.byHello)
            : null;
    Direction outbound = new Direction(this, false, false);
    reader = new StrippingReader(kernel, new Direction(this, true, false), marker);
    writer = new StampingWriter(kernel, outbound, new Agreement(), marker);
    detour =
        owner.injector.isAllowed()
            ? new StreamDetour(owner.injector, new Outbound(this, outbound))
            : null;
    if (detour != null) {
      outbound.divertThrough(detour);
      writer.divertThrough(detour);
    }
    // Behind NAT or a proxy nobody can confirm anything, so any stream may come stamped.
    if (origin != null && origin.config().expectsUnconfirmedStamps()) {
      reader.expectMarker();
    }
  }

  public Kernel kernel() {
    return kernel;
  }

  public StrippingReader reader() {
    return reader;
  }

  public StampingWriter writer() {
    return writer;
  }

  /** Null unless its channel asks for what TLS hides. */
  public @Nullable Plaintext plaintext() {
    return plaintext;
  }

  /** The number by which a checker knows it, once it has been told. */
  @SuppressWarnings("ReferenceEquality") // It is asked at each event.
  public long idFor(Membership membership) {
    return (announcedTo == membership && toldPeer == peer) || announce(membership) ? id : 0;
  }

  /** The host is ending its output. Returns false if the kernel must not hear of that yet. */
  public boolean endOutput() {
    writer.end();
    return detour == null || !detour.defersEnd(false);
  }

  Route route() {
    return route;
  }

  boolean dialed() {
    return dialed;
  }

  Party peer() {
    return peer;
  }

  boolean isWithItsChecker() {
    return origin != null && origin == node.membership();
  }

  /**
   * An agent holds the other end, so its bytes may start with a marker. Returns false if it is too
   * late for that.
   */
  boolean confirm(Party other) {
    if (!isWithItsChecker() || !kernel.hasPeer()) {
      return false;
    }
    keepPromise(other);
    return true;
  }

  /**
   * A connection that was promised to its peer strips stamps, whatever has become of the checker
   * since.
   */
  void keepPromise(Party other) {
    peer = other;
    if (origin != null && origin.config().piggyback()) {
      reader.expectMarker();
    }
  }

  void close() {
    writer.end();
    if (detour != null) {
      detour.defersEnd(true);
    }
    if (plaintext != null) {
      plaintext.close();
    }
    if (announcedTo != null && announcedTo == node.membership()) {
      node.journal().append(new ToChecker.Closed(id, node.getAsLong()));
    }
  }

  @SuppressWarnings("ReferenceEquality") // A record's equals would slow the host's start-up.
  synchronized boolean announce(Membership to) {
    if (announcedTo != to
        && node.journal()
            .append(
                new ToChecker.Opened(
                    id, openedUs, route, dialed, to.config().channelOf(route), origin == null))) {
      announcedTo = to;
    }
    Party known = peer;
    // Another checker may have given the names to other nodes.
    if (known != toldPeer
        && origin == to
        && (announcedTo != to || !node.journal().append(new ToChecker.Named(id, known.node())))) {
      return false;
    }
    toldPeer = known;
    return announcedTo == to;
  }

  /** Whether to stamp. The question is put with piggybacking off too, since it names the peer. */
  private final class Agreement implements BooleanSupplier {
    @Override
    public boolean getAsBoolean() {
      if (reader.isStamped() || origin == null) {
        return reader.isStamped();
      }
      boolean agent = origin.config().lists(dialed ? route.listener() : route.dialer());
      if (!agent) {
        Checker.Reply reply = origin.checker().ask(route, dialed ? End.DIALING : End.LISTENING);
        agent = reply.await();
        if (agent) {
          keepPromise(reply.peer());
        } else if (peer.node().isEmpty() && !reply.peer().role().isEmpty()) {
          peer = Party.UNASKED;
        }
      }
      return (agent && origin.config().piggyback()) || reader.isStamped();
    }
  }
}

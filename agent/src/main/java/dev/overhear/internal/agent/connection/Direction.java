package dev.overhear.internal.agent.connection;

import dev.overhear.internal.agent.fault.StreamDetour;
import dev.overhear.internal.agent.framing.MessageSplitter;
import dev.overhear.internal.agent.journal.Entry;
import dev.overhear.internal.agent.journal.Journal;
import dev.overhear.internal.agent.node.Membership;
import dev.overhear.internal.agent.node.Node;
import dev.overhear.internal.agent.stream.StreamObserver;
import dev.overhear.internal.protocol.message.AgentConfig;
import dev.overhear.internal.protocol.message.Framing;
import dev.overhear.internal.protocol.message.Route;
import dev.overhear.internal.protocol.message.ToChecker;
import dev.overhear.internal.protocol.message.Traffic;
import org.jspecify.annotations.Nullable;

/**
 * One stream of a connection, as the shim and the splitter see it. Only the thread that moves its
 * bytes calls it.
 */
final class Direction implements StreamObserver, MessageSplitter.Events {
  private final Connection connection;
  private final Node node;
  private final boolean receiving;
  private final boolean plain;
  private final MessageSplitter splitter;
  private @Nullable Membership following;
  private @Nullable StreamDetour detour;
  private boolean servesTaps;

  /** A plain one is what TLS hides. */
  Direction(Connection connection, boolean receiving, boolean plain) {
    this.connection = connection;
    this.receiving = receiving;
    this.plain = plain;
    node = connection.node;
    splitter =
        new MessageSplitter(this, connection.conversation, receiving, connection.origin == null);
  }

  void divertThrough(StreamDetour added) {
    detour = added;
  }

  @Nullable Framing framing() {
    return splitter.framing();
  }

  @Override
  public long observe(long address, int length, long stamp) {
    Membership current = node.membership();
    if (current != following && current != null) {
      following = current;
      follow(current.config());
    }
    Plaintext hidden = plain ? null : connection.plaintext();
    if (hidden != null && connection.dialed() != receiving) {
      hidden.fromClient(address, length);
    }
    long clock = splitter.observe(address, length, stamp);
    if (servesTaps) {
      node.threadSockets().used(connection.id, receiving);
    }
    return clock;
  }

  @Override
  public void linked(long token) {
    Membership origin = connection.origin;
    if (origin != null && connection.isWithItsChecker() && connection.announce(origin)) {
      node.journal().append(new ToChecker.Linked(connection.id, token, !receiving));
    }
  }

  @Override
  public void diverged() {
    splitter.diverged();
  }

  @Override
  public void ended() {
    Plaintext hidden = plain ? null : connection.plaintext();
    if (hidden != null) {
      hidden.ciphertextEnded(receiving);
    }
    splitter.ended();
  }

  @Override
  public long record(Entry entry, long stamp) {
    return detour == null ? report(entry, stamp) : detour.record(entry);
  }

  long report(Entry entry, long stamp) {
    Journal journal = node.journal();
    Membership to = following;
    if (to == null || to != node.membership()) {
      return journal.skip(stamp);
    }
    entry.socket = connection.id;
    entry.flags |=
        (plain ? Traffic.PLAINTEXT : 0)
            | (!receiving && !plain && connection.writer().isStamped() ? Traffic.STAMPED : 0);
    // Before, so that what is never written is not reported; after, for an exit that began in
    // between.
    holdIfExiting(to);
    long clock = connection.idFor(to) != 0 ? journal.record(entry, stamp) : journal.drop(stamp);
    holdIfExiting(to);
    return clock;
  }

  private void follow(AgentConfig config) {
    Route route = connection.route();
    servesTaps = !plain && !config.taps().isEmpty();
    boolean decrypts = config.decrypts(route);
    boolean unbroken = connection.plaintext() != null && following == connection.origin;
    boolean framed = plain == (decrypts && unbroken);
    splitter.follow(
        framed ? config.framingOf(config.channelOf(route), connection.dialed() == receiving) : null,
        config.omits(route, receiving) ? MessageSplitter.NO_CONTENT : config.contentLimit());
    // Some plaintext was missed, so its messages can only be counted as unknown.
    if (decrypts && !unbroken) {
      splitter.diverged();
    }
  }

  private void holdIfExiting(Membership membership) {
    if (!receiving) {
      membership.checker().holdIfExiting();
    }
  }
}

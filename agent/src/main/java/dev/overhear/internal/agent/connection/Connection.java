package dev.overhear.internal.agent.connection;

import dev.overhear.internal.agent.framing.Conversation;
import dev.overhear.internal.agent.framing.MessageSplitter;
import dev.overhear.internal.agent.host.Memory;
import dev.overhear.internal.agent.journal.Entry;
import dev.overhear.internal.agent.journal.Journal;
import dev.overhear.internal.agent.node.Membership;
import dev.overhear.internal.agent.node.Node;
import dev.overhear.internal.agent.stream.Frames;
import dev.overhear.internal.agent.stream.Kernel;
import dev.overhear.internal.agent.stream.Scratch;
import dev.overhear.internal.agent.stream.StampingWriter;
import dev.overhear.internal.agent.stream.StreamObserver;
import dev.overhear.internal.agent.stream.StrippingReader;
import dev.overhear.internal.protocol.message.AgentConfig;
import dev.overhear.internal.protocol.message.End;
import dev.overhear.internal.protocol.message.Route;
import dev.overhear.internal.protocol.message.ToChecker;
import dev.overhear.internal.protocol.message.Traffic;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One TCP connection of the host, with a shim and a message splitter for each direction. */
public final class Connection {
  private static final byte[] NO_MARKER = new byte[Frames.MARKER_BYTES];

  /** The open TLS connections whose engine has not been found. */
  private static final Map<Long, Connection> BY_HELLO = new ConcurrentHashMap<>();

  private final Node node;
  private final long id;
  private final Route route;
  private final boolean dialed;
  private final Kernel kernel;
  private final long openedUs;
  private final Conversation conversation = new Conversation();
  private final StrippingReader reader;
  private final StampingWriter writer;

  /**
   * The only checker that can confirm this connection, or null for one that was met in mid-stream.
   */
  private final @Nullable Membership origin;

  /** Null unless its channel asks for what TLS hides. */
  private final @Nullable Tls tls;

  private volatile @Nullable Membership announcedTo;
  private volatile boolean readToTheEnd;

  private record Tls(HelloRandom hello, Direction outbound, Direction inbound) {}

  Connection(Node node, @Nullable Membership origin, Route route, boolean dialed, Kernel kernel) {
    this.node = node;
    this.origin = origin;
    this.route = route;
    this.dialed = dialed;
    this.kernel = kernel;
    id = node.nextSocketId();
    openedUs = node.getAsLong();
    byte[] marker = origin == null ? NO_MARKER : origin.marker();
    tls =
        origin != null && origin.config().decrypts(route)
            ? new Tls(new HelloRandom(), new Direction(false, true), new Direction(true, true))
            : null;
    Direction outbound = new Direction(false, false);
    reader = new StrippingReader(kernel, new Direction(true, false), marker);
    writer = new StampingWriter(kernel, outbound, outbound, marker);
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

  /** The number by which a checker knows it, once it has been told. */
  public long idFor(Membership membership) {
    return announcedTo == membership || announce(membership) ? id : 0;
  }

  /** Hands out, once, the connection that began with a TLS hello. */
  public static @Nullable Connection withHello(long key) {
    return BY_HELLO.remove(key);
  }

  /** Takes bytes that are about to be encrypted for it, or have been decrypted from it. */
  public void plaintext(boolean receiving, byte[] bytes, int offset, int length) {
    if (tls == null || length == 0 || origin != node.membership()) {
      return;
    }
    Direction direction = receiving ? tls.inbound() : tls.outbound();
    long scratch = Scratch.take();
    try {
      for (int done = 0; done < length; done += Scratch.BYTES) {
        int step = Math.min(length - done, Scratch.BYTES);
        Memory.copy(bytes, offset + done, scratch, step);
        synchronized (direction) {
          direction.observe(scratch, step, StreamObserver.NO_STAMP);
        }
      }
    } finally {
      Scratch.give(scratch);
    }
  }

  /** Whether the host has read the end of the stream, rather than stopped reading. */
  public boolean isReadToTheEnd() {
    return readToTheEnd;
  }

  /** The peer has ended its plaintext. */
  public void plaintextEnded() {
    if (tls != null) {
      synchronized (tls.inbound()) {
        tls.inbound().ended();
      }
    }
  }

  Route route() {
    return route;
  }

  boolean dialed() {
    return dialed;
  }

  /**
   * An agent holds the other end, so its bytes may start with a marker. Returns false if it is too
   * late for that.
   */
  boolean confirm() {
    if (origin == null || origin != node.membership() || !kernel.hasPeer()) {
      return false;
    }
    if (origin.config().piggyback()) {
      reader.expectMarker();
    }
    return true;
  }

  /**
   * A connection that was promised to its peer strips stamps, whatever has become of the checker
   * since.
   */
  void keepPromise() {
    reader.expectMarker();
  }

  void close() {
    writer.end();
    if (tls != null) {
      BY_HELLO.remove(tls.hello().key(dialed), this);
    }
    if (announcedTo != null && announcedTo == node.membership()) {
      node.journal().append(new ToChecker.Closed(id, node.getAsLong()));
    }
  }

  synchronized boolean announce(Membership to) {
    if (announcedTo != to
        && node.journal()
            .append(
                new ToChecker.Opened(
                    id, openedUs, route, dialed, to.config().channelOf(route), origin == null))) {
      announcedTo = to;
    }
    return announcedTo == to;
  }

  /**
   * One direction, as the shim and the splitter see it. Only the thread that moves its bytes calls
   * it.
   */
  private final class Direction implements StreamObserver, MessageSplitter.Events, BooleanSupplier {
    private final boolean receiving;
    private final boolean plain;
    private final MessageSplitter splitter;
    private @Nullable Membership following;

    Direction(boolean receiving, boolean plain) {
      this.plain = plain;
      this.receiving = receiving;
      splitter = new MessageSplitter(this, conversation, receiving, origin == null);
    }

    @Override
    public long observe(long address, int length, long stamp) {
      Membership current = node.membership();
      if (current != following && current != null) {
        following = current;
        follow(current.config());
      }
      if (tls != null && !plain && dialed != receiving && !tls.hello().isComplete()) {
        findHello(tls.hello(), address, length);
      }
      long clock = splitter.observe(address, length, stamp);
      if (current != null && !plain && !current.config().taps().isEmpty()) {
        node.threadSockets().used(id, receiving);
      }
      return clock;
    }

    @Override
    public void linked(long token) {
      if (origin != null
          && origin.config().expectsUnconfirmedStamps()
          && origin == node.membership()
          && announce(origin)) {
        node.journal().append(new ToChecker.Linked(id, token, !receiving));
      }
    }

    @Override
    public void diverged() {
      splitter.diverged();
    }

    @Override
    public void ended() {
      if (tls != null && !plain && !receiving) {
        synchronized (tls.outbound()) {
          tls.outbound().ended();
        }
      }
      readToTheEnd |= receiving && !plain;
      splitter.ended();
    }

    @Override
    public long record(Entry entry, long stamp) {
      Journal journal = node.journal();
      Membership to = following;
      if (to == null || to != node.membership()) {
        return journal.skip(stamp);
      }
      entry.socket = id;
      entry.flags |= plain ? Traffic.PLAINTEXT : 0;
      // Before, so that what is never written is not reported; after, for an exit that began in
      // between.
      holdIfExiting(to);
      long clock =
          announcedTo == to || announce(to) ? journal.record(entry, stamp) : journal.drop(stamp);
      holdIfExiting(to);
      return clock;
    }

    private void follow(AgentConfig config) {
      boolean decrypts = config.decrypts(route);
      boolean unbroken = tls != null && following == origin;
      boolean framed = plain == (decrypts && unbroken);
      splitter.follow(
          framed ? config.framingOf(config.channelOf(route), dialed == receiving) : null,
          config.omits(route, receiving) ? MessageSplitter.NO_CONTENT : config.contentLimit());
      // Some plaintext was missed, so its messages can only be counted as unknown.
      if (decrypts && !unbroken) {
        splitter.diverged();
      }
    }

    private void findHello(HelloRandom hello, long address, int length) {
      for (int i = 0; i < length && !hello.isComplete(); i++) {
        hello.add(Memory.getByte(address + i));
      }
      if (hello.isComplete()) {
        BY_HELLO.put(hello.key(dialed), Connection.this);
      }
    }

    private void holdIfExiting(Membership membership) {
      if (!receiving) {
        membership.checker().holdIfExiting();
      }
    }

    /** Whether to stamp. The question is put with piggybacking off too, since it names the peer. */
    @Override
    public boolean getAsBoolean() {
      if (reader.isStamped() || origin == null) {
        return reader.isStamped();
      }
      AgentConfig config = origin.config();
      boolean agent =
          config.lists(dialed ? route.listener() : route.dialer())
              || origin.checker().ask(id, route, dialed ? End.DIALING : End.LISTENING).await();
      if (agent && config.piggyback()) {
        reader.expectMarker();
      }
      return (agent && config.piggyback()) || reader.isStamped();
    }
  }
}

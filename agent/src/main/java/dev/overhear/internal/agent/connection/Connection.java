package dev.overhear.internal.agent.connection;

import dev.overhear.internal.agent.framing.MessageSplitter;
import dev.overhear.internal.agent.journal.Entry;
import dev.overhear.internal.agent.journal.Journal;
import dev.overhear.internal.agent.stream.Kernel;
import dev.overhear.internal.agent.stream.StampingWriter;
import dev.overhear.internal.agent.stream.StrippingReader;
import dev.overhear.internal.protocol.message.AgentConfig;
import dev.overhear.internal.protocol.message.Framing;
import dev.overhear.internal.protocol.message.Route;
import dev.overhear.internal.protocol.message.ToChecker;
import dev.overhear.internal.protocol.message.Traffic;
import java.util.function.BooleanSupplier;

/** One TCP connection of the host, with a shim and a message splitter for each direction. */
public final class Connection {
  private final Membership membership;
  private final ToChecker.Opened opened;
  private final Kernel kernel;
  private final StrippingReader reader;
  private final StampingWriter writer;
  private volatile boolean announced;

  Connection(
      Membership membership, byte[] marker, long id, Route route, boolean dialed, Kernel kernel) {
    this.membership = membership;
    this.kernel = kernel;
    AgentConfig config = membership.config();
    int channel = config.channelOf(route);
    opened = new ToChecker.Opened(id, membership.journal().clock().nowUs(), route, dialed, channel);
    Framing framing =
        channel == AgentConfig.NO_CHANNEL ? null : config.channels().get(channel).framing();
    int limit = config.contentLimit();
    Callbacks callbacks = new Callbacks();
    reader =
        new StrippingReader(kernel, new MessageSplitter(callbacks, true, framing, limit), marker);
    writer =
        new StampingWriter(
            kernel, new MessageSplitter(callbacks, false, framing, limit), callbacks, marker);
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

  Route route() {
    return opened.route();
  }

  boolean dialed() {
    return opened.dialed();
  }

  /** An agent holds the other end, so its bytes may start with a marker. */
  void peerConfirmed() {
    if (membership.config().piggyback()) {
      reader.expectMarker();
    }
  }

  void close() {
    writer.end();
    if (announced) {
      Journal journal = membership.journal();
      journal.append(new ToChecker.Closed(opened.connection(), journal.clock().nowUs()));
    }
  }

  private synchronized boolean announce() {
    if (!announced) {
      announced = membership.journal().append(opened);
    }
    return announced;
  }

  private final class Callbacks implements MessageSplitter.Events, BooleanSupplier {
    @Override
    public long record(Entry entry, long stamp) {
      Journal journal = membership.journal();
      entry.connection = opened.connection();
      long clock = announced || announce() ? journal.record(entry, stamp) : journal.drop(stamp);
      if ((entry.flags & Traffic.RECEIVED) == 0) {
        membership.checker().holdIfExiting();
      }
      return clock;
    }

    /** Whether to stamp. The question is put with piggybacking off too, since it names the peer. */
    @Override
    public boolean getAsBoolean() {
      if (reader.isStamped()) {
        return true;
      }
      boolean confirmed = membership.checker().confirmPeer(opened.connection(), route(), dialed());
      if (confirmed) {
        peerConfirmed();
      }
      return (confirmed && membership.config().piggyback()) || reader.isStamped();
    }
  }
}

package dev.overhear.internal.agent.connection;

import dev.overhear.internal.agent.fault.Stretch;
import dev.overhear.internal.agent.journal.Entry;
import dev.overhear.internal.agent.node.Membership;
import dev.overhear.internal.agent.stream.Kernel;
import dev.overhear.internal.agent.stream.StreamObserver;
import dev.overhear.internal.protocol.message.AgentConfig;
import dev.overhear.internal.protocol.message.Framing;
import dev.overhear.internal.protocol.message.Party;
import dev.overhear.internal.protocol.message.ToChecker;
import org.jspecify.annotations.Nullable;

/** What a detour gets to see of a connection. */
final class Outbound implements Stretch {
  private final Connection connection;
  private final Direction direction;
  private @Nullable Membership channelFrom;
  private int channel = AgentConfig.NO_CHANNEL;

  Outbound(Connection connection, Direction direction) {
    this.connection = connection;
    this.direction = direction;
  }

  @Override
  public void observe(long address, int length) {
    direction.observe(address, length, StreamObserver.NO_STAMP);
  }

  @Override
  public long report(Entry entry) {
    return direction.report(entry, StreamObserver.NO_STAMP);
  }

  @Override
  public void placed(long sendClock, long end, int span) {
    connection.node.journal().append(new ToChecker.Placed(connection.id, sendClock, end, span));
  }

  @Override
  public byte[] framed(byte[] payload, long clock) {
    return connection.writer().framed(payload, clock);
  }

  @Override
  public @Nullable Framing framing() {
    return direction.framing();
  }

  @Override
  public long nowUs() {
    return connection.node.getAsLong();
  }

  @Override
  public Party peer() {
    return connection.peer();
  }

  @Override
  public int channel() {
    Membership current = connection.node.membership();
    if (current != null && current != channelFrom) {
      channelFrom = current;
      channel = current.config().channelOf(connection.route());
    }
    return channel;
  }

  @Override
  public Kernel kernel() {
    return connection.kernel();
  }
}

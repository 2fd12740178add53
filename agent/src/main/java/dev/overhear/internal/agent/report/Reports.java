package dev.overhear.internal.agent.report;

import dev.overhear.internal.agent.journal.JournalReader;
import dev.overhear.internal.agent.node.Node;
import dev.overhear.internal.protocol.link.ReliableStream;
import dev.overhear.internal.protocol.link.RoundTrips;
import dev.overhear.internal.protocol.message.ToChecker;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * The numbered reports of one stay with a checker. The stay may outlast its link, and a checker
 * that resumes gets those again that it may not have stored.
 */
final class Reports implements JournalReader.Outlet {
  private final Node node;
  private ReliableStream stream;
  private long sent;

  Reports(Node node, ReliableStream stream) {
    this.node = node;
    this.stream = stream;
  }

  /** How many have been sent for good. */
  long acknowledged() {
    return sent - unacknowledged().size();
  }

  /** Goes on over another link, to a checker that has the given number. */
  void resume(ReliableStream next, long stored) {
    List<ByteBuffer> open = unacknowledged();
    for (ByteBuffer report :
        open.subList((int) Math.max(0, open.size() - (sent - stored)), open.size())) {
      next.send(report);
    }
    stream = next;
  }

  @Override
  public boolean hasRoom() {
    return stream.hasRoom();
  }

  @Override
  public void send(ByteBuffer report) {
    stream.send(report);
    sent++;
  }

  @Override
  public long now() {
    return node.localUs();
  }

  // A machine that is suspended loses time unawares. Where both ends read one clock, that cannot
  // matter.
  @Override
  public boolean isTimeProven(long mark) {
    RoundTrips trips = stream.roundTrips();
    if (trips.skewUs() == 0 || trips.provenUpToUs() >= mark) {
      return true;
    }
    stream.ping();
    return false;
  }

  private List<ByteBuffer> unacknowledged() {
    List<ByteBuffer> open = stream.unacknowledged();
    open.removeIf(message -> !ToChecker.isReport(message));
    return open;
  }
}

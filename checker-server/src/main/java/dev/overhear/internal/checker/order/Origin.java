package dev.overhear.internal.checker.order;

import dev.overhear.internal.checker.decode.Decoded;
import dev.overhear.internal.checker.decode.Decoder;
import dev.overhear.internal.checker.trace.Crossing;
import dev.overhear.internal.protocol.message.Traffic;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A socket that traffic is reported on. */
abstract class Origin implements Serializable {
  final long number;
  final NodeQueue queue;
  long closedUs = Long.MAX_VALUE;

  /** The latest send, which a fault's report would follow. */
  @Nullable PendingTraffic lastSend;

  private long sendCount;

  Origin(long number, NodeQueue queue) {
    this.number = number;
    this.queue = queue;
  }

  /** Notes a send, so that its receive can find it. */
  abstract Send addSend(Traffic traffic);

  /** A fault has hit the latest send. */
  abstract void hit(Traffic fault, Traffic sent, Send send);

  /** Finds a receive's send, or returns null if none has been reported. */
  abstract @Nullable Send sendOf(Traffic receive);

  /** The node at the other end, or its address if it has no agent. */
  abstract String peerOf(Traffic traffic);

  /**
   * Whether the other end has no name only because the reports that would give it one may be
   * missing.
   */
  abstract boolean doubtsPeer(Traffic traffic, Feed feed);

  /** Null where the content stayed in the JVM. */
  abstract @Nullable Decoder decoderOf(Traffic traffic);

  /** Takes each of its reports once, in order. */
  Decoded decode(Traffic traffic, @Nullable Send send) {
    Decoder decoder = decoderOf(traffic);
    if (decoder == null) {
      return Decoded.NOTHING;
    }
    return send == null ? decoder.decode(traffic) : send.decode(decoder, traffic);
  }

  /** The id of a message whose other end reports to another checker, or null for any other. */
  abstract @Nullable Crossing crossingOf(Traffic traffic, ConnectionMatcher matcher);

  /** Up to which time the other end must be waited for before a send can name its peer. */
  abstract long awaitsPeerUntilUs(Traffic send);

  final Send newSend(Traffic traffic) {
    return new Send(this, ++sendCount, traffic);
  }
}

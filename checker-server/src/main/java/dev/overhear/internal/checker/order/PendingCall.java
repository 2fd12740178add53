package dev.overhear.internal.checker.order;

import dev.overhear.internal.checker.decode.Decoded;
import dev.overhear.internal.checker.decode.TapDecoder;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.protocol.message.Tap;
import dev.overhear.internal.protocol.message.Traffic;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A tapped call. It is never paired: the bytes under it carry the causality. */
final class PendingCall extends PendingReport {
  /** How long after a tapped send its thread's next write is taken to carry it. */
  private static final long CARRY_US = 250_000;

  /** A thread's next write, once it has been reported. */
  static final class Write implements Serializable {
    @Nullable ConnectionEnd end;
    long timeUs = Long.MAX_VALUE;
  }

  private final String node;
  private final String role;
  private final TapDecoder decoder;
  private final TapAudit audit;
  private final @Nullable ConnectionEnd lastUsed;
  private final @Nullable Write next;

  PendingCall(
      String node,
      String role,
      Traffic traffic,
      TapAudit audit,
      @Nullable ConnectionEnd lastUsed,
      @Nullable Write next) {
    super(traffic);
    this.node = node;
    this.role = role;
    this.audit = audit;
    decoder = audit.decoderOf(traffic.span());
    this.lastUsed = lastUsed;
    this.next = next;
  }

  /** False while the write that carries it, or the peer of that, may still be reported. */
  @Override
  boolean isReady(long promisedUs, boolean finishing) {
    if (finishing) {
      return true;
    }
    ConnectionEnd carrier = carrier();
    boolean peerMayCome =
        decoder.config().tap().carrier() == Tap.Carrier.PIPELINE_OUT
            && carrier != null
            && !carrier.knowsPeer();
    boolean writeMayCome = next != null && next.timeUs == Long.MAX_VALUE;
    return (!(peerMayCome || writeMayCome) || promisedUs > traffic.timeUs() + CARRY_US)
        && (carrier == null || promisedUs > carrier.awaitsPeerUntilUs(traffic));
  }

  @Override
  TraceEntry release() {
    TapDecoder.Call call = decoder.decode(traffic);
    ConnectionEnd carrier = carrier();
    String peer = carrier == null ? null : carrier.peerOf(traffic);
    Decoded decoded = call.decoded();
    return new TraceEvent(
        node,
        role,
        seq,
        clock,
        timeUs,
        decoder.config().kind(),
        call.peer() == null ? peer : audit.nodeCalled(call.peer()),
        null,
        decoded.type(),
        decoded.fields(),
        null,
        null,
        decoded.failure());
  }

  private @Nullable ConnectionEnd carrier() {
    if (next == null) {
      return lastUsed;
    }
    return next.timeUs <= traffic.timeUs() + CARRY_US ? next.end : null;
  }
}

package dev.overhear.internal.protocol.link;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The calling end of a stream to a checker: it finds out who answers, and seals and opens
 * datagrams.
 */
public final class CheckerLink {
  private final SharedKey key;
  private final Sealer sealer;
  private final ReliableStream stream;
  private final ByteBuffer body = ByteBuffer.allocate(Envelope.MAX_BYTES);
  private EndpointId checker = EndpointId.ANYONE;
  private @Nullable Opener opener;
  private @Nullable String trouble;
  private long rejected;

  public CheckerLink(SharedKey key, boolean loopback) {
    this.key = key;
    sealer = new Sealer(key);
    stream = new ReliableStream(loopback);
  }

  public ReliableStream stream() {
    return stream;
  }

  /** Whether the checker has answered a probe. Only then may messages be sent. */
  public boolean isAnswered() {
    return opener != null;
  }

  /** Why the checker cannot be reached, if something has said so since it was last heard. */
  public @Nullable String trouble() {
    return trouble;
  }

  public void troubled(String reason) {
    trouble = reason;
  }

  /** How many datagrams were dropped as garbage, forged, or not new. */
  public long rejected() {
    return rejected;
  }

  /** Returns the next datagram to send, in a reused buffer, or null for none. */
  public @Nullable ByteBuffer poll(long nowUs) {
    ByteBuffer next = stream.poll(nowUs);
    return next == null ? null : sealer.seal(checker, next);
  }

  /** Takes in a datagram, and returns whether it was news from the checker. */
  public boolean receive(ByteBuffer datagram, long nowUs) {
    boolean accepted = open(datagram);
    if (accepted) {
      stream.receive(body, nowUs, true);
    }
    rejected += accepted ? 0 : 1;
    return accepted;
  }

  private boolean open(ByteBuffer in) {
    if (opener == null && Envelope.isRefusalOf(sealer.id(), in)) {
      trouble =
          Envelope.version(in) == Envelope.VERSION
              ? "it has another key; give both the same key-file"
              : "it speaks protocol "
                  + Envelope.version(in)
                  + ", and this release "
                  + Envelope.VERSION;
      return false;
    }
    if (!Envelope.isEnvelope(in) || !Envelope.addressee(in).equals(sealer.id())) {
      return false;
    }
    EndpointId sender = Envelope.sender(in);
    Opener candidate = opener != null && sender.equals(checker) ? opener : new Opener(key, sender);
    if (!candidate.open(in, body) || body.remaining() < ReliableStream.HEADER_BYTES) {
      return false;
    } else if (opener != null && !sender.equals(checker)) {
      trouble = "another checker has taken its place";
      return false;
    }
    checker = sender;
    opener = candidate;
    trouble = null;
    return true;
  }
}

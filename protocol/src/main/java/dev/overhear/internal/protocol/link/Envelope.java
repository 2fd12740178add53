package dev.overhear.internal.protocol.link;

import java.nio.ByteBuffer;

/**
 * The layout of a datagram.
 *
 * <pre>
 * "OH" | version (1) | sender (16) | addressee (16) | counter (8) | AES-GCM body | tag (16)
 * </pre>
 *
 * <p>The header is readable, and authenticated along with the body. Each sender has its own key and
 * never repeats a counter, so no nonce is used twice, also across restarts.
 */
public final class Envelope {
  public static final int VERSION = 1;

  /** No datagram of ours is larger. */
  public static final int MAX_BYTES = 32 * 1024;

  static final int HEADER_BYTES = 3 + 2 * EndpointId.BYTES + Long.BYTES;
  static final int TAG_BYTES = 16;

  private static final short MAGIC = 'O' << 8 | 'H';
  private static final short REFUSAL_MAGIC = 'O' << 8 | 'X';
  private static final int REFUSAL_BYTES = 3 + EndpointId.BYTES;
  private static final int VERSION_AT = 2;
  private static final int SENDER_AT = 3;
  private static final int ADDRESSEE_AT = SENDER_AT + EndpointId.BYTES;
  private static final int COUNTER_AT = ADDRESSEE_AT + EndpointId.BYTES;

  private Envelope() {}

  /** Whether the datagram, which starts at index 0, looks like ours, of whichever version. */
  public static boolean isEnvelope(ByteBuffer datagram) {
    return datagram.limit() >= HEADER_BYTES + TAG_BYTES && datagram.getShort(0) == MAGIC;
  }

  public static int version(ByteBuffer datagram) {
    return datagram.get(VERSION_AT) & 0xff;
  }

  public static EndpointId sender(ByteBuffer datagram) {
    return EndpointId.read(datagram.duplicate().position(SENDER_AT));
  }

  public static EndpointId addressee(ByteBuffer datagram) {
    return EndpointId.read(datagram.duplicate().position(ADDRESSEE_AT));
  }

  /**
   * The answer to a probe with another key or version. It cannot be authenticated, so all it does
   * is end the agent's wait with a precise message. It is smaller than what it answers.
   */
  public static ByteBuffer refusal(EndpointId agent) {
    ByteBuffer out = ByteBuffer.allocate(REFUSAL_BYTES).putShort(REFUSAL_MAGIC).put((byte) VERSION);
    return agent.write(out).flip();
  }

  public static boolean isRefusalOf(EndpointId agent, ByteBuffer datagram) {
    return datagram.limit() == REFUSAL_BYTES
        && datagram.getShort(0) == REFUSAL_MAGIC
        && sender(datagram).equals(agent);
  }

  static long counter(ByteBuffer datagram) {
    return datagram.getLong(COUNTER_AT);
  }

  static void writeHeader(ByteBuffer out, EndpointId sender, EndpointId addressee, long counter) {
    out.putShort(MAGIC).put((byte) VERSION);
    addressee.write(sender.write(out)).putLong(counter);
  }
}

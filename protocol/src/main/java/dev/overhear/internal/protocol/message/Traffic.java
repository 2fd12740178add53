package dev.overhear.internal.protocol.message;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Bytes that a node sent or received: a message, or a link that only carries causality. The agent's
 * hot path writes this layout straight into its ring, so the offsets are public. Numbers are
 * little-endian.
 *
 * @param end the position in the stream after the last byte; the stream's end counts as a byte
 * @param span how far {@code end} is beyond that of the stream's previous event
 * @param size the length of the whole message, of which {@code content} may be just the start
 */
public record Traffic(
    int flags,
    long socket,
    long clock,
    long timeUs,
    long end,
    int span,
    long size,
    ByteBuffer content)
    implements ToChecker {
  public static final byte TYPE = 'T';

  public static final int RECEIVED = 1;
  public static final int STAMPED = 1 << 1;
  public static final int LINK = 1 << 2;

  /** The framing was guessed, and the stream is not text. */
  public static final int BINARY = 1 << 3;

  /** The stream no longer fits its framing, so these bytes may hold any messages. */
  public static final int UNFRAMED = 1 << 4;

  /**
   * Then {@code span} is the peer's port, {@code end} is the stamp, and the content starts with the
   * peer's address.
   */
  public static final int DATAGRAM = 1 << 5;

  /** The stream was met under way, so this may be just the end of a message. */
  public static final int PARTIAL = 1 << 6;

  /** The end of the stream completed this message, so no stamp puts it above its send. */
  public static final int AT_END = 1 << 7;

  /**
   * A tapped call. Then {@code span} is the tap's index, {@code socket} is the one that its thread
   * used last, and {@code end}, unless 0, names the thread in a later {@link ToChecker.Carried}.
   * The content is its values, or with {@link #UNFRAMED} the reason why there are none.
   */
  public static final int TAPPED = 1 << 8;

  /** The framing has found a whole message of this protocol. */
  public static final int HTTP = 1 << 9;

  public static final int RESP = 1 << 10;

  /** It lies under TLS, so its positions are those of a second stream on the same socket. */
  public static final int PLAINTEXT = 1 << 11;

  /**
   * An injected fault. Then {@code span} is its rule, {@code end} the clock of the send that it
   * hit, {@code size} its delay or the byte that it corrupted, and the content its action.
   */
  public static final int FAULT = 1 << 12;

  /**
   * A fault kept this send from the wire. A {@link ToChecker.Placed} follows if it gets there
   * later.
   */
  public static final int DISPLACED = 1 << 13;

  /** How much of a {@link #BINARY} chunk is of use. */
  public static final int BINARY_SAMPLE_BYTES = 64;

  public static final int FLAGS_AT = 1;
  public static final int SPAN_AT = 4;
  public static final int SOCKET_AT = 8;
  public static final int CLOCK_AT = 16;
  public static final int TIME_AT = 24;
  public static final int END_AT = 32;
  public static final int SIZE_AT = 40;
  public static final int CONTENT_AT = 48;

  /** Whether it has any of the given flags. */
  public boolean is(int flag) {
    return (flags & flag) != 0;
  }

  /** As much of the message as was reported. */
  public ByteBuffer message() {
    return content
        .duplicate()
        .position(content.position() + (is(DATAGRAM) ? Addresses.MAPPED_BYTES : 0));
  }

  /**
   * Whether it would decode as another does, where one is a send on a stream and the other its
   * receive.
   */
  public boolean hasMessageOf(Traffic other) {
    return size == other.size
        && ((flags ^ other.flags) & ~(RECEIVED | STAMPED)) == 0
        && content.equals(other.content);
  }

  public FaultAction faultAction() {
    return FaultAction.of(content.get(content.position()));
  }

  public InetSocketAddress datagramPeer() {
    byte[] address = new byte[Addresses.MAPPED_BYTES];
    content.duplicate().get(address);
    return Addresses.of(address, span);
  }

  @Override
  public void write(ByteBuffer out) {
    out.order(ByteOrder.LITTLE_ENDIAN).put(TYPE).putChar((char) flags).put((byte) 0);
    out.putInt(span).putLong(socket).putLong(clock).putLong(timeUs).putLong(end).putLong(size);
    out.put(content.duplicate()).order(ByteOrder.BIG_ENDIAN);
  }

  public static boolean isTraffic(ByteBuffer message) {
    return message.get(message.position()) == TYPE;
  }

  /**
   * Whether a report is traffic, and no fault: nearly all are, and those need no reading before
   * their turn.
   */
  public static boolean isOrdinary(ByteBuffer message) {
    return isTraffic(message) && !isFault(message);
  }

  private static boolean isFault(ByteBuffer encoded) {
    return (flagsOf(encoded) & FAULT) != 0;
  }

  public static long clockOf(ByteBuffer encoded) {
    return longAt(encoded, CLOCK_AT);
  }

  /** Returns the clock of an encoded one, or throws if it is malformed. */
  public static long checkedClock(ByteBuffer encoded) {
    int at = encoded.position();
    int length = encoded.remaining() - CONTENT_AT;
    int span = Integer.reverseBytes(encoded.getInt(at + SPAN_AT));
    if (length < 0) {
      throw new IllegalArgumentException("a report of traffic is too short");
    }
    if ((flagsOf(encoded) & DATAGRAM) != 0
        && (length < Addresses.MAPPED_BYTES || span >>> Character.SIZE != 0)) {
      throw new IllegalArgumentException("a datagram's report has no peer");
    }
    if (isFault(encoded)) {
      FaultAction.of(length == 1 ? encoded.get(at + CONTENT_AT) : -1);
    }
    return clockOf(encoded);
  }

  static Traffic read(ByteBuffer afterType) {
    ByteBuffer in = afterType.position(afterType.position() - 1);
    long clock = checkedClock(in);
    byte[] content = new byte[in.remaining() - CONTENT_AT];
    in.get(in.position() + CONTENT_AT, content);
    return new Traffic(
        flagsOf(in),
        longAt(in, SOCKET_AT),
        clock,
        longAt(in, TIME_AT),
        longAt(in, END_AT),
        Integer.reverseBytes(in.getInt(in.position() + SPAN_AT)),
        longAt(in, SIZE_AT),
        ByteBuffer.wrap(content));
  }

  private static int flagsOf(ByteBuffer encoded) {
    return Character.reverseBytes(encoded.getChar(encoded.position() + FLAGS_AT));
  }

  private static long longAt(ByteBuffer encoded, int offset) {
    return Long.reverseBytes(encoded.getLong(encoded.position() + offset));
  }
}

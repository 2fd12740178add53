package dev.overhear.internal.protocol.link;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One end of a two-way stream of messages, each delivered once and in order over a network that
 * loses, doubles and reorders. Messages are packed into numbered segments, and may span several.
 *
 * <pre>
 * times (24) | next segment expected (8) | arrived beyond it, as bits (8) | number (8) | payload
 * </pre>
 */
public final class ReliableStream {
  public static final int MAX_MESSAGE_BYTES = 2 * 1024 * 1024;

  public static final int HEADER_BYTES = RoundTrips.BYTES + 3 * Long.BYTES;
  private static final int IP_OVERHEAD_BYTES = 48;
  private static final int SMALLEST_MTU = 1280;
  private static final int BACKLOG_BYTES = 4 * Envelope.MAX_BYTES;

  /**
   * The JVM's cipher is many times slower until it has been called thousands of times, so it starts
   * on small pieces.
   */
  private static final int SMALL_SEGMENTS = 4_096;

  private static final int SMALL_PAYLOAD_BYTES = 1_024;

  private static final long NO_SEGMENT = -1;
  private static final long PING = -2;
  private static final byte[] EMPTY = {};

  private final int payloadBytes;
  private final RoundTrips roundTrips = new RoundTrips();
  private final SendWindow window = new SendWindow();
  private final ByteBuffer body;
  private final ByteQueue outbox = new ByteQueue();
  private final ByteQueue inbox = new ByteQueue();
  private final byte[][] early = new byte[SendWindow.SEGMENTS][];
  private long expected;
  private long arrivedBits;
  private boolean answerDue;
  private boolean pingDue;

  /** Loopback loses no fragments, so there the datagrams are larger. */
  public ReliableStream(boolean loopback) {
    int datagramBytes = loopback ? Envelope.MAX_BYTES : SMALLEST_MTU - IP_OVERHEAD_BYTES;
    body = ByteBuffer.allocate(datagramBytes - Envelope.HEADER_BYTES - Envelope.TAG_BYTES);
    payloadBytes = body.capacity() - HEADER_BYTES;
  }

  public RoundTrips roundTrips() {
    return roundTrips;
  }

  /** Whether the network keeps up. A sender of bulk data holds back while it does not. */
  public boolean hasRoom() {
    return unsent() < BACKLOG_BYTES;
  }

  /** Whether the peer has acknowledged everything. */
  public boolean isFlushed() {
    return unsent() == 0 && window.isEmpty();
  }

  public void send(ByteBuffer message) {
    if (message.remaining() > MAX_MESSAGE_BYTES) {
      throw new IllegalArgumentException(
          "a message of " + message.remaining() + " bytes is over " + MAX_MESSAGE_BYTES);
    }
    outbox.putInt(message.remaining());
    outbox.put(message);
  }

  /**
   * The messages that the peer has not acknowledged in whole, as views that are valid until the
   * next send.
   */
  public List<ByteBuffer> unacknowledged() {
    List<ByteBuffer> messages = new ArrayList<>();
    for (long at = outbox.head(); at < outbox.tail(); at += Integer.BYTES + outbox.intAt(at)) {
      messages.add(outbox.view(at + Integer.BYTES, outbox.intAt(at)));
    }
    return messages;
  }

  /** Asks the peer for an answer, though there is nothing to send. */
  public void ping() {
    pingDue = true;
  }

  /** Returns the body of the next datagram to send, in a reused buffer, or null for none. */
  public @Nullable ByteBuffer poll(long nowUs) {
    long number = window.takeLost(nowUs, roundTrips.smoothedUs());
    if (number < 0 && unsent() > 0 && window.hasRoom()) {
      int most = window.count() < SMALL_SEGMENTS ? SMALL_PAYLOAD_BYTES : payloadBytes;
      number = window.add((int) Math.min(most, unsent()), nowUs);
    }
    if (number < 0 && !answerDue && !pingDue) {
      return null;
    }
    roundTrips.write(body.clear(), nowUs);
    body.putLong(expected).putLong(arrivedBits);
    body.putLong(number >= 0 ? number : pingDue ? PING : NO_SEGMENT);
    answerDue = false;
    pingDue = false;
    if (number >= 0) {
      body.put(
          outbox.view(
              window.startOf(number), (int) (window.startOf(number + 1) - window.startOf(number))));
    }
    return body.flip();
  }

  /**
   * Takes in a datagram's body.
   *
   * @param accepting false to leave its payload unacknowledged, which slows the peer down
   */
  public void receive(ByteBuffer in, long nowUs, boolean accepting) {
    roundTrips.read(in, nowUs);
    window.acknowledge(in.getLong(), in.getLong());
    while (outbox.size() > 0
        && outbox.head() + Integer.BYTES + outbox.intAt(outbox.head())
            <= window.acknowledgedUpTo()) {
      outbox.skip(Integer.BYTES + outbox.intAt(outbox.head()));
    }
    long number = in.getLong();
    answerDue |= number != NO_SEGMENT;
    if (!accepting || number < expected || number - expected >= SendWindow.SEGMENTS) {
      return;
    }
    if (number == expected) {
      inbox.put(in);
    }
    byte[] payload = in.hasRemaining() ? new byte[in.remaining()] : EMPTY;
    in.get(payload);
    early[SendWindow.slot(number)] = payload;
    arrivedBits |= 1L << (number - expected);
    for (; (arrivedBits & 1) != 0; arrivedBits >>>= 1) {
      int slot = SendWindow.slot(expected++);
      inbox.put(ByteBuffer.wrap(early[slot]));
      early[slot] = EMPTY;
    }
  }

  /** Returns the next whole message, valid until the next datagram, or null for none. */
  public @Nullable ByteBuffer nextMessage() {
    if (inbox.size() < Integer.BYTES) {
      return null;
    }
    int length = inbox.intAt(inbox.head());
    if (length < 0 || length > MAX_MESSAGE_BYTES) {
      throw new IllegalArgumentException("a message claims to have " + length + " bytes");
    }
    if (inbox.size() < Integer.BYTES + length) {
      return null;
    }
    ByteBuffer message = inbox.view(inbox.head() + Integer.BYTES, length);
    inbox.skip(Integer.BYTES + length);
    return message;
  }

  private long unsent() {
    return outbox.tail() - window.sentUpTo();
  }
}

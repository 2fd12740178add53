package dev.overhear.internal.protocol.message;

import java.nio.ByteBuffer;

/** How a stream splits into messages. */
public sealed interface Framing {
  /** The framings that have no settings. */
  enum Plain implements Framing {
    /** HTTP, RESP or lines for as long as the stream is text, and else chunks. */
    GUESSED,
    LINES,
    HTTP,
    RESP,
    /** Whatever one read or write moves. */
    CHUNKS,
    /** For a channel of UDP, where each datagram is a message. A stream is taken in chunks. */
    DATAGRAM
  }

  /** Each message ends with the lowest {@code width} bytes of a number, most significant first. */
  record Delimiter(long bytes, int width) implements Framing {}

  /**
   * Each message tells its length.
   *
   * @param offset how many bytes come before the length
   * @param size how many bytes the length takes, or {@link #VARINT}
   * @param adjustment what to add to the length to get the number of bytes that follow it
   * @param handshake how many bytes the stream has before its first such message
   */
  record LengthPrefixed(int offset, int size, boolean bigEndian, int adjustment, int handshake)
      implements Framing {
    public static final int VARINT = 0;
  }

  default void write(ByteBuffer out) {
    if (this instanceof Plain plain) {
      Wire.putString(out.put((byte) 'P'), plain.name());
    } else if (this instanceof Delimiter delimiter) {
      out.put((byte) 'D').putLong(delimiter.bytes()).putInt(delimiter.width());
    } else if (this instanceof LengthPrefixed prefix) {
      Wire.putBoolean(
          out.put((byte) 'L').putInt(prefix.offset()).putInt(prefix.size()), prefix.bigEndian());
      out.putInt(prefix.adjustment()).putInt(prefix.handshake());
    }
  }

  static Framing read(ByteBuffer in) {
    return switch (in.get()) {
      case 'P' -> Plain.valueOf(Wire.getString(in));
      case 'D' -> new Delimiter(in.getLong(), in.getInt());
      case 'L' ->
          new LengthPrefixed(
              in.getInt(), in.getInt(), Wire.getBoolean(in), in.getInt(), in.getInt());
      default -> throw new IllegalArgumentException("unknown framing");
    };
  }
}

package dev.overhear.internal.protocol.message;

import java.nio.ByteBuffer;

/**
 * How a stream splits into messages. The numbers matter for {@link Style#LENGTH_PREFIXED} alone.
 *
 * @param size how many bytes the length takes
 * @param adjustment what to add to the length to get the number of bytes that follow it
 */
public record Framing(Style style, int size, boolean bigEndian, int adjustment) {
  /** The ways to find the end of a message. */
  public enum Style {
    /** Lines for as long as the stream is text, and chunks from then on. */
    GUESSED,
    LINES,
    LENGTH_PREFIXED,
    /** Whatever one read or write moves. */
    CHUNKS
  }

  public static Framing of(Style style) {
    return new Framing(style, 0, true, 0);
  }

  void write(ByteBuffer out) {
    Wire.putString(out, style.name());
    Wire.putBoolean(out.put((byte) size), bigEndian);
    out.putInt(adjustment);
  }

  static Framing read(ByteBuffer in) {
    return new Framing(
        Style.valueOf(Wire.getString(in)), in.get(), Wire.getBoolean(in), in.getInt());
  }
}

package dev.overhear.internal.agent.fault;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.agent.framing.MessageSplitter;
import dev.overhear.internal.agent.host.Memory;
import dev.overhear.internal.agent.journal.Entry;
import dev.overhear.internal.protocol.message.Framing;
import dev.overhear.internal.protocol.message.Traffic;
import org.jspecify.annotations.Nullable;

/**
 * Some of a stream's bytes that are decided on together: a whole message, or else what one write
 * had.
 */
@SuppressWarnings("ArrayRecordComponent") // Handed along once, and never compared.
record StreamUnit(byte[] bytes, @Nullable Framing framing, @Nullable String whyNoMessage)
    implements Link.Subject {
  private static final int MAX_TRIES = 64;

  /** Takes what the splitter has made of the bytes, and whether their message began before them. */
  static StreamUnit of(byte[] bytes, Entry entry, @Nullable Framing framing, boolean begun) {
    String reason = null;
    if (framing == null) {
      reason = "connections that are on no channel, or under TLS";
    } else if (!hasBoundaries(entry, framing)) {
      reason = "streams that are binary or under TLS, and have no framing that fits";
    } else if (begun
        || entry.size == 0
        || (entry.flags & (Traffic.AT_END | Traffic.PARTIAL)) != 0) {
      reason = "messages that were under way, unfinished, or too long to hold";
    }
    Framing found = framing == Framing.Plain.GUESSED ? guessed(entry) : framing;
    return new StreamUnit(bytes, found, reason);
  }

  /** Whether the splitter knows where this stream's messages end. */
  static boolean hasBoundaries(Entry entry, @Nullable Framing framing) {
    return framing != null
        && framing != Framing.Plain.CHUNKS
        && framing != Framing.Plain.DATAGRAM
        && (entry.flags & (Traffic.BINARY | Traffic.UNFRAMED)) == 0;
  }

  @Override
  public int corruptible(long random) {
    long copy = Memory.allocate(bytes.length);
    try {
      Memory.copy(bytes, 0, copy, bytes.length);
      long intact = MessageSplitter.shapeOf(requireNonNull(framing), copy, bytes.length);
      for (int tried = 0; tried < Math.min(bytes.length, MAX_TRIES); tried++) {
        int at = (int) ((random % bytes.length + tried) % bytes.length);
        Memory.putByte(copy + at, bytes[at] ^ 1);
        if (bytes[at] != '\r' && MessageSplitter.shapeOf(framing, copy, bytes.length) == intact) {
          return at;
        }
        Memory.putByte(copy + at, bytes[at]);
      }
      return -1;
    } finally {
      Memory.free(copy);
    }
  }

  private static Framing guessed(Entry entry) {
    if ((entry.flags & Traffic.HTTP) != 0) {
      return Framing.Plain.HTTP;
    }
    return (entry.flags & Traffic.RESP) != 0 ? Framing.Plain.RESP : Framing.Plain.GUESSED;
  }
}

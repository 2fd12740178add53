package dev.overhear.internal.agent.framing;

import dev.overhear.internal.protocol.message.Framing;

/** Finds where the messages of one stream end. */
interface Framer {
  int INCOMPLETE = -1;

  /** Returns how many of these bytes complete the current message, or {@link #INCOMPLETE}. */
  int scan(long address, int length);

  /** The {@link Traffic} flags of the message that was just completed. */
  default int flags() {
    return 0;
  }

  /** Whether the end of the stream completes a message, as it does a last line. */
  default boolean endsWithStream() {
    return false;
  }

  static Framer of(Framing framing) {
    return switch (framing.style()) {
      case GUESSED -> new GuessingFramer();
      case LINES -> new LineFramer();
      case LENGTH_PREFIXED -> new LengthPrefixFramer(framing);
      case CHUNKS -> new ChunkFramer(0);
    };
  }
}

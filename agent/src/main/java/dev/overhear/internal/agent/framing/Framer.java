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

  /** The framer that does its work from here on. */
  default Framer settled() {
    return this;
  }

  static Framer of(Framing framing, Conversation conversation) {
    if (framing instanceof Framing.LengthPrefixed prefix) {
      return new LengthPrefixFramer(prefix);
    } else if (framing instanceof Framing.Delimiter delimiter) {
      return new DelimiterFramer(delimiter.bytes(), delimiter.width());
    }
    return switch ((Framing.Plain) framing) {
      case GUESSED -> new GuessingFramer(conversation);
      case LINES -> new DelimiterFramer('\n', 1);
      case HTTP -> new HttpFramer(conversation);
      case RESP -> new RespFramer();
      case CHUNKS, DATAGRAM -> new ChunkFramer(0);
    };
  }
}

package dev.overhear.internal.protocol.message;

import java.nio.ByteBuffer;

/** The part that a socket plays. */
public enum End {
  DIALING,
  LISTENING,
  DATAGRAM;

  /** The part of the socket that this one talks to. */
  public End other() {
    return switch (this) {
      case DIALING -> LISTENING;
      case LISTENING -> DIALING;
      case DATAGRAM -> DATAGRAM;
    };
  }

  void write(ByteBuffer out) {
    out.put((byte) (this == DIALING ? 'D' : this == LISTENING ? 'L' : 'U'));
  }

  static End read(ByteBuffer in) {
    return switch (in.get()) {
      case 'D' -> DIALING;
      case 'L' -> LISTENING;
      case 'U' -> DATAGRAM;
      default -> throw new IllegalArgumentException("unknown kind of socket");
    };
  }
}

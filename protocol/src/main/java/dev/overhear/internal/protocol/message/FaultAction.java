package dev.overhear.internal.protocol.message;

import java.util.Locale;

/** What a fault rule does. The order is part of the protocol. */
public enum FaultAction {
  DROP,
  DELAY,
  DUPLICATE,
  REORDER,
  CORRUPT,
  PARTITION,
  CRASH;

  private static final FaultAction[] ALL = values();

  /** Whether it would break a stream unless it is done to whole messages. */
  public boolean needsMessages() {
    return this != DELAY && this != PARTITION && this != CRASH;
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  @SuppressWarnings("EnumOrdinal") // The order is fixed.
  public byte code() {
    return (byte) ordinal();
  }

  public static FaultAction of(byte code) {
    if (code < 0 || code >= ALL.length) {
      throw new IllegalArgumentException("unknown fault action " + code);
    }
    return ALL[code];
  }
}

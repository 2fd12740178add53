package dev.overhear.internal.checker.order;

import java.util.Locale;

/** Why a connection's sends carry no clock. */
public enum Unstamped {
  /** No agent confirmed the other end. */
  NO_AGENT,
  /** An agent holds the other end, but did not confirm it in time. */
  NOT_CONFIRMED,
  /** It was open before the agent had joined. */
  ALREADY_OPEN,
  PIGGYBACK_OFF;

  public String word() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}

package dev.overhear.internal.it.programs;

import java.util.concurrent.atomic.AtomicLong;

/** Gives {@link Tapped} a private field to inherit. */
class TappedBase {
  @SuppressWarnings("unused")
  private final AtomicLong secret = new AtomicLong(42);
}

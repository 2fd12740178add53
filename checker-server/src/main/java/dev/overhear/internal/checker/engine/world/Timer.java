package dev.overhear.internal.checker.engine.world;

import org.jspecify.annotations.Nullable;

/** Something that happens when time passes a deadline. It is its own link in a wheel's slot. */
public abstract class Timer {
  long deadlineUs;
  long serial;
  int slot = -1;
  boolean set;
  @Nullable Timer previous;
  @Nullable Timer next;

  public final long deadlineUs() {
    return deadlineUs;
  }

  protected abstract void expire();
}

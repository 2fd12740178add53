package dev.overhear.internal.checker.order;

import dev.overhear.internal.checker.trace.TraceEntry;
import java.io.Serializable;
import java.util.List;

/** An entry that waits for its turn. Its clock may still be raised. */
abstract class Pending implements Serializable, Comparable<Pending> {
  long clock;
  long timeUs;

  Pending(long clock, long timeUs) {
    this.clock = clock;
    this.timeUs = timeUs;
  }

  /** Marks share the clock of the event before them; events need their own. */
  boolean isEvent() {
    return true;
  }

  boolean opensHole() {
    return false;
  }

  int bytes() {
    return 0;
  }

  /**
   * False while a report that it depends on may still be on its way. All nodes have reported up to
   * the given time.
   */
  boolean isReady(long promisedUs, boolean finishing) {
    return true;
  }

  abstract TraceEntry release();

  /** What the recording should have in place of this entry. */
  List<TraceEntry> late() {
    return List.of();
  }

  @Override
  public final int compareTo(Pending other) {
    return Long.compare(clock, other.clock);
  }
}

package dev.overhear.internal.checker.trace;

import java.util.Locale;

/**
 * Says how much is known of a node from here on. A hole lasts until the node's next event or mark.
 *
 * @param count for {@link Cause#LOST}, how many events are missing
 */
public record Mark(
    @Override String node, @Override long clock, @Override long time, Cause cause, long count)
    implements TraceEntry {
  /** The clock and time of a hole that reaches back to before the trace. */
  public static final long BEGINNING = Long.MIN_VALUE / 2;

  /** Why the mark is there. */
  public enum Cause {
    /** A hole: events were dropped. */
    LOST,
    /** A hole: the node was running before it was observed. */
    UNOBSERVED,
    /** A hole: nothing was heard. A later mark may show that it was empty, or a tail. */
    SILENT,
    /** A hole that ends in the node's death. */
    TAIL,
    /** The node's reports are complete again. */
    HEARD,
    /**
     * Watching ended here with the node still running, or the run was cut short, so no later
     * deadline can be held against it.
     */
    END,
    /**
     * A hole that lasts while the node runs, whatever events it has: some of its sockets cannot be
     * seen.
     */
    BLIND,
    /** All of the node's sockets can be seen again. */
    SIGHTED,
    /**
     * A hole for the live check alone: the events came too late for it, but are in the recording.
     */
    LATE,
    /** Watching goes on after an {@link #END}, with nothing missed. */
    RESUMED,
    /** The node had stopped before the part of the trace that is kept. */
    GONE;

    /** Whether the node's events are unknown from here until its next one. */
    public boolean opensHole() {
      return this == LOST || this == LATE || this == SILENT || this == TAIL;
    }

    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public Mark(String node, long clock, long time, Cause cause) {
    this(node, clock, time, cause, 0);
  }
}

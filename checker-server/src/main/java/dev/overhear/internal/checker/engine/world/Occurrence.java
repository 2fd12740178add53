package dev.overhear.internal.checker.engine.world;

import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.checker.trace.TraceEvent;
import org.jspecify.annotations.Nullable;

/** An event at its place in the run. Two at one place are equal. */
public final class Occurrence {
  private final TraceEvent event;
  private final long order;
  private final int node;
  private final long[] past;

  Occurrence(TraceEvent event, long order, int node, long[] past) {
    this.event = event;
    this.order = order;
    this.node = node;
    this.past = past;
  }

  /** One that was kept only to be shown. It cannot tell what happened before it. */
  public static Occurrence recalled(TraceEvent event, long order) {
    return new Occurrence(event, order, -1, Causality.noPast());
  }

  public TraceEvent event() {
    return event;
  }

  /** The position among all events, from 1. */
  public long order() {
    return order;
  }

  public long time() {
    return event.time();
  }

  /** An estimate of the heap that holding on to it takes. */
  public int bytes() {
    return 224 + Fields.weightOf(event.fields()) + Long.BYTES * past.length;
  }

  int node() {
    return node;
  }

  /** For each other node, the order of its latest event that happened before this one. */
  long[] past() {
    return past;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Occurrence occurrence && occurrence.order == order;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(order);
  }

  @Override
  public String toString() {
    return Words.event(event);
  }
}

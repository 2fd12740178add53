package dev.overhear.internal.checker.trace;

import java.util.List;

/** Takes a trace in order: by clock, then by node name. */
public interface TraceSink {
  /** A node of this name is observed, though its first event may be yet to come. */
  default void declare(String node) {}

  void accept(TraceEntry entry);

  /**
   * An entry that came too late for its place in the order. It stands in for the next {@link
   * Mark.Cause#LATE} of its node.
   */
  default void late(TraceEntry entry) {}

  /** No later entry has a time below this one. */
  default void advance(long timeUs) {}

  /** A sink that passes everything to each of the others in turn. */
  static TraceSink all(List<? extends TraceSink> sinks) {
    return new TraceSink() {
      @Override
      public void declare(String node) {
        sinks.forEach(sink -> sink.declare(node));
      }

      @Override
      public void accept(TraceEntry entry) {
        for (TraceSink sink : sinks) {
          sink.accept(entry);
        }
      }

      @Override
      public void late(TraceEntry entry) {
        sinks.forEach(sink -> sink.late(entry));
      }

      @Override
      public void advance(long timeUs) {
        for (TraceSink sink : sinks) {
          sink.advance(timeUs);
        }
      }
    };
  }
}

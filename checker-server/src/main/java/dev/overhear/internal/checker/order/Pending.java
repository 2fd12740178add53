package dev.overhear.internal.checker.order;

import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import java.util.function.Function;

/** An entry that waits for its turn. Its clock may still be raised. */
abstract class Pending {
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

  int bytes() {
    return 0;
  }

  abstract TraceEntry release();

  static Pending event(long clock, long timeUs, Function<Pending, TraceEvent> event) {
    return new Pending(clock, timeUs) {
      @Override
      TraceEntry release() {
        return event.apply(this);
      }
    };
  }

  static Pending mark(String node, long clock, long timeUs, Mark.Cause cause, long count) {
    return new Pending(clock, timeUs) {
      @Override
      boolean isEvent() {
        return false;
      }

      @Override
      TraceEntry release() {
        return new Mark(node, this.clock, this.timeUs, cause, count);
      }
    };
  }
}

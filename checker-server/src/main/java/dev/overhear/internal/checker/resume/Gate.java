package dev.overhear.internal.checker.resume;

import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceSink;

/**
 * The sequencer's sink. While the journal is replayed, it holds back the entries that the recording
 * has already.
 */
final class Gate implements TraceSink {
  TraceSink next;
  long toSkip;

  Gate(TraceSink next) {
    this.next = next;
  }

  @Override
  public void declare(String node) {
    next.declare(node);
  }

  @Override
  public void accept(TraceEntry entry) {
    if (passes()) {
      next.accept(entry);
    }
  }

  @Override
  public void late(TraceEntry entry) {
    if (passes()) {
      next.late(entry);
    }
  }

  @Override
  public void advance(long timeUs) {
    if (toSkip == 0) {
      next.advance(timeUs);
    }
  }

  private boolean passes() {
    boolean passing = toSkip == 0;
    toSkip -= passing ? 0 : 1;
    return passing;
  }
}

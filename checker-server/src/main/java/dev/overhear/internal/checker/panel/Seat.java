package dev.overhear.internal.checker.panel;

import dev.overhear.internal.checker.engine.Monitor;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceSink;
import dev.overhear.internal.checker.verdict.PropertyResult;
import java.util.List;
import java.util.Map;

/** Properties that were loaded together, and so have seen the same trace. */
class Seat implements TraceSink {
  final Monitor monitor;

  Seat(Monitor monitor) {
    this.monitor = monitor;
  }

  @Override
  public void declare(String node) {
    monitor.declare(node);
  }

  @Override
  public void accept(TraceEntry entry) {
    monitor.accept(entry);
  }

  @Override
  public void advance(long timeUs) {
    monitor.advance(timeUs);
  }

  /** The verdicts so far; or at the end, with all that is open judged. */
  List<PropertyResult> results(boolean ended) {
    return (ended ? monitor.finish() : monitor.interim()).properties();
  }

  Map<String, Long> bytes() {
    return monitor.bytesByProperty();
  }
}

package dev.overhear.internal.checker.web;

import dev.overhear.internal.checker.hub.HubStatus;
import dev.overhear.internal.checker.order.Unstamped;
import dev.overhear.internal.checker.store.Timeline;
import dev.overhear.internal.checker.verdict.Report;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A run at one moment.
 *
 * @param pages the part of the trace that is still in memory
 * @param constants those of the specs
 * @param live null for a trace that has ended
 */
public record Status(
    Report report, List<Timeline.Page> pages, Map<String, Long> constants, @Nullable Live live) {
  /**
   * What only a running checker has.
   *
   * @param bytes an estimate of the heap that each property uses
   * @param unrelayed events that did not fit in the buffer for a parent or a topic
   * @param troubles why the checker is not doing all that it should
   */
  public record Live(
      HubStatus hub,
      Map<String, Long> bytes,
      long pendingBytes,
      Map<Unstamped, Long> unstamped,
      long failedPosts,
      long unrelayed,
      List<String> troubles) {}
}

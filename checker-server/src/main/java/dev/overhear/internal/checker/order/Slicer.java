package dev.overhear.internal.checker.order;

import java.io.Serializable;
import java.util.List;

/**
 * Takes events out of all backlogs, in slices of the clock so thin that each fits in the
 * processor's cache.
 */
final class Slicer implements Serializable {
  private static final int REPORTS_PER_SLICE = 256;
  private static final long MAX_WIDTH = 1_000_000;

  private long width = MAX_WIDTH;
  private long limit = Long.MAX_VALUE;
  private int reports;

  /** Feeds the slice above the clock that all nodes have promised. */
  void feedAbove(long promisedClock, List<Feed> feeds) {
    // A slice costs a look at each node, so with many it is thicker.
    int wanted = Math.max(REPORTS_PER_SLICE, 2 * feeds.size());
    if (reports > 2 * wanted) {
      width = Math.max(1, width * wanted / reports);
    } else if (reports < wanted / 2 && promisedClock >= limit) {
      width = Math.min(MAX_WIDTH, 2 * width);
    }
    limit = Math.max(promisedClock, promisedClock + width);
    reports = 0;
    for (Feed feed : feeds) {
      reports += feed.backlog.feedUpTo(limit);
    }
  }
}

package dev.overhear.internal.checker.web;

import dev.overhear.internal.checker.store.BlockReader;
import dev.overhear.internal.checker.store.Timeline;
import dev.overhear.internal.checker.trace.TraceEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The events that a timeline has, by their place. Each look decodes just the blocks that it needs.
 */
record Events(List<Timeline.Page> pages) {
  long first() {
    return pages.isEmpty() ? 0 : pages.get(0).firstEvent();
  }

  long end() {
    return pages.isEmpty() ? 0 : endOf(pages.get(pages.size() - 1));
  }

  static List<Placed> of(Timeline.Page page) {
    List<Placed> events = new ArrayList<>(page.events());
    for (BlockReader reader = new BlockReader(page.block()); reader.hasNext(); ) {
      if (reader.next() instanceof TraceEvent event) {
        events.add(new Placed(page.firstEvent() + events.size(), event));
      }
    }
    return events;
  }

  /** From the first index up to the second. */
  Stream<Placed> between(long from, long to) {
    return pages.stream()
        .filter(page -> endOf(page) > from && page.firstEvent() < to)
        .flatMap(page -> of(page).stream())
        .filter(placed -> placed.index() >= from && placed.index() < to);
  }

  /** Finds an event's place, unless it has been dropped. */
  Optional<Placed> find(TraceEvent event) {
    return pages.stream()
        .dropWhile(page -> page.lastClock() < event.clock())
        .limit(2)
        .flatMap(page -> of(page).stream())
        .filter(
            placed ->
                placed.event().clock() == event.clock()
                    && placed.event().node().equals(event.node()))
        .findFirst();
  }

  private static long endOf(Timeline.Page page) {
    return page.firstEvent() + page.events();
  }
}

package dev.overhear.internal.checker.web;

import dev.overhear.internal.checker.store.Timeline;
import dev.overhear.internal.checker.trace.Fields;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Cuts windows out of the events that pass a filter. It remembers how many each block has, so
 * scrolling decodes only what it shows.
 */
final class Windows {
  private static final int MAX_FILTERS = 8;
  private static final int MAX_COUNT = 5_000;
  private static final int DEFAULT_COUNT = 100;

  private final Map<EventFilter, Map<Timeline.Page, Integer>> counts =
      new LinkedHashMap<>(16, 0.75f, true);

  Fields answer(Events events, Map<String, String> query) {
    EventFilter filter = EventFilter.of(query);
    Predicate<Placed> passes = filter.test();
    Map<Timeline.Page, Integer> perPage = countsOf(filter, events);
    long total = perPage.values().stream().mapToLong(Integer::longValue).sum();
    long count = Math.min(MAX_COUNT, Routes.number(query, "count", DEFAULT_COUNT));
    Long row =
        query.containsKey("around")
            ? rowOf(Routes.number(query, "around", 0), perPage, passes)
            : null;
    long from =
        Math.max(
            0,
            Math.min(
                total - count, row != null ? row - count / 2 : Routes.number(query, "from", 0)));
    List<Fields> window = new ArrayList<>();
    long before = 0;
    for (Map.Entry<Timeline.Page, Integer> page : perPage.entrySet()) {
      if (page.getValue() > 0 && before + page.getValue() > from && window.size() < count) {
        Events.of(page.getKey()).stream()
            .filter(passes)
            .skip(Math.max(0, from - before))
            .limit(count - window.size())
            .map(Placed::toJson)
            .toList()
            .forEach(window::add);
      }
      before += page.getValue();
    }
    return new Fields.Builder()
        .put("total", total)
        .put("from", from)
        .putIfGiven("row", row)
        .put("events", window)
        .build();
  }

  private Map<Timeline.Page, Integer> countsOf(EventFilter filter, Events events) {
    Map<Timeline.Page, Integer> known = counts.getOrDefault(filter, Map.of());
    Map<Timeline.Page, Integer> current = new LinkedHashMap<>();
    Predicate<Placed> passes = filter.test();
    for (Timeline.Page page : events.pages()) {
      Integer count = known.get(page);
      current.put(
          page, count != null ? count : (int) Events.of(page).stream().filter(passes).count());
    }
    counts.put(filter, current);
    if (counts.size() > MAX_FILTERS) {
      counts.remove(counts.keySet().iterator().next());
    }
    return current;
  }

  private static long rowOf(
      long index, Map<Timeline.Page, Integer> perPage, Predicate<Placed> passes) {
    long row = 0;
    for (Map.Entry<Timeline.Page, Integer> page : perPage.entrySet()) {
      if (page.getKey().firstEvent() + page.getKey().events() > index) {
        return row
            + Events.of(page.getKey()).stream()
                .filter(placed -> placed.index() < index && passes.test(placed))
                .count();
      }
      row += page.getValue();
    }
    return row;
  }
}

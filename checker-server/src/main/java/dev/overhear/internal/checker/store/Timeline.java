package dev.overhear.internal.checker.store;

import dev.overhear.internal.checker.trace.Presence;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.trace.TraceSink;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * The latest part of a trace, encoded, in memory: for the page, and for properties that are loaded
 * late.
 */
public final class Timeline implements TraceSink {
  private static final int CHAPTERS = 8;
  private static final int PAGE_BYTES = 96;

  /**
   * One block.
   *
   * @param firstEvent how many events came before it
   * @param lastClock that of its last entry
   */
  @SuppressWarnings("ArrayRecordComponent") // Never changed, and never compared.
  public record Page(byte[] block, long firstEvent, int events, long lastClock, long floorUs) {}

  /** Pages are dropped a chapter at a time, and a prelude stands in for them. */
  private record Chapter(List<TraceEntry> prelude, List<Page> pages) {}

  private final long chapterBytes;
  private final Deque<Chapter> chapters =
      new ArrayDeque<>(List.of(new Chapter(List.of(), new ArrayList<>())));
  private final BlockWriter block = new BlockWriter();
  private final Presence presence = new Presence();
  private long bytes;
  private long sealedEvents;
  private int openEvents;
  private long floorUs = Long.MIN_VALUE;

  public Timeline(long maxBytes) {
    chapterBytes = maxBytes / CHAPTERS;
  }

  @Override
  public void accept(TraceEntry entry) {
    presence.add(entry);
    block.add(entry);
    openEvents += entry instanceof TraceEvent ? 1 : 0;
    if (block.isFull()) {
      seal();
    }
  }

  @Override
  public void advance(long timeUs) {
    floorUs = Math.max(floorUs, timeUs);
  }

  /** All that it has. Any thread may read the result. */
  public List<Page> pages() {
    seal();
    return chapters.stream().flatMap(chapter -> chapter.pages().stream()).toList();
  }

  public void replay(TraceSink sink) {
    List<Page> pages = pages();
    presence.names().forEach(sink::declare);
    chapters.element().prelude().forEach(sink::accept);
    for (Page page : pages) {
      new BlockReader(page.block()).playTo(sink);
      sink.advance(page.floorUs());
    }
    sink.advance(floorUs);
  }

  private void seal() {
    if (block.entries() == 0) {
      return;
    }
    Page page = new Page(block.take(), sealedEvents, openEvents, presence.clock(), floorUs);
    sealedEvents += openEvents;
    openEvents = 0;
    chapters.getLast().pages().add(page);
    bytes += PAGE_BYTES + page.block().length;
    if (bytes > chapterBytes) {
      bytes = 0;
      chapters.add(new Chapter(presence.prelude(), new ArrayList<>()));
      if (chapters.size() > CHAPTERS) {
        chapters.remove();
      }
    }
  }
}

package dev.overhear.internal.checker.store;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.files.InputFiles;
import dev.overhear.internal.checker.files.TextLines;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.trace.TraceSink;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * Trace files, read in full and checked before any of it is used. The nodes' lines may be
 * interleaved in any way, so they are sorted out by node first, and merged again by clock.
 */
public final class StoredTrace implements AutoCloseable {
  private static final int MAX_LINE_CHARS = 16 * 1024 * 1024;
  private static final int MIN_ENTRIES_PER_ADVANCE = 64;

  /** Takes an event with the marks that follow it at its node. */
  public interface LineSink {
    void accept(TraceEvent event, List<Mark> marks) throws IOException;
  }

  private final Spool spool = new Spool();
  private final Map<String, NodeLog> logs = new TreeMap<>();
  private final List<String> warnings = new ArrayList<>();

  /** The recording that each node is from. */
  private final Map<String, Long> recorded = new HashMap<>();

  private final Set<Segment.Head> segmentsRead = new HashSet<>();

  private final Reading reading;

  private StoredTrace(Reading reading) {
    this.reading = reading;
  }

  public static StoredTrace read(List<Path> files) {
    return read(files, new Reading());
  }

  /** It keeps the reading up to date, for another thread to show. */
  public static StoredTrace read(List<Path> files, Reading reading) {
    StoredTrace trace = new StoredTrace(reading);
    try {
      files.forEach(trace::add);
      trace.logs.values().forEach(NodeLog::complete);
      return trace;
    } catch (RuntimeException e) {
      trace.close();
      throw e;
    }
  }

  public List<String> warnings() {
    return warnings;
  }

  /** Plays the trace, with the marks that it implies, and returns false if told to stop early. */
  public boolean play(TraceSink sink, BooleanSupplier stop) {
    return play(sink, stop, true);
  }

  boolean play(TraceSink sink, BooleanSupplier stop, boolean implying) {
    logs.keySet().forEach(sink::declare);
    PriorityQueue<NodeCursor> cursors = cursors(implying);
    long latestUs = Long.MIN_VALUE;
    while (!cursors.isEmpty()) {
      if (stop.getAsBoolean()) {
        return false;
      }
      // Finding the floor costs a look at each node, so with many it is done less often.
      for (int left = Math.max(MIN_ENTRIES_PER_ADVANCE, cursors.size());
          left > 0 && !cursors.isEmpty();
          left--) {
        NodeCursor cursor = cursors.remove();
        TraceEntry entry = cursor.next();
        latestUs = Math.max(latestUs, entry.time());
        sink.accept(entry);
        reading.played(1);
        if (cursor.hasNext()) {
          cursors.add(cursor);
        }
      }
      sink.advance(cursors.stream().mapToLong(NodeCursor::floorUs).min().orElse(latestUs));
    }
    return true;
  }

  /** Gives the events in order, and the marks that were stored. */
  public void forEachLine(LineSink sink) throws IOException {
    PriorityQueue<NodeCursor> cursors = cursors(false);
    while (!cursors.isEmpty()) {
      NodeCursor cursor = cursors.remove();
      TraceEntry entry = cursor.next();
      List<Mark> marks = new ArrayList<>();
      while (cursor.hasNext() && cursor.head() instanceof Mark) {
        marks.add((Mark) cursor.next());
      }
      if (entry instanceof TraceEvent event) {
        sink.accept(event, marks);
      }
      if (cursor.hasNext()) {
        cursors.add(cursor);
      }
    }
  }

  @Override
  public void close() {
    try {
      spool.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private PriorityQueue<NodeCursor> cursors(boolean implying) {
    PriorityQueue<NodeCursor> cursors = new PriorityQueue<>(NodeCursor.IN_ORDER);
    logs.values().forEach(log -> cursors.add(new NodeCursor(log, implying)));
    return cursors;
  }

  private void add(Path file) {
    try (BufferedInputStream in = InputFiles.bytes(file)) {
      if (Frame.startsAt(in)) {
        add(new Segment(file, in));
      } else {
        addLines(new TextLines(file, in, MAX_LINE_CHARS));
      }
    } catch (IOException e) {
      throw InputFiles.failure("read", file, e);
    }
  }

  /** The recording's earlier files come with it, whether or not they are named too. */
  private void add(Segment segment) throws IOException {
    Segment.Head head = segment.head;
    if (!segmentsRead.add(head)) {
      return;
    }
    segment.earlier().forEach(this::add);
    boolean first =
        segmentsRead.stream()
            .noneMatch(other -> other.id() == head.id() && other.number() == head.number() - 1);

    segment.play(
        new TraceSink() {
          @Override
          public void accept(TraceEntry entry) {
            if (!(entry instanceof Mark mark && mark.cause() == Mark.Cause.LATE)) {
              late(entry);
            }
          }

          @Override
          public void late(TraceEntry entry) {
            at(segment.file::toString, () -> add(entry));
            recorded.putIfAbsent(entry.node(), head.id());
          }
        },
        first,
        () -> false);
    if (head.live()) {
      recorded.forEach(
          (node, id) -> {
            if (id == head.id()) {
              requireNonNull(logs.get(node)).watchedUs = segment.floorUs;
            }
          });
    }
    if (first && head.number() > 1) {
      warnings.add(
          "the files before " + segment.file + " are gone, so the start of the run is unknown");
    }
    if (segment.torn) {
      warnings.add(
          segment.file
              + " ends in the middle of a block, as after a crash or on a full disk; the part"
              + " before it was read");
    }
  }

  private void addLines(TextLines lines) throws IOException {
    JsonLineParser parser = new JsonLineParser();
    for (String next = lines.next(); next != null; next = lines.next()) {
      String line = next;
      if (!line.isBlank()) {
        at(lines::place, () -> parser.parse(line, this::add));
      }
    }
  }

  private void add(TraceEntry entry) {
    reading.read(1);
    logs.computeIfAbsent(entry.node(), node -> new NodeLog(node, spool)).add(entry);
  }

  private static void at(Supplier<String> place, Runnable work) {
    try {
      work.run();
    } catch (InputException e) {
      throw new InputException(place.get() + ": " + e.getMessage(), e);
    }
  }
}

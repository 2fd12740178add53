package dev.overhear.internal.checker.store;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.files.InputFiles;
import dev.overhear.internal.checker.trace.RecentFields;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceSink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A recording that says that it is in order and has all its marks. It is checked as it is read,
 * with no sorting.
 */
public final class SortedRecording {

  private final Path file;
  private final Frame index;
  private final Reading reading;
  private final RecentFields recent = new RecentFields(RecentFields.MANY);
  private long latestUs = Long.MIN_VALUE;

  private SortedRecording(Path file, Frame index, Reading reading) {
    this.file = file;
    this.index = index;
    this.reading = reading;
  }

  /** Verifies every checksum. Returns null for any other kind of trace. */
  public static @Nullable SortedRecording open(List<Path> files, Reading reading) {
    Path file = files.get(0);
    if (files.size() > 1 || !Files.isRegularFile(file)) {
      return null;
    }
    try (Segment segment = Segment.open(file)) {
      if (segment == null || segment.head.number() != 1) {
        return null;
      }
      Frame last = null;
      long entries = 0;
      for (Frame frame = segment.next(false); frame != null; frame = segment.next(false)) {
        entries += frame.kind() == Frame.BLOCK ? frame.second() : 0;
        last = frame;
      }
      if (last == null || last.kind() != Frame.INDEX || segment.torn) {
        return null;
      }
      reading.read(entries);
      return new SortedRecording(file, last, reading);
    } catch (IOException e) {
      throw InputFiles.failure("read", file, e);
    }
  }

  /**
   * Returns false if told to stop early. Each event is decoded just before its turn, and so is in
   * the cache.
   */
  public boolean play(TraceSink sink, BooleanSupplier stop) {
    try (Segment segment = requireNonNull(Segment.open(file))) {
      for (BlockReader marks = new BlockReader(index.payload()); marks.hasNext(); ) {
        sink.declare(next(marks, segment, segment.offset).node());
      }
      while (!stop.getAsBoolean()) {
        long start = segment.offset;
        Frame frame = segment.next();
        if (frame == null || frame.kind() != Frame.BLOCK) {
          sink.advance(latestUs);
          return true;
        }
        play(new BlockReader(frame.payload(), recent), segment, start, sink);
        reading.played(frame.second());
        sink.advance(Math.min(latestUs, frame.first()));
      }
      return false;
    } catch (IOException e) {
      throw InputFiles.failure("read", file, e);
    }
  }

  private void play(BlockReader block, Segment segment, long start, TraceSink sink) {
    while (block.hasNext()) {
      TraceEntry entry = next(block, segment, start);
      latestUs = Math.max(latestUs, entry.time());
      sink.accept(entry);
    }
  }

  private static TraceEntry next(BlockReader block, Segment segment, long start) {
    try {
      return block.next();
    } catch (IndexOutOfBoundsException e) {
      throw segment.damaged(start);
    }
  }
}

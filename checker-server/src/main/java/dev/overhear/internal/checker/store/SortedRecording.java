package dev.overhear.internal.checker.store;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.files.InputFiles;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceSink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A recording that says that it is in order and has all its marks. It is checked as it is read,
 * with no sorting.
 */
public final class SortedRecording {
  private static final int BLOCKS_AHEAD = 4;

  private record Block(List<TraceEntry> entries, long floorUs) {}

  private final Path file;
  private final Frame index;
  private final Reading reading;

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
      for (Frame frame = segment.next(); frame != null; frame = segment.next()) {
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

  /** Returns false if told to stop early. Another thread decodes ahead of the sink. */
  public boolean play(TraceSink sink, BooleanSupplier stop) {
    ExecutorService decoding = Executors.newSingleThreadExecutor();
    try (Segment segment = requireNonNull(Segment.open(file))) {
      entriesOf(index, segment, segment.offset).forEach(mark -> sink.declare(mark.node()));
      Queue<CompletableFuture<Optional<Block>>> ahead = new ArrayDeque<>();
      for (long latestUs = Long.MIN_VALUE; !stop.getAsBoolean(); ) {
        while (ahead.size() < BLOCKS_AHEAD) {
          ahead.add(CompletableFuture.supplyAsync(() -> next(segment), decoding));
        }
        Optional<Block> block = ahead.remove().join();
        if (block.isEmpty()) {
          sink.advance(latestUs);
          return true;
        }
        for (TraceEntry entry : block.get().entries()) {
          latestUs = Math.max(latestUs, entry.time());
          sink.accept(entry);
        }
        reading.played(block.get().entries().size());
        sink.advance(Math.min(latestUs, block.get().floorUs()));
      }
      return false;
    } catch (CompletionException e) {
      throw e.getCause() instanceof InputException problem ? problem : e;
    } catch (IOException e) {
      throw InputFiles.failure("read", file, e);
    } finally {
      decoding.shutdownNow();
    }
  }

  private Optional<Block> next(Segment segment) {
    try {
      long start = segment.offset;
      Frame frame = segment.next();
      return frame == null || frame.kind() != Frame.BLOCK
          ? Optional.empty()
          : Optional.of(new Block(entriesOf(frame, segment, start), frame.first()));
    } catch (IOException e) {
      throw InputFiles.failure("read", file, e);
    }
  }

  private static List<TraceEntry> entriesOf(Frame frame, Segment segment, long start) {
    List<TraceEntry> entries = new ArrayList<>();
    try {
      new BlockReader(frame.payload()).playTo(entries::add);
    } catch (IndexOutOfBoundsException e) {
      throw segment.damaged(start);
    }
    return entries;
  }
}

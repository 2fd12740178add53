package dev.overhear.internal.checker.store;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.files.InputFiles;
import dev.overhear.internal.checker.files.OutputFiles;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.trace.Presence;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceSink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes a recording. If the disk fails, it says so and stops, and checking goes on. */
public final class Recorder implements TraceSink, AutoCloseable {
  /**
   * How much of a live trace's time may be missing from the file, while there are events and while
   * there are none.
   */
  private static final long FLUSH_US = 200_000;

  private static final long IDLE_FLUSH_US = 5_000_000;

  private final Path file;
  private final Segments segments;
  private final boolean live;
  private final Consumer<String> notices;
  private final BlockWriter block = new BlockWriter();
  private final Presence presence;
  private final Regularity regularity = new Regularity();
  private volatile @Nullable InputException failure;
  private long entries;
  private long floorUs = Long.MIN_VALUE;
  private long flushedUs = Long.MIN_VALUE;

  private Recorder(
      Path file, Segments segments, boolean live, Presence presence, Consumer<String> notices) {
    this.file = file;
    this.segments = segments;
    this.live = live;
    this.presence = presence;
    this.notices = notices;
  }

  /** Starts a recording, in place of whatever has its name. */
  public static Recorder create(
      Path file, Retention retention, boolean live, Consumer<String> notices) {
    try {
      return new Recorder(file, new Segments(file, retention, live), live, new Presence(), notices);
    } catch (IOException e) {
      throw InputFiles.failure("write", file, e);
    }
  }

  /**
   * Plays a live recording as the checker saw it, and goes on at its end. Returns null if the file
   * is none.
   */
  public static @Nullable Recorder resume(
      Path file, Retention retention, TraceSink sink, Consumer<String> notices) {
    Presence presence = new Presence();
    TraceSink both = TraceSink.all(List.of(presence::add, sink));
    try {
      Segments.mend(file);
      try (Segment last =
          Files.isRegularFile(file) && !OutputFiles.hasExtension(file, ".gz")
              ? Segment.open(file)
              : null) {
        if (last == null || !last.head.live()) {
          return null;
        }
        List<Path> earlier = last.earlier();
        for (Path older : earlier) {
          try (Segment segment = requireNonNull(Segment.open(older))) {
            segment.play(both, older.equals(earlier.get(0)), () -> false);
          }
        }
        last.play(both, earlier.isEmpty(), () -> false);
        if (last.torn) {
          notices.accept(file + " ended in the middle of a block, which was cut off");
        }
        Recorder recorder =
            new Recorder(file, new Segments(last, earlier, retention), true, presence, notices);
        recorder.entries = last.head.firstEntry() + last.entries;
        recorder.floorUs = last.floorUs;
        recorder.regularity.spoil();
        return recorder;
      }
    } catch (IOException e) {
      throw InputFiles.failure("resume", file, e);
    }
  }

  /** How many entries it has ever taken, also in files that are gone. */
  public long entries() {
    return entries;
  }

  public Presence presence() {
    return presence;
  }

  /** Why it has stopped, if it has. Any thread may ask. */
  public @Nullable InputException failure() {
    return failure;
  }

  @Override
  public void accept(TraceEntry entry) {
    presence.add(entry);
    regularity.add(entry);
    block.add(entry);
    entries++;
    if (block.isFull()) {
      flush();
      stayWithinLimits();
    }
  }

  @Override
  public void late(TraceEntry entry) {
    block.addLate(entry);
    entries++;
    if (block.isFull()) {
      flush();
    }
  }

  @Override
  public void advance(long timeUs) {
    floorUs = Math.max(floorUs, timeUs);
    if (live && floorUs - (block.entries() > 0 ? FLUSH_US : IDLE_FLUSH_US) > flushedUs) {
      flush();
      stayWithinLimits();
    }
  }

  /** Hands all that it has to the system, where the death of this process cannot lose it. */
  public void flush() {
    if (block.entries() > 0 || floorUs > flushedUs) {
      flushedUs = floorUs;
      Frame frame = new Frame(Frame.BLOCK, floorUs, block.entries(), block.take());
      guarded(() -> segments.write(frame));
    }
  }

  /** Throws the failure, if there has been one. */
  @Override
  public void close() {
    flush();
    Frame index = regularity.index();
    if (index != null) {
      guarded(() -> segments.write(index));
    }
    guarded(segments::close);
    if (failure != null) {
      throw failure;
    }
  }

  private void stayWithinLimits() {
    guarded(
        () -> {
          if (segments.isFull(floorUs)) {
            BlockWriter prelude = new BlockWriter();
            presence.prelude().forEach(prelude::add);
            segments.roll(entries, prelude.take(), floorUs);
            regularity.spoil();
          }
          if (segments.prune(floorUs)) {
            notices.accept(
                "the oldest parts of "
                    + file
                    + " are deleted, to stay within --record-max-size and --record-max-age");
          }
        });
  }

  private interface Writing {
    void run() throws IOException;
  }

  private void guarded(Writing work) {
    try {
      if (failure == null) {
        work.run();
      }
    } catch (IOException e) {
      InputException problem = InputFiles.failure("write", file, e);
      failure = problem;
      notices.accept(
          problem.getMessage() + "; recording has stopped, and what is there stays readable");
    }
  }
}

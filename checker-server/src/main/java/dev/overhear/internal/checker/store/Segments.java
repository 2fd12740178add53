package dev.overhear.internal.checker.store;

import dev.overhear.internal.checker.text.InputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/** The files of a recording that is being written. */
final class Segments implements Closeable {
  private record Closed(Path file, long bytes, long endUs) {}

  private final Path file;
  private final Retention retention;
  private final Deque<Closed> closed = new ArrayDeque<>();
  private Segment.Head head;
  private FileChannel out;
  private long bytes;
  private long startUs = Long.MAX_VALUE;
  private boolean hasEntries;

  /** Starts a recording, in place of any that has the name. */
  Segments(Path file, Retention retention, boolean live) throws IOException {
    this.file = file;
    this.retention = retention;
    for (Path older : earlierFiles(file)) {
      Files.delete(older);
    }
    head = new Segment.Head(1, 0, ThreadLocalRandom.current().nextLong(), live);
    out = create(file);
  }

  /** Goes on after the last whole frame of a file that has been read to its end. */
  Segments(Segment last, List<Path> earlier, Retention retention) throws IOException {
    file = last.file;
    this.retention = retention;
    head = last.head;
    for (Path older : earlier) {
      closed.add(
          new Closed(
              older,
              Files.size(older),
              Files.getLastModifiedTime(older).to(TimeUnit.MICROSECONDS)));
    }
    startUs = closed.isEmpty() ? Long.MAX_VALUE : closed.getLast().endUs();
    hasEntries = last.entries > 0;
    bytes = last.offset;
    out = FileChannel.open(file, StandardOpenOption.WRITE).truncate(bytes).position(bytes);
  }

  /** Finishes a change of files that a crash has cut short. */
  static void mend(Path file) throws IOException {
    if (Files.notExists(file) && Files.exists(draftOf(file))) {
      Files.move(draftOf(file), file);
    }
  }

  void write(Frame frame) throws IOException {
    write(out, frame.encode());
    if (frame.kind() == Frame.BLOCK && frame.first() != Long.MIN_VALUE) {
      startUs = Math.min(startUs, frame.first());
    }
    hasEntries |= frame.kind() == Frame.BLOCK && frame.second() > 0;
  }

  boolean isFull(long nowUs) {
    return hasEntries
        && !retention.equals(Retention.ALL)
        && (bytes > retention.maxBytes() / Retention.FILES
            || (nowUs > startUs && nowUs - startUs > retention.maxAgeUs() / Retention.FILES));
  }

  /** Closes the current file under its number, and starts the next. */
  void roll(long firstEntry, byte[] prelude, long nowUs) throws IOException {
    Closed full = new Closed(Segment.numbered(file, head.number()), bytes, nowUs);
    head = new Segment.Head(head.number() + 1, firstEntry, head.id(), head.live());
    out.close();
    out = create(draftOf(file));
    write(new Frame(Frame.PRELUDE, 0, 0, prelude));
    Files.move(file, full.file(), StandardCopyOption.REPLACE_EXISTING);
    Files.move(draftOf(file), file);
    closed.add(full);
    startUs = nowUs;
    hasEntries = false;
  }

  /** Deletes the files that are past a limit, and returns whether there were any. */
  boolean prune(long nowUs) throws IOException {
    int before = closed.size();
    long room = retention.maxBytes() - Math.max(bytes, retention.maxBytes() / Retention.FILES);
    while (!closed.isEmpty()
        && (closed.stream().mapToLong(Closed::bytes).sum() > room
            || nowUs - closed.element().endUs() > retention.maxAgeUs())) {
      Files.deleteIfExists(closed.remove().file());
    }
    return closed.size() < before;
  }

  @Override
  public void close() throws IOException {
    out.close();
  }

  private FileChannel create(Path path) throws IOException {
    FileChannel channel =
        FileChannel.open(
            path,
            StandardOpenOption.CREATE,
            StandardOpenOption.TRUNCATE_EXISTING,
            StandardOpenOption.WRITE);
    ByteBuffer first = head.frame().encode();
    bytes = 0;
    write(
        channel,
        ByteBuffer.allocate(Frame.fileStart().length + first.remaining())
            .put(Frame.fileStart())
            .put(first)
            .flip());
    return channel;
  }

  private void write(FileChannel channel, ByteBuffer data) throws IOException {
    while (data.hasRemaining()) {
      bytes += channel.write(data);
    }
  }

  private static List<Path> earlierFiles(Path file) throws IOException {
    try (Segment old = Files.isRegularFile(file) ? Segment.open(file) : null) {
      return old == null ? List.of() : old.earlier();
    } catch (InputException unreadable) {
      return List.of();
    }
  }

  private static Path draftOf(Path file) {
    return file.resolveSibling("." + file.getFileName() + ".next");
  }
}

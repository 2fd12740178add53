package dev.overhear.internal.checker.store;

import dev.overhear.internal.checker.files.InputFiles;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceSink;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One file of a recording, read frame by frame. The newest has the recording's own name, and each
 * older one a number too.
 */
final class Segment implements Closeable {
  private static final int MAX_FRAME_BYTES = 64 * 1024 * 1024;

  /** A live recording says how long its nodes were watched. */
  record Head(long number, long firstEntry, long id, boolean live) {
    Frame frame() {
      return new Frame(
          Frame.HEAD,
          number,
          firstEntry,
          ByteBuffer.allocate(Long.BYTES + 1).putLong(id).put((byte) (live ? 1 : 0)).array());
    }
  }

  final Path file;
  final Head head;

  /** The end of the last whole frame. */
  long offset = Frame.fileStart().length;

  /** Whether it ends within a frame, as after a crash or on a full disk. */
  boolean torn;

  long entries;
  long floorUs = Long.MIN_VALUE;
  private final BufferedInputStream in;
  private byte[] buffer = {};

  /** Takes a stream at whose start {@link Frame#startsAt} is true. */
  Segment(Path file, BufferedInputStream in) throws IOException {
    this.file = file;
    this.in = in;
    byte[] start = in.readNBytes((int) offset);
    int version =
        start.length < offset
            ? Frame.VERSION
            : ByteBuffer.wrap(start).getChar(start.length - Character.BYTES);
    if (version != Frame.VERSION) {
      throw new InputException(
          file
              + ": this recording has format "
              + version
              + ", and this Overhear reads "
              + Frame.VERSION
              + "; upgrade it");
    }
    Frame first = next();
    if (first != null && (first.kind() != Frame.HEAD || first.payload().length <= Long.BYTES)) {
      throw damaged(start.length);
    }
    torn |= first == null;
    head =
        first == null
            ? new Head(1, 0, 0, false)
            : new Head(
                first.first(),
                first.second(),
                ByteBuffer.wrap(first.payload()).getLong(),
                first.payload()[Long.BYTES] != 0);
  }

  /** Returns null for a file that is no recording. */
  static @Nullable Segment open(Path file) throws IOException {
    BufferedInputStream in = InputFiles.bytes(file);
    Segment segment = null;
    try {
      segment = Frame.startsAt(in) ? new Segment(file, in) : null;
      return segment;
    } finally {
      if (segment == null) {
        in.close();
      }
    }
  }

  static Path numbered(Path recording, long number) {
    return Path.of(recording + String.format(Locale.ROOT, ".%06d", number));
  }

  /** The files of the same recording that come right before it, oldest first. */
  List<Path> earlier() throws IOException {
    Deque<Path> files = new ArrayDeque<>();
    for (long number = head.number() - 1; Files.isRegularFile(numbered(file, number)); number--) {
      try (Segment older = open(numbered(file, number))) {
        if (older == null || older.head.id() != head.id() || older.head.number() != number) {
          break;
        }
        files.addFirst(older.file);
      }
    }
    return List.copyOf(files);
  }

  /** Plays what is left, or until told to stop, in which case it returns false. */
  boolean play(TraceSink sink, boolean withPrelude, BooleanSupplier stop) throws IOException {
    for (long start = offset; !stop.getAsBoolean(); start = offset) {
      Frame frame = next();
      if (frame == null) {
        return true;
      } else if (frame.kind() == Frame.BLOCK || (frame.kind() == Frame.PRELUDE && withPrelude)) {
        decode(frame, start).forEach(step -> step.accept(sink));
      }
      if (frame.kind() == Frame.BLOCK) {
        entries += frame.second();
        floorUs = frame.first();
        sink.advance(floorUs);
      }
    }
    return false;
  }

  @Nullable Frame next() throws IOException {
    return next(true);
  }

  /** Verifies a frame. A block's payload is left out unless it is wanted. */
  @Nullable Frame next(boolean withBlocks) throws IOException {
    ByteBuffer prefix = ByteBuffer.wrap(read(Frame.PREFIX_BYTES));
    if (prefix.remaining() < Frame.PREFIX_BYTES) {
      torn |= prefix.hasRemaining();
      return null;
    }
    int length = prefix.getInt();
    if (prefix.getInt() != Frame.checksum(length)
        || length < Frame.NUMBERS_BYTES
        || length > MAX_FRAME_BYTES) {
      return afterPowerLoss(prefix.array());
    }
    int whole = length + Integer.BYTES;
    buffer = buffer.length < whole ? new byte[whole + BlockFormat.FULL_BYTES] : buffer;
    ByteBuffer body = ByteBuffer.wrap(buffer);
    if (readInto(buffer, whole) < whole) {
      torn = true;
      return null;
    } else if (body.getInt(length) != Frame.checksum(buffer, 0, length)) {
      return afterPowerLoss(Arrays.copyOfRange(buffer, length, whole));
    }
    offset += Frame.PREFIX_BYTES + whole;
    byte kind = body.get();
    int end = withBlocks || kind != Frame.BLOCK ? length : Frame.NUMBERS_BYTES;
    return new Frame(
        kind, body.getLong(), body.getLong(), Arrays.copyOfRange(buffer, Frame.NUMBERS_BYTES, end));
  }

  InputException damaged(long at) {
    return new InputException(
        file
            + ": the recording is damaged at byte "
            + at
            + "; 'head -c "
            + at
            + "' gives the part before it");
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  /** Decoded apart from the sink, so that none of its exceptions is taken for damage. */
  private List<Consumer<TraceSink>> decode(Frame frame, long start) {
    List<Consumer<TraceSink>> steps = new ArrayList<>();
    try {
      new BlockReader(frame.payload())
          .playTo(
              new TraceSink() {
                @Override
                public void accept(TraceEntry entry) {
                  steps.add(sink -> sink.accept(entry));
                }

                @Override
                public void late(TraceEntry entry) {
                  steps.add(sink -> sink.late(entry));
                }
              });
    } catch (IndexOutOfBoundsException e) {
      throw damaged(start);
    }
    return steps;
  }

  /**
   * A file whose length was stored before its content ends in zeros. That is a torn tail, and all
   * else is damage.
   */
  private @Nullable Frame afterPowerLoss(byte[] last) throws IOException {
    for (byte[] rest = last; rest.length > 0; rest = read(BlockFormat.FULL_BYTES)) {
      if (!Arrays.equals(rest, new byte[rest.length])) {
        throw damaged(offset);
      }
    }
    torn = true;
    return null;
  }

  private byte[] read(int length) throws IOException {
    byte[] bytes = new byte[length];
    return Arrays.copyOf(bytes, readInto(bytes, length));
  }

  private int readInto(byte[] bytes, int length) throws IOException {
    try {
      return in.readNBytes(bytes, 0, length);
    } catch (EOFException cutArchive) {
      torn = true;
      return 0;
    }
  }
}

package dev.overhear.internal.checker.store;

import dev.overhear.internal.checker.files.InputFiles;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceSink;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Writes a recording. If the disk fails, it keeps the failure for {@link #close}, and checking goes
 * on.
 */
public final class Recorder implements TraceSink, AutoCloseable {
  /** How much of the trace's time a crash of the checker can cost. */
  private static final long FLUSH_US = 200_000;

  private final Path file;
  private final OutputStream out;
  private final BlockWriter block = new BlockWriter();
  private @Nullable IOException failure;
  private long flushedUs = Long.MIN_VALUE;

  public Recorder(Path file) {
    this.file = file;
    try {
      out = Files.newOutputStream(file);
      out.write(Recording.header());
    } catch (IOException e) {
      throw InputFiles.failure("write", file, e);
    }
  }

  @Override
  public void accept(TraceEntry entry) {
    block.add(entry);
    if (block.size() >= BlockFormat.FULL_BYTES) {
      flush();
    }
  }

  @Override
  public void advance(long timeUs) {
    if (timeUs - FLUSH_US > flushedUs) {
      flushedUs = timeUs;
      flush();
    }
  }

  @Override
  public void close() {
    flush();
    try {
      out.close();
    } catch (IOException e) {
      failure = failure != null ? failure : e;
    }
    if (failure != null) {
      throw InputFiles.failure("write", file, failure);
    }
  }

  private void flush() {
    byte[] bytes = block.take();
    try {
      if (bytes.length > 0 && failure == null) {
        out.write(Recording.frame(bytes));
      }
    } catch (IOException e) {
      failure = e;
    }
  }
}

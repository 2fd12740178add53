package dev.overhear.internal.checker.store;

import dev.overhear.internal.checker.files.InputFiles;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** Holds blocks until they are wanted again: the first in memory, the rest in a temporary file. */
final class Spool implements Closeable {
  private static final long MEMORY_BYTES = 16 * 1024 * 1024;

  /** Fetches one block. */
  interface Ticket {
    byte[] redeem() throws IOException;
  }

  private @Nullable FileChannel overflow;
  private long inMemory;
  private long inFile;

  Ticket store(byte[] block) {
    if (inMemory + block.length <= MEMORY_BYTES) {
      inMemory += block.length;
      return () -> block;
    }
    try {
      FileChannel file = file();
      long offset = inFile;
      int length = block.length;
      for (ByteBuffer rest = ByteBuffer.wrap(block); rest.hasRemaining(); ) {
        inFile += file.write(rest, inFile);
      }
      return () -> read(file, offset, length);
    } catch (IOException e) {
      throw InputFiles.failure(
          "sort the trace in", Path.of(System.getProperty("java.io.tmpdir")), e);
    }
  }

  @Override
  public void close() throws IOException {
    if (overflow != null) {
      overflow.close();
    }
  }

  private FileChannel file() throws IOException {
    if (overflow == null) {
      overflow =
          FileChannel.open(
              Files.createTempFile("overhear", ".spool"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    }
    return overflow;
  }

  private static byte[] read(FileChannel file, long offset, int length) throws IOException {
    byte[] block = new byte[length];
    for (ByteBuffer rest = ByteBuffer.wrap(block); rest.hasRemaining(); ) {
      if (file.read(rest, offset + rest.position()) < 0) {
        throw new EOFException("the temporary file has shrunk");
      }
    }
    return block;
  }
}

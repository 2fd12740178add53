package dev.overhear.internal.agent.stream;

import java.io.IOException;

/**
 * One socket's system calls. A result above zero is a count of bytes. Any other is a status in the
 * transport's own code (would block, end of stream, an errno), which goes back to the host as it
 * is.
 */
public interface Kernel extends Spare.Source {
  int read(long address, int length) throws IOException;

  int write(long address, int length) throws IOException;

  /** Whether it has {@link #readVector} and {@link #writeVector}. */
  default boolean takesVectors() {
    return false;
  }

  /** Takes a native array of {@code struct iovec}. */
  default int readVector(long array, int count) throws IOException {
    throw new IOException("this transport takes no vectors");
  }

  default int writeVector(long array, int count) throws IOException {
    throw new IOException("this transport takes no vectors");
  }

  /** Sends one byte as TCP urgent data. */
  default int writeUrgent(byte data) throws IOException {
    throw new IOException("this transport has no urgent data");
  }

  /** How many bytes a read would get without blocking. */
  int available() throws IOException;

  /** False once the connection has been reset, after which its addresses may be another's. */
  boolean hasPeer();

  boolean isEndOfStream(int status);

  /** The status of a call that would block. */
  int wouldBlock();
}

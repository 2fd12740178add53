package dev.overhear.internal.agent.stream;

import dev.overhear.internal.agent.host.Memory;
import java.util.Arrays;
import java.util.Objects;

/** The host's memory for one read or write: one or more pieces, used up from the front. */
public final class HostBuffers {
  private static final long[] NONE = {};

  // The first piece lies apart, since most calls have no other, and the array would be one more
  // miss of the cache.
  private long address;
  private int length;

  /** The address and the length of each further piece. */
  private long[] more = NONE;

  private int next;
  private int end;
  private long remaining;

  public HostBuffers clear() {
    length = 0;
    next = 0;
    end = 0;
    remaining = 0;
    return this;
  }

  public HostBuffers add(long pieceAddress, int pieceLength) {
    if (remaining == 0) {
      address = pieceAddress;
      length = pieceLength;
    } else {
      more = end == more.length ? Arrays.copyOf(more, 2 * end + 2) : more;
      more[end++] = pieceAddress;
      more[end++] = pieceLength;
    }
    remaining += pieceLength;
    return this;
  }

  /** With {@code vector}, adds the pieces of a native array of {@code struct iovec}. */
  public HostBuffers add(long array, int count, boolean vector) {
    if (!vector) {
      return add(array, count);
    }
    int word = Memory.wordBytes();
    for (int i = 0; i < count; i++) {
      long iovec = array + 2L * word * i;
      add(Memory.getWord(iovec), (int) Memory.getWord(iovec + word));
    }
    return this;
  }

  public long remaining() {
    return remaining;
  }

  /** Where the next bytes are, or 0 if they are not in one piece. */
  long addressOf(long bytes) {
    return length >= bytes ? address : 0;
  }

  /** Copies bytes out, without using them up. */
  public void peek(long to, int bytes) {
    int done = Math.min(length, bytes);
    Memory.copy(address, to, done);
    for (int i = next; done < bytes; i += 2) {
      int step = (int) Math.min(more[i + 1], bytes - done);
      Memory.copy(more[i], to + done, step);
      done += step;
    }
  }

  /** Copies bytes in, and uses that room up. */
  public void fill(long from, int bytes) {
    Objects.checkIndex(bytes, remaining + 1);
    int done = 0;
    while (done < bytes) {
      int step = Math.min(length, bytes - done);
      Memory.copy(from + done, address, step);
      skip(step);
      done += step;
    }
  }

  public void skip(int bytes) {

    remaining -= bytes;
    int left = bytes;
    while (left >= length && next < end) {
      left -= length;
      address = more[next++];
      length = (int) more[next++];
    }
    address += left;
    length -= left;
  }
}

package dev.overhear.internal.agent.stream;

import dev.overhear.internal.agent.host.Memory;
import java.util.Arrays;

/** The host's memory for one read or write: one or more pieces, used up from the front. */
public final class HostBuffers {
  private long[] addresses = new long[1];
  private int[] lengths = new int[1];
  private int first;
  private int count;
  private long remaining;

  public HostBuffers clear() {
    first = 0;
    count = 0;
    remaining = 0;
    return this;
  }

  public HostBuffers add(long address, int length) {
    if (count == addresses.length) {
      addresses = Arrays.copyOf(addresses, 2 * count);
      lengths = Arrays.copyOf(lengths, 2 * count);
    }
    addresses[count] = address;
    lengths[count++] = length;
    remaining += length;
    return this;
  }

  /** With {@code vector}, adds the pieces of a native array of {@code struct iovec}. */
  public HostBuffers add(long array, int length, boolean vector) {
    if (!vector) {
      return add(array, length);
    }
    int word = Memory.wordBytes();
    for (int i = 0; i < length; i++) {
      long iovec = array + 2L * word * i;
      add(Memory.getWord(iovec), (int) Memory.getWord(iovec + word));
    }
    return this;
  }

  public long remaining() {
    return remaining;
  }

  /** Where the next bytes are, or 0 if they are not in one piece. */
  long addressOf(int length) {
    return lengths[first] >= length ? addresses[first] : 0;
  }

  /** Copies bytes out, without using them up. */
  public void peek(long to, int length) {
    for (int i = first, done = 0; done < length; i++) {
      int step = Math.min(lengths[i], length - done);
      Memory.copy(addresses[i], to + done, step);
      done += step;
    }
  }

  /** Copies bytes in, and uses that room up. */
  public void fill(long from, int length) {
    for (int i = first, done = 0; done < length; i++) {
      int step = Math.min(lengths[i], length - done);
      Memory.copy(from + done, addresses[i], step);
      done += step;
    }
    skip(length);
  }

  public void skip(int length) {
    remaining -= length;
    int left = length;
    while (left > 0 && left >= lengths[first]) {
      left -= lengths[first++];
    }
    if (left > 0) {
      addresses[first] += left;
      lengths[first] -= left;
    }
  }
}

package dev.overhear.internal.agent.journal;

import dev.overhear.internal.agent.host.Memory;
import dev.overhear.internal.protocol.message.Traffic;

/** What is known about one event before it has a clock. Each stream reuses one. */
public final class Entry {
  public int flags;
  public long socket;
  public long end;
  public int span;
  public long size;

  /** The content starts with these bytes, kept from earlier calls. */
  public byte[] kept = new byte[0];

  public int keptLength;

  /** The content goes on with these bytes, in native memory. */
  public long freshAddress;

  public int freshLength;

  /** Where it lies in the ring between being reserved and settled. */
  long record = EventRing.FULL;

  int length() {
    return Traffic.CONTENT_AT + keptLength + freshLength;
  }

  void write(long clock, long timeUs) {
    Memory.putByte(record, Traffic.TYPE);
    Memory.putByte(record + Traffic.FLAGS_AT, flags);
    Memory.putByte(record + Traffic.FLAGS_AT + 1, flags >> Byte.SIZE);
    Memory.putLittleInt(record + Traffic.SPAN_AT, span);
    Memory.putLittleLong(record + Traffic.SOCKET_AT, socket);
    Memory.putLittleLong(record + Traffic.CLOCK_AT, clock);
    Memory.putLittleLong(record + Traffic.TIME_AT, timeUs);
    Memory.putLittleLong(record + Traffic.END_AT, end);
    Memory.putLittleLong(record + Traffic.SIZE_AT, size);
    if (keptLength > 0) {
      Memory.copy(kept, 0, record + Traffic.CONTENT_AT, keptLength);
    }
    Memory.copy(freshAddress, record + Traffic.CONTENT_AT + keptLength, freshLength);
  }
}

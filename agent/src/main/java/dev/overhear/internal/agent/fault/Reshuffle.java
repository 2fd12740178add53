package dev.overhear.internal.agent.fault;

import dev.overhear.internal.agent.journal.Entry;
import dev.overhear.internal.protocol.message.FaultAction;
import dev.overhear.internal.protocol.message.Traffic;
import org.jspecify.annotations.Nullable;

/**
 * Turns a connection's messages into what goes on the wire instead. Receives find their sends by
 * position, so it keeps count of the wire's bytes, and tells the checker where each message has
 * gone.
 */
final class Reshuffle {
  /** A message that waits for the next one to overtake it. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Overtaken(byte[] bytes, long clock, long dueUs) {}

  private final Stretch stretch;
  private @Nullable Overtaken overtaken;
  private long position;

  Reshuffle(Stretch stretch) {
    this.stretch = stretch;
  }

  /** Reports bytes that go on the wire as they were written, and returns their clock. */
  long inPlace(Entry entry) {
    position += entry.span;
    entry.end = position;
    return stretch.report(entry);
  }

  /** Reports a send and its fault, and queues whatever is left of it. */
  long apply(Entry entry, StreamUnit unit, @Nullable Fault fault, Outbox outbox, long nowUs) {
    byte[] bytes = unit.bytes();
    if (unit.whyNoMessage() != null) {
      release(outbox, nowUs);
    }
    boolean displaced = fault != null && fault.displaces(false);
    entry.flags |= displaced ? Traffic.DISPLACED : 0;
    entry.span = displaced ? 0 : entry.span;
    long clock = inPlace(entry);
    if (fault == null) {
      outbox.add(stretch.framed(bytes, clock), nowUs);
      release(outbox, nowUs);
      return clock;
    }
    long stamp = stretch.report(fault.entry(0, clock));
    switch (fault.action()) {
      case DROP, CRASH -> {
        return stamp;
      }
      case REORDER -> {
        release(outbox, nowUs);
        overtaken = new Overtaken(bytes, clock, nowUs + fault.detail());
        return stamp;
      }
      case CORRUPT -> bytes[(int) fault.detail()] ^= 1;
      default -> {}
    }
    outbox.add(
        stretch.framed(bytes, stamp),
        fault.action() == FaultAction.DELAY ? stretch.nowUs() + fault.detail() : nowUs);
    if (fault.action() == FaultAction.DUPLICATE) {
      place(bytes, clock, outbox, nowUs);
    }
    release(outbox, nowUs);
    return stamp;
  }

  /**
   * When the message that waits to be overtaken has waited long enough, or {@link Courier#DONE} for
   * none.
   */
  long dueUs() {
    return overtaken == null ? Courier.DONE : overtaken.dueUs();
  }

  void release(Outbox outbox, long nowUs) {
    if (overtaken != null) {
      place(overtaken.bytes(), overtaken.clock(), outbox, nowUs);
      overtaken = null;
    }
  }

  private void place(byte[] bytes, long clock, Outbox outbox, long nowUs) {
    position += bytes.length;
    stretch.placed(clock, position, bytes.length);
    outbox.add(stretch.framed(bytes, clock), nowUs);
  }
}

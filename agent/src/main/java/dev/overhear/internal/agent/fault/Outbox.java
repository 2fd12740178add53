package dev.overhear.internal.agent.fault;

import dev.overhear.internal.agent.stream.Spare;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Queue;

/** The bytes of one connection that are ready for the wire, in order, each piece with its time. */
final class Outbox {
  static final int MAX_BYTES = 4 * 1024 * 1024;
  private static final long RETRY_US = 1_000;

  private static final class Parcel {
    final byte[] bytes;
    final long dueUs;
    int sent;

    Parcel(byte[] bytes, long dueUs) {
      this.bytes = bytes;
      this.dueUs = dueUs;
    }
  }

  private final Courier courier;
  private final Spare spare;
  private final Queue<Parcel> parcels = new ArrayDeque<>();
  private long bytes;
  private boolean shutdownOwed;
  private boolean writerRefused;
  private boolean broken;

  Outbox(Courier courier, Spare spare) {
    this.courier = courier;
    this.spare = spare;
  }

  boolean isEmpty() {
    return parcels.isEmpty() && !shutdownOwed;
  }

  boolean isFull() {
    return bytes > MAX_BYTES || (courier.isFull() && bytes > 0);
  }

  /** Whether a write has failed. The host's next one will too, if it is left to the kernel. */
  boolean isBroken() {
    return broken;
  }

  void add(byte[] wire, long dueUs) {
    parcels.add(new Parcel(wire, dueUs));
    account(wire.length + Courier.PARCEL_BYTES);
  }

  void shutDownAfterwards() {
    shutdownOwed = true;
  }

  /** The host was told that a write would block, and must hear when it no longer would. */
  void refused() {
    writerRefused = true;
  }

  /** Writes what is due, or in a hurry the oldest piece too. Returns when to come again. */
  long deliver(long nowUs, boolean hurry) {
    try {
      for (boolean early = hurry; !parcels.isEmpty(); early = false) {
        Parcel next = parcels.element();
        if (next.dueUs > nowUs && !early) {
          return next.dueUs;
        } else if (!write(next)) {
          return nowUs + RETRY_US;
        }
        account(-parcels.remove().bytes.length - Courier.PARCEL_BYTES);
      }
      if (shutdownOwed) {
        shutdownOwed = false;
        spare.shutdownOutput();
      }
    } catch (IOException e) {
      broken = true;
      discard();
    } finally {
      if (writerRefused && !isFull()) {
        writerRefused = false;
        spare.wakeWriters();
      }
    }
    return Courier.DONE;
  }

  void close() {
    discard();
    spare.close();
  }

  private boolean write(Parcel parcel) throws IOException {
    for (int step = 1; step > 0 && parcel.sent < parcel.bytes.length; parcel.sent += step) {
      step = spare.write(parcel.bytes, parcel.sent);
    }
    return parcel.sent == parcel.bytes.length;
  }

  private void discard() {
    parcels.clear();
    shutdownOwed = false;
    account(-bytes);
  }

  private void account(long change) {
    bytes += change;
    courier.heldBytes.addAndGet(change);
  }
}

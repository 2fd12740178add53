package dev.overhear.internal.checker.order;

import dev.overhear.internal.protocol.message.Traffic;

/** An event that an agent has reported, as it waits for its turn. */
abstract class PendingReport extends Pending {
  static final int OVERHEAD_BYTES = 320;

  final Traffic traffic;
  long seq;

  PendingReport(Traffic traffic) {
    super(traffic.clock(), traffic.timeUs());
    this.traffic = traffic;
  }

  @Override
  final int bytes() {
    return OVERHEAD_BYTES + traffic.content().remaining();
  }

  /** It will never be released, so nothing should wait for it. */
  void discard() {}

  /** Whether its clock is right as it stands, against events that were released without it. */
  boolean fitsInLater() {
    return true;
  }
}

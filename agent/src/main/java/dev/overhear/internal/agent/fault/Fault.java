package dev.overhear.internal.agent.fault;

import dev.overhear.internal.agent.journal.Entry;
import dev.overhear.internal.protocol.message.FaultAction;
import dev.overhear.internal.protocol.message.FaultRule;
import dev.overhear.internal.protocol.message.Traffic;

/**
 * What is done to one message.
 *
 * @param detail the microseconds of a delay or of a reordering's wait; or which byte is corrupted
 */
public record Fault(FaultRule rule, long detail) {
  public FaultAction action() {
    return rule.action();
  }

  /** Whether the message's place on the wire is not where it was written, if it has one at all. */
  public boolean displaces(boolean datagram) {
    return action() == FaultAction.DROP
        || action() == FaultAction.CRASH
        || action() == (datagram ? FaultAction.PARTITION : FaultAction.REORDER);
  }

  /** The report of this fault, which follows that of a send. */
  public Entry entry(long socket, long sendClock) {
    Entry entry = new Entry();
    entry.flags = Traffic.FAULT;
    entry.socket = socket;
    entry.span = rule.id();
    entry.end = sendClock;
    entry.size = detail;
    entry.kept = new byte[] {action().code()};
    entry.keptLength = 1;
    return entry;
  }
}

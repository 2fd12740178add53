package dev.overhear.internal.checker.order;

import dev.overhear.internal.protocol.message.ToChecker;
import java.util.List;
import java.util.Set;

/**
 * What a hub must know of the checkers before it, to go on where they stopped.
 *
 * @param names all that nodes have had
 * @param epochUs the last checker's, or 0
 */
public record Roll(
    Set<String> names, List<Attendee> running, long highestClock, long latestUs, long epochUs) {
  /** An agent that may come back, and how many of its reports are in. */
  public record Attendee(long token, String name, ToChecker.Hello hello, long reports) {}

  /**
   * The epoch for a checker that starts now. Unless the machine has restarted, it keeps the
   * timeline exactly, whatever has been done to the wall clock.
   */
  public long epochAt(long monotonicUs, long wallUs) {
    boolean continuous = epochUs != 0 && monotonicUs + epochUs >= latestUs;
    return continuous ? epochUs : Math.max(wallUs, latestUs) - monotonicUs;
  }
}

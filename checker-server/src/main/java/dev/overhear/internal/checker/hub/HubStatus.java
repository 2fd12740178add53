package dev.overhear.internal.checker.hub;

import dev.overhear.internal.checker.verdict.Report;
import java.util.List;
import java.util.Map;

/**
 * The hub's counts at one moment.
 *
 * @param rejected datagrams that the checker dropped, by the reason
 * @param rejectedByAgents those that agents dropped as garbage, forged or not new
 */
public record HubStatus(
    List<Agent> agents,
    long datagrams,
    long bytes,
    Map<String, Long> rejected,
    long rejectedByAgents,
    Report.Faults faults,
    long nowUs) {
  /** The lag is how far behind the present its reports are complete. */
  public record Agent(String name, long lagUs, boolean silent) {}

  public long rejectedInAll() {
    return rejected.values().stream().mapToLong(Long::longValue).sum();
  }
}

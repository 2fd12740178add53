package dev.overhear.internal.checker.verdict;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The outcome of a whole run. */
public record Report(
    long events,
    List<Node> nodes,
    List<PropertyResult> properties,
    List<String> notes,
    Faults faults) {
  /** How much was seen of one node, over all its starts. */
  public record Node(String name, @Nullable String role, long events, long lost, long undecoded) {}

  /** The fault rules of a live run. */
  public record Faults(long seed, List<FaultRule> rules) {
    public static final Faults NONE = new Faults(0, List.of());

    public long fired() {
      return rules.stream().mapToLong(FaultRule::fired).sum();
    }
  }

  /** The state is "waiting", "in force", "over" or "removed". */
  public record FaultRule(int id, String rule, String state, long fired) {}

  /** Violated if any property is, else inconclusive unless all hold. */
  public Verdict verdict() {
    Verdict worst =
        properties.stream()
            .map(PropertyResult::verdict)
            .max(Comparator.naturalOrder())
            .orElse(Verdict.HOLDS);
    return worst == Verdict.UNEXERCISED ? Verdict.INCONCLUSIVE : worst;
  }

  public Report with(List<String> moreNotes, Faults rules) {
    return new Report(
        events,
        nodes,
        properties,
        Stream.concat(notes.stream(), moreNotes.stream()).toList(),
        rules);
  }

  public Report withProperties(List<PropertyResult> others) {
    return new Report(events, nodes, others, notes, faults);
  }

  /** With the true numbers of events for nodes of which only some were passed on. */
  public Report withEvents(Map<String, Long> counts) {
    List<Node> counted =
        nodes.stream()
            .map(
                node ->
                    new Node(
                        node.name(),
                        node.role(),
                        Math.max(node.events(), counts.getOrDefault(node.name(), 0L)),
                        node.lost(),
                        node.undecoded()))
            .toList();
    return new Report(
        counted.stream().mapToLong(Node::events).sum(), counted, properties, notes, faults);
  }
}

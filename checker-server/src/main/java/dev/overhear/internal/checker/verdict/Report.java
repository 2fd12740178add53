package dev.overhear.internal.checker.verdict;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The outcome of a whole run. */
public record Report(
    long events, List<Node> nodes, List<PropertyResult> properties, List<String> notes) {
  /** How much was seen of one node, over all its starts. */
  public record Node(String name, @Nullable String role, long events, long lost, long undecoded) {}

  /** Violated if any property is, else inconclusive unless all hold. */
  public Verdict verdict() {
    Verdict worst =
        properties.stream()
            .map(PropertyResult::verdict)
            .max(Comparator.naturalOrder())
            .orElse(Verdict.HOLDS);
    return worst == Verdict.UNEXERCISED ? Verdict.INCONCLUSIVE : worst;
  }

  public Report withNotes(List<String> more) {
    return new Report(
        events, nodes, properties, Stream.concat(notes.stream(), more.stream()).toList());
  }
}

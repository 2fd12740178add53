package dev.overhear.internal.checker.verdict;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The verdict on one property.
 *
 * @param violationCount how many distinct witnesses there were, of which the first are listed
 * @param reasons why the property is unexercised, or which checks could not be decided
 * @param notes what else the reader should know
 * @param latency null where no trigger starts a deadline
 */
public record PropertyResult(
    String name,
    String description,
    String kind,
    Verdict verdict,
    long checks,
    long violationCount,
    List<Violation> violations,
    List<String> reasons,
    List<String> notes,
    @Nullable Latency latency) {

  /** That of a property that has not been heard of yet. */
  public static PropertyResult blank(String name, String kind) {
    return new PropertyResult(
        name, "", kind, Verdict.HOLDS, 0, 0, List.of(), List.of(), List.of(), null);
  }

  public PropertyResult named(String newName) {
    return new PropertyResult(
        newName,
        description,
        kind,
        verdict,
        checks,
        violationCount,
        violations,
        reasons,
        notes,
        latency);
  }

  /** With one more reason why it cannot be said to hold. */
  public PropertyResult doubted(String reason) {
    return new PropertyResult(
        name,
        description,
        kind,
        verdict == Verdict.HOLDS ? Verdict.INCONCLUSIVE : verdict,
        checks,
        violationCount,
        violations,
        Stream.concat(reasons.stream(), Stream.of(reason)).toList(),
        notes,
        latency);
  }

  /** With the violations of an earlier result, of which it may have some or all itself. */
  public PropertyResult after(PropertyResult earlier) {
    Map<Map<String, @Nullable Object>, Violation> all = new LinkedHashMap<>();
    Stream.concat(earlier.violations.stream(), violations.stream())
        .forEach(violation -> all.putIfAbsent(violation.witness(), violation));
    long count = Math.max(all.size(), Math.max(violationCount, earlier.violationCount));
    return new PropertyResult(
        name,
        description,
        kind,
        count > 0 ? Verdict.VIOLATED : verdict,
        checks,
        count,
        all.values().stream().limit(Ledger.MAX_LISTED).toList(),
        reasons,
        notes,
        latency);
  }
}

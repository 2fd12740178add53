package dev.overhear.internal.checker.verdict;

import dev.overhear.internal.checker.trace.TraceEvent;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Puts together the results on one property of several checks, each of which had a share of its
 * triggers.
 */
public final class Shares {
  private static final String NO_MATCH = "no event matched";

  private Shares() {}

  public static PropertyResult merge(List<PropertyResult> shares) {
    PropertyResult first = shares.get(0);
    Map<Map<String, @Nullable Object>, Violation> violations = new LinkedHashMap<>();
    shares.stream()
        .flatMap(share -> share.violations().stream())
        .sorted(Comparator.comparingLong(Shares::timeOf))
        .forEach(violation -> violations.putIfAbsent(violation.witness(), violation));
    long unlisted =
        shares.stream()
            .mapToLong(share -> share.violationCount() - share.violations().size())
            .sum();
    boolean unexercised = shares.stream().allMatch(share -> share.verdict() == Verdict.UNEXERCISED);
    // The first reason of an unexercised share is no doubt.
    List<String> reasons =
        shares.stream()
            .flatMap(
                share ->
                    share.reasons().stream()
                        .skip(
                            share.verdict() == Verdict.UNEXERCISED
                                    && !(unexercised && share.equals(first))
                                ? 1
                                : 0))
            .distinct()
            .toList();
    Verdict verdict =
        reasons.isEmpty()
            ? Verdict.HOLDS
            : unexercised ? Verdict.UNEXERCISED : Verdict.INCONCLUSIVE;
    Latency.Histogram latency = new Latency.Histogram();
    shares.forEach(share -> latency.add(share.latency()));
    return new PropertyResult(
        first.name(),
        first.description(),
        first.kind(),
        violations.size() + unlisted > 0 ? Verdict.VIOLATED : verdict,
        shares.stream().mapToLong(PropertyResult::checks).sum(),
        violations.size() + unlisted,
        violations.values().stream().limit(Ledger.MAX_LISTED).toList(),
        reasons,
        notesOf(shares),
        latency.summary());
  }

  /** A clause may match nothing in one share, and plenty in another. */
  private static List<String> notesOf(List<PropertyResult> shares) {
    List<PropertyResult> exercised =
        shares.stream().filter(share -> share.verdict() != Verdict.UNEXERCISED).toList();
    return shares.stream()
        .flatMap(share -> share.notes().stream())
        .distinct()
        .filter(
            note ->
                !note.startsWith(NO_MATCH)
                    || exercised.stream().allMatch(share -> share.notes().contains(note)))
        .toList();
  }

  private static long timeOf(Violation violation) {
    Long deadline = violation.deadline();
    long lastUs = violation.events().stream().mapToLong(TraceEvent::time).max().orElse(0);
    return violation.atEnd() ? Long.MAX_VALUE : deadline != null ? deadline : lastUs;
  }
}

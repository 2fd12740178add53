package dev.overhear.internal.checker.verdict;

import java.util.List;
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
}

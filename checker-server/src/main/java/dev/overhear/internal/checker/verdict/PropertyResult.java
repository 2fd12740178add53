package dev.overhear.internal.checker.verdict;

import java.util.List;

/**
 * The verdict on one property.
 *
 * @param violationCount how many distinct witnesses there were, of which the first are listed
 * @param reasons why the property is unexercised, or which checks could not be decided
 * @param notes what else the reader should know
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
    List<String> notes) {}

package dev.overhear.internal.checker.verdict;

import dev.overhear.internal.checker.trace.TraceEvent;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One way in which a property is false.
 *
 * @param witness the values of the variables that make it so
 * @param events the few events that show it, in order
 */
public record Violation(
    Map<String, @Nullable Object> witness, String message, List<TraceEvent> events) {}

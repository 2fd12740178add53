package dev.overhear.internal.checker.config;

import dev.overhear.internal.protocol.message.FaultRule;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The faults to inject.
 *
 * @param seed null where the checker is to choose one
 */
public record Faults(@Nullable Long seed, List<Rule> rules) {
  public static final Faults NONE = new Faults(null, List.of());

  /** A rule whose times count from its coming into force, and how the user wrote it. */
  public record Rule(FaultRule rule, String text) {}
}

package dev.overhear.internal.checker.engine.formula;

import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.verdict.Violation;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One way in which a requirement fails. It is put into words only if it gets listed.
 *
 * @param scope a copy of that of the evaluation that failed
 */
record Finding(Map<String, @Nullable Object> witness, Scope scope, Supplier<Account> account) {
  /** What happened or did not, and the events that show it. */
  record Account(String text, List<Occurrence> events, List<Violation.Missing> missing) {
    Account(String text, List<Occurrence> events) {
      this(text, events, List.of());
    }

    Account and(String connective, Account other) {
      return new Account(
          text + connective + other.text,
          Stream.concat(events.stream(), other.events.stream()).toList(),
          Stream.concat(missing.stream(), other.missing.stream()).toList());
    }
  }

  /** The failure of both of two alternatives. */
  Finding and(Finding other) {
    Map<String, @Nullable Object> both = new LinkedHashMap<>(witness);
    other.witness.forEach(both::putIfAbsent);
    return new Finding(both, other.scope, () -> account.get().and(", and ", other.account.get()));
  }

  /** This failure, told with another's account as an example. */
  Finding forExample(Finding other) {
    return new Finding(
        witness, other.scope, () -> account.get().and(": for one, ", other.account.get()));
  }
}

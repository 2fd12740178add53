package dev.overhear.internal.checker.verdict;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Collects what is found out about one property. */
public final class Ledger {
  private static final int MAX_LISTED = 1_000;
  private static final int MAX_REMEMBERED_WITNESSES = 50_000;
  private static final int MAX_SENTENCES = 10;

  /** Hears of each listed violation at once. */
  public interface Listener {
    void violated(String property, String description, Violation violation);
  }

  private final String name;
  private final String description;
  private final String kind;
  private final Listener listener;
  private final List<Violation> violations = new ArrayList<>();
  private final Set<Map<String, @Nullable Object>> witnesses = new LinkedHashSet<>();
  private final Set<String> doubts = new LinkedHashSet<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private @Nullable String unexercised;
  private @Nullable String failure;
  private long checks;
  private long violationCount;

  public Ledger(String name, String description, String kind, Listener listener) {
    this.name = name;
    this.description = description;
    this.kind = kind;
    this.listener = listener;
  }

  public void checked() {
    checks++;
  }

  public long checks() {
    return checks;
  }

  /**
   * Counts a violation, unless its witness is a recent one. Only listed ones are put into words.
   */
  public void violated(Map<String, @Nullable Object> witness, Supplier<Violation> violation) {
    if (!witnesses.add(witness)) {
      return;
    }
    if (witnesses.size() > MAX_REMEMBERED_WITNESSES) {
      witnesses.remove(witnesses.iterator().next());
    }
    violationCount++;
    if (violations.size() < MAX_LISTED) {
      Violation listed = violation.get();
      violations.add(listed);
      listener.violated(name, description, listed);
    }
  }

  /** A check could not be decided. */
  public void doubt(String reason) {
    if (doubts.size() < MAX_SENTENCES) {
      doubts.add(reason);
    }
  }

  /** The answer no longer hangs on what was unknown. */
  public void forgetDoubts() {
    doubts.clear();
  }

  public void note(String text) {
    if (notes.size() < MAX_SENTENCES) {
      notes.add(text);
    }
  }

  public void unexercised(String reason) {
    unexercised = reason;
  }

  /** Checking of this property stopped early. */
  public void failed(String reason) {
    failure = reason;
  }

  public Verdict verdict() {
    if (violationCount > 0) {
      return Verdict.VIOLATED;
    }
    if (unexercised != null && failure == null) {
      return Verdict.UNEXERCISED;
    }
    return doubts.isEmpty() && failure == null ? Verdict.HOLDS : Verdict.INCONCLUSIVE;
  }

  public PropertyResult result() {
    Verdict verdict = verdict();
    List<String> reasons =
        Stream.concat(
                Stream.of(failure, verdict == Verdict.UNEXERCISED ? unexercised : null),
                doubts.stream())
            .filter(Objects::nonNull)
            .toList();
    return new PropertyResult(
        name,
        description,
        kind,
        verdict,
        checks,
        violationCount,
        List.copyOf(violations),
        reasons,
        List.copyOf(notes));
  }
}

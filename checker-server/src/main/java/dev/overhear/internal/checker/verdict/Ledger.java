package dev.overhear.internal.checker.verdict;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Collects what is found out about one property. Another thread may take a copy while its own is
 * stuck.
 */
public final class Ledger {
  public static final int MAX_LISTED = 1_000;

  private static final int MAX_REMEMBERED_WITNESSES = 50_000;
  private static final int MAX_SENTENCES = 10;

  /** Hears of each violation at once. */
  public interface Listener {
    /**
     * The violation can be had during the call only. It is null for a witness that was found
     * before.
     */
    void violated(String property, String description, @Nullable Supplier<Violation> violation);
  }

  private final String name;
  private final String description;
  private final String kind;
  private final Listener listener;
  private final List<Violation> violations = new ArrayList<>();
  private final Set<Map<String, @Nullable Object>> witnesses = new LinkedHashSet<>();
  private final Set<String> doubts = new LinkedHashSet<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private final Latency.Histogram latency;
  private @Nullable String unexercised;
  private @Nullable String failure;
  private long checks;
  private long violationCount;

  public Ledger(String name, String description, String kind, Listener listener) {
    this(name, description, kind, listener, new Latency.Histogram());
  }

  private Ledger(
      String name, String description, String kind, Listener listener, Latency.Histogram latency) {
    this.latency = latency;
    this.name = name;
    this.description = description;
    this.kind = kind;
    this.listener = listener;
  }

  public String name() {
    return name;
  }

  /** A trigger starts a deadline this far off. */
  public void bounded(long boundUs) {
    latency.bound(boundUs);
  }

  /** A deadline was met, this long after its trigger. */
  public void met(long afterUs) {
    latency.add(Math.max(0, afterUs));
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
      listener.violated(name, description, null);
      return;
    }
    if (witnesses.size() > MAX_REMEMBERED_WITNESSES) {
      witnesses.remove(witnesses.iterator().next());
    }
    violationCount++;
    if (violations.size() >= MAX_LISTED) {
      listener.violated(name, description, violation);
      return;
    }
    Violation listed = violation.get();
    synchronized (this) {
      violations.add(listed);
    }
    listener.violated(name, description, () -> listed);
  }

  /** A check could not be decided. */
  public synchronized void doubt(String reason) {
    if (doubts.size() < MAX_SENTENCES) {
      doubts.add(reason);
    }
  }

  /** The answer no longer hangs on what was unknown. */
  public void forgetDoubts() {
    doubts.clear();
  }

  public synchronized void note(String text) {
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

  /** Those that would not be counted again. */
  public List<Map<String, @Nullable Object>> witnesses() {
    return List.copyOf(witnesses);
  }

  /** Forgets all that it has found, and goes on from an earlier {@link #result}. */
  public synchronized void restore(
      PropertyResult saved, List<Map<String, @Nullable Object>> known) {
    Stream.of(violations, witnesses, doubts, notes).forEach(Collection::clear);
    violations.addAll(saved.violations());
    witnesses.addAll(known);
    doubts.addAll(saved.reasons());
    notes.addAll(saved.notes());
    checks = saved.checks();
    violationCount = saved.violationCount();
    latency.clear();
    latency.add(saved.latency());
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

  /** The result so far, with what some work on a copy makes of it. */
  public PropertyResult resultAfter(Consumer<Ledger> work) {
    Ledger copy = new Ledger(name, description, kind, listener, latency);
    synchronized (this) {
      copy.violations.addAll(violations);
      copy.doubts.addAll(doubts);
      copy.notes.addAll(notes);
    }
    copy.unexercised = unexercised;
    copy.failure = failure;
    copy.checks = checks;
    copy.violationCount = violationCount;
    work.accept(copy);
    return copy.result();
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
        List.copyOf(notes),
        latency.summary());
  }
}

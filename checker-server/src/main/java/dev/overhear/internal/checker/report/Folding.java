package dev.overhear.internal.checker.report;

import dev.overhear.internal.checker.verdict.Ledger;
import dev.overhear.internal.checker.verdict.Violation;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a storm readable: past a budget, a property's violations are counted, and told of together
 * from time to time.
 */
public final class Folding implements Ledger.Listener {
  private static final long SUMMARY_US = 10_000_000;

  /** Where the violations go. */
  public interface Outlet {
    void violated(String property, String description, Violation violation);

    /**
     * Some violations were not told one by one, and some were found again with the same witness.
     */
    void folded(String property, long violations, long repeats);
  }

  private final class Storm {
    long budget = burst;
    long violations;
    long repeats;
  }

  private final Outlet outlet;
  private final long burst;
  private final long refill;
  private final Map<String, Storm> storms = new LinkedHashMap<>();
  private long summarizedUs = Long.MIN_VALUE;

  /** Each property may tell of a burst at once, and gets the refill back every ten seconds. */
  public Folding(Outlet outlet, long burst, long refill) {
    this.outlet = outlet;
    this.burst = burst;
    this.refill = refill;
  }

  @Override
  public void violated(
      String property, String description, @Nullable Supplier<Violation> violation) {
    Storm storm = storms.computeIfAbsent(property, name -> new Storm());
    if (violation == null) {
      storm.repeats++;
    } else if (storm.budget > 0) {
      storm.budget--;
      outlet.violated(property, description, violation.get());
    } else {
      storm.violations++;
    }
  }

  /** For a live run: time has passed. */
  public void advance(long timeUs) {
    if (timeUs - SUMMARY_US >= summarizedUs) {
      summarizedUs = timeUs;
      summarize();
    }
  }

  public void summarize() {
    storms.forEach(
        (property, storm) -> {
          if (storm.violations + storm.repeats > 0) {
            outlet.folded(property, storm.violations, storm.repeats);
          }
          storm.violations = 0;
          storm.repeats = 0;
          storm.budget = Math.min(burst, storm.budget + refill);
        });
  }
}

package dev.overhear.internal.checker.engine.formula;

import dev.overhear.internal.checker.engine.world.Unknown;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A requirement that is met as soon as one of its branches is, and fails once all have. */
final class Alternatives {
  private final Outcomes outcomes;
  private final Function<List<Finding>, Finding> summary;
  private final List<Finding> findings = new ArrayList<>();
  private @Nullable Unknown doubt;
  private int undecided = 1;
  private boolean settled;

  /** The summary makes one finding of the first of each branch. */
  Alternatives(Outcomes outcomes, Function<List<Finding>, Finding> summary) {
    this.outcomes = outcomes;
    this.summary = summary;
    outcomes.opened();
  }

  /** Adds a branch, and returns whether more could still matter. */
  boolean add(Consumer<Outcomes> requirement) {
    undecided++;
    Branch branch = new Branch();
    requirement.accept(branch);
    branch.closed();
    return !settled;
  }

  /** All branches have been added. The argument says why there may be others, if there may. */
  void complete(@Nullable Unknown hidden) {
    doubt = doubt != null ? doubt : hidden;
    notMet();
  }

  private void notMet() {
    if (--undecided > 0 || settled) {
      return;
    }
    if (doubt != null) {
      outcomes.unknown(doubt);
    } else {
      outcomes.failed(summary.apply(findings));
    }
    settle();
  }

  private void settle() {
    if (!settled) {
      settled = true;
      outcomes.closed();
    }
  }

  private final class Branch implements Outcomes {
    private int open = 1;
    private boolean failed;
    private @Nullable Unknown branchDoubt;

    @Override
    public void failed(Finding finding) {
      if (!failed) {
        failed = true;
        findings.add(finding);
        notMet();
      }
    }

    @Override
    public void unknown(Unknown why) {
      branchDoubt = why;
    }

    @Override
    public void opened() {
      open++;
    }

    @Override
    public void closed() {
      if (--open > 0 || failed) {
        return;
      }
      if (branchDoubt == null) {
        settle();
      } else {
        doubt = branchDoubt;
        notMet();
      }
    }
  }
}

package dev.overhear.internal.checker.engine.formula;

import dev.overhear.internal.checker.engine.world.Unknown;
import org.jspecify.annotations.Nullable;

/**
 * Hears how a requirement turns out. Hearing nothing by the time that all is closed means it is
 * met.
 */
interface Outcomes {
  void failed(Finding finding);

  void unknown(Unknown why);

  /** A part of the requirement waits for a deadline, or for the end of the run. */
  default void opened() {}

  /** A part that was waiting has had its say. */
  default void closed() {}

  /** These outcomes, for a requirement that may not apply: its failure then proves nothing. */
  default Outcomes doubted(@Nullable Unknown doubt) {
    return doubt == null ? this : new Doubted(this, doubt);
  }

  /** See {@link #doubted}. */
  record Doubted(Outcomes outcomes, Unknown doubt) implements Outcomes {
    @Override
    public void failed(Finding finding) {
      outcomes.unknown(doubt);
    }

    @Override
    public void unknown(Unknown why) {
      outcomes.unknown(why);
    }

    @Override
    public void opened() {
      outcomes.opened();
    }

    @Override
    public void closed() {
      outcomes.closed();
    }
  }
}

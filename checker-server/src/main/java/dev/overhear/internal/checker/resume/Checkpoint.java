package dev.overhear.internal.checker.resume;

import dev.overhear.internal.checker.order.Intake;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;

/**
 * The ordering's state at the start of one journal file. It is read only after the key has vouched
 * for it, and only by a build whose classes are the same.
 *
 * @param setting a digest of all that the state depends on besides the journal
 * @param entriesBefore how many entries the recording had when this ordering began
 */
record Checkpoint(String setting, long journal, long entriesBefore, Intake intake)
    implements Serializable {
  byte[] encode() throws IOException {
    return Freezer.freeze(this, intake.sequencer().fixtures());
  }

  /** Takes the fixtures of a new sequencer for the same config. */
  static Checkpoint decode(byte[] bytes, List<Object> fixtures) throws IOException {
    Checkpoint checkpoint = Freezer.thaw(bytes, fixtures, Checkpoint.class);
    checkpoint.intake().sequencer().reindex();
    return checkpoint;
  }
}

package dev.overhear.internal.checker.hub;

import dev.overhear.internal.checker.relay.Needs;
import dev.overhear.internal.protocol.message.Kin;
import java.util.OptionalLong;

/** What a hub needs to know of the checkers above and below it. */
public interface Tree {
  /** For a checker that passes nothing on, and makes nothing of its children's verdicts. */
  Tree ALONE = new Tree() {};

  /** Empty unless it passes its trace on. */
  default String name() {
    return "";
  }

  default boolean hasParent() {
    return false;
  }

  /** Returns false if the parent cannot be reached now. */
  default boolean tellParent(Kin message) {
    return false;
  }

  /** What to add to the monotonic clock to get the parent's time, once that is known. */
  default OptionalLong parentEpochUs() {
    return OptionalLong.empty();
  }

  /** A child has joined, and will pass on only these. */
  default Needs enrol(Kin.Enrol child) {
    return Needs.ALL;
  }

  default void reported(String child, Kin.Verdicts verdicts) {}
}

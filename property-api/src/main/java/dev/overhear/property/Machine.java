package dev.overhear.property;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A state machine, of which the checker runs one for each key. It gets events in clock order, on
 * one thread, and should keep all that it knows in its state.
 *
 * @param <S> the state of one key
 */
public interface Machine<S> {
  /** Returns the key that an event belongs to, or null to ignore the event. */
  @Nullable Object key(Event event);

  /** The state of a key before its first event. */
  S start();

  /** Returns the next state, or null to forget the key and its timers. */
  @Nullable S onEvent(S state, Event event, Step step);

  /** A timer ran out. Returns the next state, or null to forget the key and its timers. */
  default @Nullable S onTimer(S state, String timer, Step step) {
    return state;
  }

  /**
   * The run has ended. If every node stopped, the timers that were still set have run out first.
   */
  default void onEnd(S state, Step step) {}

  /** What a machine can do, during one call and for one key. */
  interface Step {
    Object key();

    /** Sets, or sets again, a timer that counts from the time of this step. */
    void setTimer(String name, Duration after);

    void cancelTimer(String name);

    /**
     * Reports a violation. If events may be missing, which may have left the state wrong, the
     * property becomes inconclusive instead.
     */
    void violated(String message);

    /** Reports a violation that the events seen prove, whichever others may be missing. */
    void provenViolated(String message);
  }
}

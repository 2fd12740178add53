package dev.overhear.internal.checker.engine.world;

/**
 * The part of the run that one evaluation sees.
 *
 * @param anchor the order of the trigger; events up to it are seen whatever their time
 * @param fromUs the start of the {@code keep} window
 * @param lastOrder the moment that is judged
 * @param deadlineUs events after the trigger are seen up to this time
 * @param members roles have the members that had started by this order
 */
public record View(
    long anchor, long fromUs, long lastOrder, long deadlineUs, long members, Moment moment) {
  public static final long OPEN = Long.MAX_VALUE;

  /** When the evaluation takes place. It decides which holes count. */
  public enum Moment {
    /** At the trigger, or at the end of the run. */
    PLAIN,
    /** Inside {@code within}, where a tail that ended before the trigger is taken as empty. */
    WAITING,
    /** Like {@link #WAITING}, but inside the holes that open right after the last event. */
    IN_HOLE,
    /** At a deadline, by which the nodes must also have been watched for long enough. */
    DEADLINE,
    /** With the run unfinished, so that anything may still happen. */
    UNFINISHED
  }

  /** The view of a trigger, or of the latest event where there is none. */
  public static View at(Occurrence trigger, long keepUs) {
    long fromUs = keepUs == OPEN ? Long.MIN_VALUE : plus(trigger.time(), -keepUs);
    return new View(trigger.order(), fromUs, trigger.order(), OPEN, trigger.order(), Moment.PLAIN);
  }

  /** A sum that stops at the ends of the range. */
  public static long plus(long timeUs, long spanUs) {
    long sum = timeUs + spanUs;
    boolean overflowed = ((timeUs ^ sum) & (spanUs ^ sum)) < 0;
    return overflowed ? (spanUs < 0 ? Long.MIN_VALUE : Long.MAX_VALUE) : sum;
  }

  /** The same trigger's view of a later moment. */
  public View later(long newLastOrder, long newDeadlineUs, Moment newMoment) {
    return new View(anchor, fromUs, newLastOrder, newDeadlineUs, members, newMoment);
  }

  public View withMembers(long order) {
    return new View(anchor, fromUs, lastOrder, deadlineUs, order, moment);
  }

  public boolean sees(long order, long timeUs) {
    return timeUs >= fromUs && hasReached(order, timeUs);
  }

  boolean hasReached(long order, long timeUs) {
    return order <= anchor || (order <= lastOrder && timeUs <= deadlineUs);
  }
}

package dev.overhear.internal.checker.engine.world;

/**
 * The part of the run that one evaluation sees. It is moved rather than made anew, since every
 * trigger needs one.
 */
public final class View {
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

  private long anchor;
  private long fromUs = Long.MIN_VALUE;
  private long lastOrder;
  private long deadlineUs = OPEN;
  private long members = OPEN;
  private Moment moment = Moment.PLAIN;

  /** A sum that stops at the ends of the range. */
  public static long plus(long timeUs, long spanUs) {
    long sum = timeUs + spanUs;
    boolean overflowed = ((timeUs ^ sum) & (spanUs ^ sum)) < 0;
    return overflowed ? (spanUs < 0 ? Long.MIN_VALUE : Long.MAX_VALUE) : sum;
  }

  /** Becomes the view of a trigger, or of the latest event where there is none. */
  public View moveTo(Occurrence trigger, long keepUs) {
    anchor = trigger.order();
    fromUs = keepUs == OPEN ? Long.MIN_VALUE : plus(trigger.time(), -keepUs);
    members = anchor;
    return moveOn(anchor, OPEN, Moment.PLAIN);
  }

  /** Becomes the same trigger's view of a later moment. */
  public View moveOn(long newLastOrder, long newDeadlineUs, Moment newMoment) {
    lastOrder = newLastOrder;
    deadlineUs = newDeadlineUs;
    moment = newMoment;
    return this;
  }

  /** Gives roles the members that had started by an order. */
  public void admitMembers(long order) {
    members = order;
  }

  public View copy() {
    View copy = new View();
    copy.anchor = anchor;
    copy.fromUs = fromUs;
    copy.members = members;
    return copy.moveOn(lastOrder, deadlineUs, moment);
  }

  /** The start of the {@code keep} window. */
  public long fromUs() {
    return fromUs;
  }

  /** The moment that is judged. */
  public long lastOrder() {
    return lastOrder;
  }

  /** Events after the trigger are seen up to this time. */
  public long deadlineUs() {
    return deadlineUs;
  }

  public boolean sees(long order, long timeUs) {
    return timeUs >= fromUs && hasReached(order, timeUs);
  }

  /** The order of the trigger. Events up to it are seen whatever their time. */
  long anchor() {
    return anchor;
  }

  long members() {
    return members;
  }

  Moment moment() {
    return moment;
  }

  boolean hasReached(long order, long timeUs) {
    return order <= anchor || (order <= lastOrder && timeUs <= deadlineUs);
  }
}

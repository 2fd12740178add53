package dev.overhear.internal.checker.store;

import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.property.Event;
import java.util.List;

/**
 * The encoding of a block of trace entries. A block can be read on its own.
 *
 * <pre>
 * entry  = LATE? (event | mark)
 * event  = (NEW_SHAPE shape | FIRST_SHAPE + its index) clock time seq message value*
 * shape  = node role kind peer channel type stamped undecoded count name*
 * mark   = MARK node cause clock time count
 * string = 0 for none | 1 + length, then UTF-8, which adds it to the block's table | -1 - its index there
 * </pre>
 *
 * <p>The clock and the time are differences from the entry before, and the seq from the shape's
 * last event. A message is a string that does not enter the table.
 *
 * <p>Numbers are zigzag varints. The lists here give the codes: they may grow, but never be
 * reordered.
 */
final class BlockFormat {
  static final List<Event.Kind> KINDS =
      List.of(
          Event.Kind.STARTED,
          Event.Kind.SENT,
          Event.Kind.RECEIVED,
          Event.Kind.DID,
          Event.Kind.FAULT,
          Event.Kind.STOPPED,
          Event.Kind.LINK_SENT,
          Event.Kind.LINK_RECEIVED);

  static final List<Mark.Cause> CAUSES =
      List.of(
          Mark.Cause.LOST,
          Mark.Cause.UNOBSERVED,
          Mark.Cause.SILENT,
          Mark.Cause.TAIL,
          Mark.Cause.HEARD,
          Mark.Cause.END,
          Mark.Cause.BLIND,
          Mark.Cause.SIGHTED,
          Mark.Cause.LATE,
          Mark.Cause.RESUMED,
          Mark.Cause.GONE);

  static final int NEW_SHAPE = 0;
  static final int MARK = 1;
  static final int LATE = 2;
  static final int FIRST_SHAPE = 3;

  static final int NULL = 0;
  static final int FALSE = 1;
  static final int TRUE = 2;
  static final int INTEGER = 3;
  static final int DECIMAL = 4;
  static final int STRING = 5;
  static final int LIST = 6;
  static final int MAP = 7;

  /** A block is closed once it has this many bytes. */
  static final int FULL_BYTES = 64 * 1024;

  private BlockFormat() {}
}

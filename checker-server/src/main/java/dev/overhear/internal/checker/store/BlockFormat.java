package dev.overhear.internal.checker.store;

import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.property.Event;
import java.util.List;

/**
 * The encoding of a block of trace entries. A block can be read on its own.
 *
 * <pre>
 * entry  = tag node clock time (event | mark)     clock and time as differences from the entry before
 * event  = seq role peer channel type message undecoded stamped fields
 * mark   = count
 * string = 0 for none | 1 length UTF-8, which adds it to the block's table | 2 + its index there
 * </pre>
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
          Mark.Cause.SIGHTED);

  static final int FIRST_MARK_TAG = 32;

  static final int NO_STRING = 0;
  static final int NEW_STRING = 1;
  static final int FIRST_INDEX = 2;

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

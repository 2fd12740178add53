package dev.overhear.internal.checker.trace;

import dev.overhear.property.Event;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An event as it is checked, recorded and exported.
 *
 * @param seq counts the node's events from 1 at each start, or is {@link #NO_SEQ}
 * @param stamped on a receive, whether a piggybacked clock came with it
 * @param undecoded why a message has no type and fields, and so could be any message; or, with a
 *     type, why it may have more fields
 */
public record TraceEvent(
    @Override String node,
    @Override @Nullable String role,
    long seq,
    @Override long clock,
    @Override long time,
    @Override Kind kind,
    @Override @Nullable String peer,
    @Override @Nullable String channel,
    @Override @Nullable String type,
    @Override Map<String, @Nullable Object> fields,
    @Override @Nullable String message,
    @Nullable Boolean stamped,
    @Nullable String undecoded)
    implements Event, TraceEntry {
  public static final long NO_SEQ = 0;

  public static TraceEvent started(String node, String role, long clock, long time) {
    return new TraceEvent(
        node, role, 1, clock, time, Kind.STARTED, null, null, null, Fields.NONE, null, null, null);
  }

  public static TraceEvent stopped(
      String node, @Nullable String role, long seq, long clock, long time, boolean clean) {
    Fields fields = Fields.of("clean", clean);
    return new TraceEvent(
        node, role, seq, clock, time, Kind.STOPPED, null, null, null, fields, null, null, null);
  }

  /** Stands in for a node's earlier events. It tells the node's role, and no property sees it. */
  public static TraceEvent standIn(String node, @Nullable String role, long clock, long time) {
    return new TraceEvent(
        node,
        role,
        NO_SEQ,
        clock,
        time,
        Kind.LINK_SENT,
        null,
        null,
        null,
        Fields.NONE,
        null,
        null,
        null);
  }

  /** The word for a kind in traces, such as {@code link-sent}. */
  public static String wordFor(Kind kind) {
    return kind.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The same event, at another place or with another id for its message. */
  public TraceEvent at(long newSeq, long newClock, long newTime, @Nullable String newMessage) {
    return with(newSeq, newClock, newTime, fields, newMessage);
  }

  /** Another event that {@link #isLike} this one. */
  public TraceEvent with(
      long newSeq,
      long newClock,
      long newTime,
      Map<String, @Nullable Object> newFields,
      @Nullable String newMessage) {
    return new TraceEvent(
        node,
        role,
        newSeq,
        newClock,
        newTime,
        kind,
        peer,
        channel,
        type,
        newFields,
        newMessage,
        stamped,
        undecoded);
  }

  /** Whether they differ at most in their numbers, their fields and their message's id. */
  public boolean isLike(TraceEvent other) {
    return kind == other.kind
        && node.equals(other.node)
        && Objects.equals(peer, other.peer)
        && Objects.equals(type, other.type)
        && Objects.equals(role, other.role)
        && Objects.equals(channel, other.channel)
        && Objects.equals(stamped, other.stamped)
        && Objects.equals(undecoded, other.undecoded);
  }

  public boolean isSend() {
    return kind == Kind.SENT || kind == Kind.LINK_SENT;
  }

  public boolean isReceive() {
    return kind == Kind.RECEIVED || kind == Kind.LINK_RECEIVED;
  }

  public boolean isLink() {
    return kind == Kind.LINK_SENT || kind == Kind.LINK_RECEIVED;
  }

  /** Whether the node died here, rather than exited. */
  public boolean isDeath() {
    return kind == Kind.STOPPED && Boolean.FALSE.equals(fields.get("clean"));
  }
}

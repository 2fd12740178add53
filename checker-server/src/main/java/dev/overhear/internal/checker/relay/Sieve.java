package dev.overhear.internal.checker.relay;

import dev.overhear.internal.checker.store.BlockWriter;
import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.property.Event;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Leaves out of a trace what makes no difference to a receiver's verdicts. */
public final class Sieve {
  private static final int MAX_TYPES = 1_000;

  private final Needs needs;

  /** The nodes whose last entry was an event. The next event of any other may end a hole. */
  private final Set<String> settled = new HashSet<>();

  private final Map<Event.Kind, Map<String, Boolean>> wanted = new EnumMap<>(Event.Kind.class);

  public Sieve(Needs needs) {
    this.needs = needs;
  }

  /** The event with nothing but its place among the others. */
  public static TraceEvent linkOf(TraceEvent event) {
    return new TraceEvent(
        event.node(),
        event.role(),
        event.seq(),
        event.clock(),
        event.time(),
        event.isSend() ? Event.Kind.LINK_SENT : Event.Kind.LINK_RECEIVED,
        event.peer(),
        null,
        null,
        Fields.NONE,
        event.message(),
        event.stamped(),
        null);
  }

  /** Whether happened-before may run through an event. */
  public static boolean carriesCausality(TraceEvent event) {
    return event.message() != null || event.stamped() != null;
  }

  public Parcel sift(Parcel parcel) {
    if (needs.covers(Needs.ALL)) {
      return parcel;
    }
    BlockWriter kept = new BlockWriter();
    for (TraceEntry entry : parcel.entries()) {
      if (isVital(entry) || wants((TraceEvent) entry)) {
        kept.add(entry);
      } else if (needs.causality() && carriesCausality((TraceEvent) entry)) {
        kept.add(linkOf((TraceEvent) entry));
      }
    }
    return parcel.with(kept.take());
  }

  /**
   * Whether an entry bears on who is there or on what is unknown, and so matters to any property.
   * The first event of each type counts too, so that a misspelt one gets its suggestion. It must be
   * asked of each entry, in order.
   */
  public boolean isVital(TraceEntry entry) {
    if (!(entry instanceof TraceEvent event)) {
      settled.remove(entry.node());
      return true;
    }
    boolean ordinary = event.isSend() || event.isReceive() || event.kind() == Event.Kind.DID;
    boolean mayEndHole = !settled.contains(event.node()) && settled.add(event.node());
    return isFirstOfItsType(event) || mayEndHole || !ordinary || event.undecoded() != null;
  }

  /** Whether a clause names its kind and type. */
  public boolean wants(TraceEvent event) {
    Boolean known = wanted.getOrDefault(event.kind(), Map.of()).get(String.valueOf(event.type()));
    return known != null ? known : needs.wants(event.kind(), event.type());
  }

  private boolean isFirstOfItsType(TraceEvent event) {
    Map<String, Boolean> types = wanted.computeIfAbsent(event.kind(), kind -> new HashMap<>());
    String type = String.valueOf(event.type());
    return !types.containsKey(type)
        && types.size() < MAX_TYPES
        && types.put(type, needs.wants(event.kind(), event.type())) == null;
  }
}

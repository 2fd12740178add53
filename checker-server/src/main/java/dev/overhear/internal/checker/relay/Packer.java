package dev.overhear.internal.checker.relay;

import dev.overhear.internal.checker.store.BlockWriter;
import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.trace.TraceSink;
import dev.overhear.property.Event;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Cuts a trace into parcels. */
public final class Packer implements TraceSink {
  private static final long ROSTER_US = 1_000_000;

  /** Takes a parcel, and how many events it has. */
  public interface Outlet {
    void accept(Parcel parcel, int events);
  }

  private static final class Standing {
    String role = "";
    long events;
    boolean running;
    boolean inHole;
  }

  private final String source;
  private final long everyUs;
  private final Outlet outlet;
  private final BlockWriter block = new BlockWriter();

  private final Map<String, Standing> nodes = new HashMap<>();

  /** Those that run, and those that have had an entry since the last roster. */
  private final Map<String, Standing> listed = new LinkedHashMap<>();

  private int events;
  private long fromClock = Parcel.START;
  private long toClock = Parcel.START;
  private long floorUs = Mark.BEGINNING;
  private long sealedUs = Mark.BEGINNING;
  private long rosterUs = Mark.BEGINNING;
  private boolean changed;

  /** A parcel is closed when it is full, or once the given time has passed in the trace. */
  public Packer(String source, long everyUs, Outlet outlet) {
    this.source = source;
    this.everyUs = everyUs;
    this.outlet = outlet;
  }

  @Override
  public void accept(TraceEntry entry) {
    Standing node = listed.get(entry.node());
    if (node == null) {
      node = nodes.computeIfAbsent(entry.node(), name -> new Standing());
      listed.put(entry.node(), node);
    }
    if (entry instanceof TraceEvent event) {
      node.role = event.role() == null ? node.role : event.role();
      node.running = event.kind() != Event.Kind.STOPPED;
      node.inHole = false;
      node.events++;
      events++;
    } else if (entry instanceof Mark mark) {
      node.inHole = mark.cause().opensHole() || (node.inHole && mark.cause() != Mark.Cause.HEARD);
      node.running &= mark.cause() != Mark.Cause.GONE;
    }
    changed = true;
    toClock = Math.max(toClock, entry.clock());
    block.add(entry);
    if (block.isFull()) {
      seal(false);
    }
  }

  @Override
  public void advance(long timeUs) {
    floorUs = Math.max(floorUs, timeUs);
    if (floorUs - sealedUs >= everyUs) {
      seal(false);
    }
  }

  /** No entry follows from this process. */
  public void finish() {
    seal(true);
  }

  private void seal(boolean last) {
    // Another entry may share the last one's clock; and a live clock is never behind the time.
    long promisedClock = Math.max(Math.max(toClock, Mark.BEGINNING) - (last ? 0 : 1), floorUs - 1);
    List<Parcel.Node> roster =
        last || (changed && floorUs - rosterUs >= ROSTER_US) ? takeRoster() : List.of();
    outlet.accept(
        new Parcel(
            source,
            new Parcel.Span(fromClock, toClock, promisedClock, floorUs, last && listed.isEmpty()),
            roster,
            block.take()),
        events);
    fromClock = toClock;
    sealedUs = floorUs;
    events = 0;
  }

  private List<Parcel.Node> takeRoster() {
    List<Parcel.Node> roster = new ArrayList<>();
    listed.forEach(
        (name, node) ->
            roster.add(
                new Parcel.Node(name, node.role, node.events, node.running && !node.inHole)));
    listed.values().removeIf(node -> !node.running);
    rosterUs = floorUs;
    changed = false;
    return roster;
  }
}

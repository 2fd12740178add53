package dev.overhear.internal.checker.lane;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.order.Sequencer;
import dev.overhear.internal.checker.relay.Parcel;
import dev.overhear.internal.checker.trace.TraceSink;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Merges the traces of the collectors, as far as a watermark says that no other collector can turn
 * up.
 */
final class Merger implements Serializable {
  private static final long MAX_LEAD_US = 2_000_000;

  /** By the wall clock, since one collector's backlog makes the trace's time race. */
  private static final long PATIENCE_MILLIS = 60_000;

  private static final long NOT_AWAITED = Long.MAX_VALUE;

  @SuppressWarnings("ArrayRecordComponent") // Never changed, and never compared.
  private record Held(long floorUs, byte[] parcel) implements Serializable {}

  private static final class Collector implements Serializable {
    /** They wait encoded, which takes a tenth of the room. */
    final Deque<Held> parcels = new ArrayDeque<>();

    long reachedUs;
  }

  final Sequencer sequencer;

  private final Map<String, Collector> collectors = new TreeMap<>();
  private long nowUs = Long.MIN_VALUE;
  private long latestUs = Long.MIN_VALUE;
  private transient @Nullable Long waitingSinceMillis;

  Merger(TraceSink sink, long maxPendingBytes) {
    sequencer = new Sequencer(Config.DEFAULT, sink, maxPendingBytes);
  }

  void add(byte[] encoded) {
    Parcel parcel = Parcel.decode(encoded);
    latestUs = Math.max(latestUs, parcel.span().floorUs());
    Collector known = collectors.putIfAbsent(parcel.source(), new Collector());
    if (known == null) {
      // The sequencer must know of a collector before it goes past that collector's first entries.
      feed(parcel);
    } else {
      known.parcels.add(new Held(parcel.span().floorUs(), encoded));
    }
  }

  void releaseUpTo(long watermarkUs, long wallMillis) {
    for (Deque<Held> next = earliest();
        next != null
            && next.element().floorUs() <= watermarkUs
            && mayGoOn(next.element().floorUs(), wallMillis);
        next = earliest()) {
      release(next.remove());
    }
  }

  void finish() {
    for (Deque<Held> next = earliest(); next != null; next = earliest()) {
      release(next.remove());
    }
    sequencer.relays().setAsideThoseBefore(latestUs);
    sequencer.finish(latestUs);
  }

  /** Waits a while for the collectors that have fallen behind, and then sets them aside. */
  private boolean mayGoOn(long floorUs, long wallMillis) {
    List<Map.Entry<String, Collector>> behind =
        collectors.entrySet().stream()
            .filter(
                entry ->
                    entry.getValue().parcels.isEmpty()
                        && entry.getValue().reachedUs < floorUs - MAX_LEAD_US)
            .toList();
    long sinceMillis = Objects.requireNonNullElse(waitingSinceMillis, wallMillis);
    if (!behind.isEmpty() && wallMillis - sinceMillis < PATIENCE_MILLIS) {
      waitingSinceMillis = sinceMillis;
      return false;
    }
    for (Map.Entry<String, Collector> silent : behind) {
      silent.getValue().reachedUs = NOT_AWAITED;
      sequencer.relays().setAside(silent.getKey());
    }
    waitingSinceMillis = null;
    return true;
  }

  private void release(Held held) {
    feed(Parcel.decode(held.parcel()));
    nowUs = Math.max(nowUs, held.floorUs());
    sequencer.release(nowUs);
  }

  private void feed(Parcel parcel) {
    requireNonNull(collectors.get(parcel.source())).reachedUs =
        parcel.span().ended() ? NOT_AWAITED : parcel.span().floorUs();
    sequencer.relays().accept(parcel);
  }

  private @Nullable Deque<Held> earliest() {
    return collectors.values().stream()
        .map(collector -> collector.parcels)
        .filter(parcels -> !parcels.isEmpty())
        .min(Comparator.comparingLong(parcels -> parcels.element().floorUs()))
        .orElse(null);
  }
}

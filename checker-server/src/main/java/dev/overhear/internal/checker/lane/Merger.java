package dev.overhear.internal.checker.lane;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.order.Sequencer;
import dev.overhear.internal.checker.relay.Parcel;
import dev.overhear.internal.checker.trace.TraceSink;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Merges the traces of the collectors, as far as a watermark says that no other collector can turn
 * up.
 */
final class Merger implements Serializable {
  final Sequencer sequencer;

  /** Parcels wait encoded, which takes a tenth of the room. */
  private final Map<String, Deque<Held>> held = new TreeMap<>();

  private long nowUs = Long.MIN_VALUE;
  private long latestUs = Long.MIN_VALUE;

  @SuppressWarnings("ArrayRecordComponent") // Never changed, and never compared.
  private record Held(long floorUs, byte[] parcel) implements Serializable {}

  Merger(TraceSink sink, long maxPendingBytes) {
    sequencer = new Sequencer(Config.DEFAULT, sink, maxPendingBytes);
  }

  void add(byte[] encoded) {
    Parcel parcel = Parcel.decode(encoded);
    latestUs = Math.max(latestUs, parcel.span().floorUs());
    Deque<Held> earlier = held.putIfAbsent(parcel.source(), new ArrayDeque<>());
    if (earlier == null) {
      // The sequencer must know of a collector before it goes past that collector's first entries.
      sequencer.relays().accept(parcel);
    } else {
      earlier.add(new Held(parcel.span().floorUs(), encoded));
    }
  }

  void releaseUpTo(long watermarkUs) {
    for (Deque<Held> next = earliest();
        next != null && next.element().floorUs() <= watermarkUs;
        next = earliest()) {
      Held first = next.remove();
      sequencer.relays().accept(Parcel.decode(first.parcel()));
      nowUs = Math.max(nowUs, first.floorUs());
      sequencer.release(nowUs);
    }
  }

  void finish() {
    releaseUpTo(Long.MAX_VALUE);
    sequencer.finish(latestUs);
  }

  private @Nullable Deque<Held> earliest() {
    return held.values().stream()
        .filter(parcels -> !parcels.isEmpty())
        .min(Comparator.comparingLong(parcels -> parcels.element().floorUs()))
        .orElse(null);
  }
}

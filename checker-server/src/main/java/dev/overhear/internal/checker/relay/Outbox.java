package dev.overhear.internal.checker.relay;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The latest parcels, for threads that send them on. It never makes the checker wait: the oldest
 * make way.
 */
public final class Outbox implements Packer.Outlet {
  private static final int PARCEL_BYTES = 160;
  private static final int NODE_BYTES = 48;

  private record Stored(Parcel parcel, long eventsBefore) {}

  private final long maxBytes;
  private final NavigableMap<Long, Stored> parcels = new TreeMap<>();
  private final List<Reader> readers = new ArrayList<>();
  private @Nullable Parcel progress;
  private long nextNumber;
  private long events;
  private long bytes;
  private long dropped;

  public Outbox(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  /** One that starts at the oldest parcel. */
  public synchronized Reader reader() {
    Reader reader = new Reader();
    readers.add(reader);
    return reader;
  }

  /** How many events have made way before they were read. */
  public synchronized long dropped() {
    return dropped;
  }

  @Override
  public synchronized void accept(Parcel parcel, int count) {
    progress = parcel.isOnlyProgress() ? parcel : null;
    if (progress == null) {
      parcels.put(nextNumber++, new Stored(parcel, events));
      events += count;
      bytes += weightOf(parcel);
    }
    if (bytes > maxBytes) {
      makeRoom();
    }
  }

  /**
   * What is left starts with a roster where there is one, and at a higher clock, so that a receiver
   * sees the gap.
   */
  private void makeRoom() {
    long oldFromClock = oldest().parcel().span().fromClock();
    while (parcels.size() > 1
        && (bytes > maxBytes
            || oldest().parcel().span().fromClock() == oldFromClock
            || (oldest().parcel().roster().isEmpty() && bytes > maxBytes / 2))) {
      Map.Entry<Long, Stored> gone = requireNonNull(parcels.pollFirstEntry());
      bytes -= weightOf(gone.getValue().parcel());
      if (readers.stream().anyMatch(reader -> reader.position <= gone.getKey())) {
        dropped += oldest().eventsBefore() - gone.getValue().eventsBefore();
      }
    }
  }

  private Stored oldest() {
    return requireNonNull(parcels.firstEntry()).getValue();
  }

  private static long weightOf(Parcel parcel) {
    return PARCEL_BYTES + parcel.block().length + (long) NODE_BYTES * parcel.roster().size();
  }

  /** One receiver's place. */
  public final class Reader {
    private long position;
    private @Nullable Parcel lastProgress;

    private Reader() {}

    /** The next parcel; after the last, how far time has got since; or null. */
    @SuppressWarnings("ReferenceEquality") // It asks whether this very parcel has been given.
    public @Nullable Parcel next() {
      synchronized (Outbox.this) {
        Map.Entry<Long, Stored> next = parcels.ceilingEntry(position);
        if (next != null) {
          position = next.getKey() + 1;
          return next.getValue().parcel();
        }
        Parcel news = progress == lastProgress ? null : progress;
        lastProgress = progress;
        return news;
      }
    }

    /** Goes back, or on, to the first parcel that reaches a time. */
    public void seek(long floorUs) {
      synchronized (Outbox.this) {
        position =
            parcels.entrySet().stream()
                .filter(entry -> entry.getValue().parcel().span().floorUs() >= floorUs)
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(nextNumber);
        lastProgress = null;
      }
    }
  }
}

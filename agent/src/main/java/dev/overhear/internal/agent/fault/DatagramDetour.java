package dev.overhear.internal.agent.fault;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.agent.host.Log;
import dev.overhear.internal.agent.host.Memory;
import dev.overhear.internal.agent.stream.Spare;
import dev.overhear.internal.protocol.message.FaultAction;
import dev.overhear.internal.protocol.message.Party;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Sends the datagrams of one socket that a fault has hit, through a descriptor of its own. */
public final class DatagramDetour implements Courier.Errand {
  private static final int MAX_LINKS = 4_096;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Datagram(byte[] bytes) implements Link.Subject {
    @Override
    public @Nullable String whyNoMessage() {
      return null;
    }

    @Override
    public int corruptible(long random) {
      return bytes.length == 0 ? -1 : (int) (random % bytes.length);
    }
  }

  private static final class Parcel {
    final byte[] bytes;
    final InetSocketAddress target;
    final long dueUs;
    final long serial;

    Parcel(byte[] bytes, InetSocketAddress target, long dueUs, long serial) {
      this.bytes = bytes;
      this.target = target;
      this.dueUs = dueUs;
      this.serial = serial;
    }
  }

  private final Injector injector;
  private final Spare.Source source;
  private final Map<InetSocketAddress, Link> links = new HashMap<>();
  private final Map<InetSocketAddress, Parcel> overtaken = new HashMap<>();
  private final NavigableSet<Parcel> parcels =
      new TreeSet<>(
          Comparator.comparingLong((Parcel parcel) -> parcel.dueUs)
              .thenComparingLong(parcel -> parcel.serial));
  private @Nullable Spare spare;
  private long serial;
  private boolean closed;

  public DatagramDetour(Injector injector, Spare.Source source) {
    this.injector = injector;
    this.source = source;
  }

  /** Returns the fault that hits the host's bytes, if any does. */
  public synchronized @Nullable Fault decide(
      InetSocketAddress target, Party peer, int channel, long address, int length) {
    if (links.size() >= MAX_LINKS) {
      links.clear();
    }
    Link link = injector.link(links.get(target), peer, channel);
    links.put(target, link);
    long nowUs = injector.node.getAsLong();
    if (!link.picksMessages(nowUs) && link.cutBy(nowUs) == null) {
      return null;
    }
    byte[] bytes = new byte[length];
    Memory.copy(address, bytes, 0, length);
    Fault fault = link.decide(new Datagram(bytes), nowUs);
    if (fault != null && fault.action() == FaultAction.REORDER && overtaken.containsKey(target)) {
      link.takeBack(fault);
      return null;
    }
    return fault;
  }

  /** Takes a datagram as it would have gone out. The host's bytes start after its stamp. */
  public void apply(Fault fault, byte[] wire, int stampBytes, InetSocketAddress target) {
    if (fault.action() == FaultAction.CRASH) {
      injector.crash();
    } else if (!fault.displaces(true)) {
      if (fault.action() == FaultAction.CORRUPT) {
        wire[stampBytes + (int) fault.detail()] ^= 1;
      }
      queue(fault, wire, target);
    }
  }

  /** A datagram has gone to a target, so one that waited to be overtaken follows it. */
  public synchronized void passed(InetSocketAddress target) {
    Parcel waiting = overtaken.get(target);
    if (waiting != null) {
      send(waiting);
      advance(injector.node.getAsLong(), false);
    }
  }

  /** The host has closed the socket. Delayed datagrams keep it open until their time. */
  public synchronized void closed() {
    closed = true;
    List.copyOf(overtaken.keySet()).forEach(this::passed);
  }

  @Override
  public synchronized long advance(long nowUs, boolean exiting) {
    while (!parcels.isEmpty()
        && (exiting || parcels.first().dueUs <= nowUs || injector.courier.isFull())) {
      send(parcels.first());
    }
    if (parcels.isEmpty() && spare != null) {
      spare.close();
      spare = null;
    }
    return parcels.isEmpty() ? Courier.DONE : parcels.first().dueUs;
  }

  @Override
  public boolean delaysExit() {
    return true;
  }

  @Override
  public synchronized void releasePort() {
    advance(injector.node.getAsLong(), closed);
  }

  private synchronized void queue(Fault fault, byte[] wire, InetSocketAddress target) {
    long nowUs = injector.node.getAsLong();
    boolean waits = fault.action() == FaultAction.DELAY || fault.action() == FaultAction.REORDER;
    try {
      spare = spare != null ? spare : source.duplicate();
    } catch (IOException e) {
      Log.warnOnce("spare", "a datagram that a fault held back is lost: " + e.getMessage());
      return;
    }
    for (int copies = fault.action() == FaultAction.DUPLICATE ? 2 : 1; copies > 0; copies--) {
      Parcel parcel = new Parcel(wire, target, nowUs + (waits ? fault.detail() : 0), serial++);
      parcels.add(parcel);
      injector.courier.heldBytes.addAndGet(wire.length + Courier.PARCEL_BYTES);
      if (fault.action() == FaultAction.REORDER) {
        overtaken.put(target, parcel);
      }
    }
    if (advance(nowUs, false) != Courier.DONE) {
      injector.courier.watch(this);
    }
    if (!waits) {
      passed(target);
    }
  }

  private void send(Parcel parcel) {
    parcels.remove(parcel);
    overtaken.remove(parcel.target, parcel);
    injector.courier.heldBytes.addAndGet(-parcel.bytes.length - Courier.PARCEL_BYTES);
    try {
      requireNonNull(spare).send(parcel.bytes, parcel.target);
    } catch (IOException e) {
      Log.debug("a datagram that a fault held back was refused: " + e);
    }
  }
}

package dev.overhear.internal.checker.order;

import dev.overhear.internal.checker.relay.Parcel;
import dev.overhear.internal.checker.trace.Mark;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The other checkers whose traces a sequencer merges with its own agents' reports. */
public final class Relays implements Serializable {
  final Crossings crossings = new Crossings();

  /** How many events each of their nodes has had, of which only some may have been passed on. */
  final Map<String, Long> events = new HashMap<>();

  /** The queues of nodes that have since started under another checker. */
  final List<NodeQueue> formerQueues = new ArrayList<>();

  // How far the recording goes that an earlier sequencer has left.
  long recordedClock = Parcel.START;
  long recordedUs = Mark.BEGINNING;

  private final Sequencer sequencer;
  private final Map<String, Relay> relays = new TreeMap<>();

  Relays(Sequencer sequencer) {
    this.sequencer = sequencer;
  }

  public void accept(Parcel parcel) {
    relays
        .computeIfAbsent(parcel.source(), source -> new Relay(sequencer, recordedClock, recordedUs))
        .accept(parcel);
  }

  public Map<String, Long> events() {
    return Map.copyOf(events);
  }

  public boolean isEmpty() {
    return relays.isEmpty();
  }

  Stream<Relay> live() {
    return relays.values().stream().filter(relay -> relay.state == Feed.State.LIVE);
  }

  /**
   * At the end of a trace, which would otherwise stop short at them, with nothing to show for it.
   */
  public void setAsideThoseBefore(long timeUs) {
    live().filter(relay -> relay.timeUs < timeUs).toList().forEach(Relay::setAside);
  }

  public void setAside(String source) {
    Optional.ofNullable(relays.get(source)).ifPresent(Relay::setAside);
  }

  void setAsideTheSilent(long nowUs) {
    for (Relay relay : relays.values()) {
      relay.heardUs = relay.heardUs == Mark.BEGINNING ? nowUs : relay.heardUs;
      if (nowUs - relay.heardUs > Relay.PATIENCE_US) {
        relay.setAside();
      }
    }
  }

  /** This checker's own downtime is not held against the others. */
  void waitAfresh() {
    relays.values().forEach(relay -> relay.heardUs = Mark.BEGINNING);
  }
}

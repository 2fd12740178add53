package dev.overhear.internal.checker.hub;

import dev.overhear.internal.checker.order.IntakeWriter;
import dev.overhear.internal.checker.relay.Parcel;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.protocol.message.Kin;
import dev.overhear.internal.protocol.message.Outgoing;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** Acts on the messages of child checkers. */
final class Children {
  private static final long QUIET_US = 1_500_000;
  private static final long RETURN_US = 15_000_000;
  private static final int MAX_CHILDREN = 1_000;

  private final class Child implements Relative {
    final String name;
    Member link;
    long floorUs = Long.MIN_VALUE;
    boolean ended;
    boolean setAside;

    Child(String name, Member link) {
      this.name = name;
      this.link = link;
    }

    @Override
    public boolean tell(Kin message) {
      boolean reachable = link.quietUs <= QUIET_US;
      if (reachable) {
        sender.accept(link, message);
      }
      return reachable;
    }
  }

  private final Surroundings surroundings;
  private final IntakeWriter intake;
  private final long epochUs;
  private final BiConsumer<Member, Outgoing> sender;
  private final Map<String, Child> children = new LinkedHashMap<>();
  private long returningUntilUs = Long.MIN_VALUE;

  Children(
      Surroundings surroundings,
      IntakeWriter intake,
      long epochUs,
      BiConsumer<Member, Outgoing> sender) {
    this.surroundings = surroundings;
    this.intake = intake;
    this.epochUs = epochUs;
    this.sender = sender;
  }

  /**
   * False for a while after a restart of this checker, when some of its children may have yet to
   * find it.
   */
  boolean areAllBack(long nowUs) {
    return nowUs > returningUntilUs;
  }

  /** Those that have not ended. */
  List<Relative> relatives() {
    return children.values().stream()
        .filter(child -> !child.ended)
        .map(Relative.class::cast)
        .toList();
  }

  void handle(Member link, Kin message, Agreements agreements, long nowUs) {
    Child child = children.get(link.child);
    if (message instanceof Kin.Enrol enrol) {
      enrol(link, enrol, nowUs);
    } else if (child == null) {
      throw new IllegalArgumentException("a checker has not said who it is");
    } else if (!child.link.equals(link)) {
      surroundings.notice(
          "two running checkers are named "
              + child.name
              + ", and the earlier one is ignored; give each its own --name");
    } else if (message instanceof Kin.Delivery delivery) {
      deliver(child, delivery.parcel());
    } else if (message instanceof Kin.Verdicts verdicts) {
      surroundings.tree().reported(child.name, verdicts);
    } else {
      agreements.heard(child, message, nowUs);
    }
  }

  /** The run is ending, so those that have been quiet for this long are not waited for. */
  void setAsideTheQuiet(long quietUs) {
    for (Child child : children.values()) {
      if (!child.setAside && child.link.quietUs > quietUs) {
        child.setAside = true;
        intake.setAside(child.name);
      }
    }
  }

  private void enrol(Member link, Kin.Enrol enrol, long nowUs) {
    String name = enrol.name();
    if (name.equals(surroundings.tree().name())) {
      surroundings.notice(
          "a child has this checker's own name, and is refused; is --parent this checker itself?");
      return;
    } else if (children.size() >= MAX_CHILDREN && !children.containsKey(name)) {
      surroundings.notice(
          "checkers are refused, since there have been "
              + Words.count(MAX_CHILDREN, "name")
              + "; give restarted ones their old --name");
      return;
    }
    if (enrol.returning() && children.isEmpty()) {
      returningUntilUs = nowUs + RETURN_US;
    }
    Child child = children.computeIfAbsent(name, key -> new Child(name, link));
    child.link = link;
    child.ended = false;
    link.child = name;
    sender.accept(
        link,
        new Kin.Enrolled(
            epochUs, child.floorUs, List.copyOf(surroundings.tree().enrol(enrol).words())));
  }

  private void deliver(Child child, ByteBuffer encoded) {
    byte[] bytes = new byte[encoded.remaining()];
    encoded.duplicate().get(bytes);
    try {
      Parcel.Span span = Parcel.decode(bytes).span();
      child.floorUs = Math.max(child.floorUs, span.floorUs());
      child.ended = span.ended();
      child.setAside = false;
    } catch (InputException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
    intake.parcel(encoded);
  }
}

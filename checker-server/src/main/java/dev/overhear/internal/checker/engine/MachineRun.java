package dev.overhear.internal.checker.engine;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.engine.world.Hole;
import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.engine.world.PropertyRun;
import dev.overhear.internal.checker.engine.world.Timer;
import dev.overhear.internal.checker.engine.world.Unknown;
import dev.overhear.internal.checker.engine.world.View;
import dev.overhear.internal.checker.engine.world.World;
import dev.overhear.internal.checker.text.PluginFault;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.verdict.Ledger;
import dev.overhear.internal.checker.verdict.Violation;
import dev.overhear.property.Event;
import dev.overhear.property.Machine;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Runs a plugin's state machine, one instance for each key. */
final class MachineRun<S> implements PropertyRun {
  private static final int INSTANCE_BYTES = 2_000;
  private static final int SHOWN_EVENTS = 4;

  private final Machine<S> machine;
  private final World world;
  private final Ledger ledger;
  private final Map<Object, Instance> instances = new LinkedHashMap<>();
  private final Map<Object, List<TraceEvent>> early = new HashMap<>();
  private long earlyCount;
  private boolean broken;

  MachineRun(Machine<S> machine, World world, Ledger ledger) {
    this.machine = machine;
    this.world = world;
    this.ledger = ledger;
  }

  @Override
  public void accept(Occurrence occurrence) {
    TraceEvent event = occurrence.event();
    if (event.undecoded() == null) {
      guarded(() -> deliver(event));
    }
  }

  @Override
  public void finish() {
    guarded(
        () -> {
          // An event that still waits shows that the time of its key's timers has come.
          while (!early.isEmpty()) {
            requireNonNull(instances.get(early.keySet().iterator().next())).ringNext();
          }
        });
    guarded(() -> List.copyOf(instances.values()).forEach(Instance::end));
    if (ledger.checks() == 0) {
      ledger.unexercised(
          "the machine gave no event a key; " + world.census().nearest(Event.Kind.SENT, ""));
    }
    weighHoles(ledger);
  }

  @Override
  public void weighHoles(Ledger into) {
    for (Hole hole : world.holes().all()) {
      if (hole.isTail()) {
        into.note(hole.unknown().reason());
      } else {
        into.doubt(hole.unknown().reason());
      }
    }
  }

  @Override
  public long bytes() {
    return (long) INSTANCE_BYTES * (instances.size() + earlyCount);
  }

  @Override
  public void clear() {
    instances.values().forEach(Instance::cancelAll);
    instances.clear();
    early.clear();
  }

  private void deliver(TraceEvent event) {
    Object key = machine.key(event);
    if (key == null) {
      return;
    }
    ledger.checked();
    early.computeIfAbsent(key, any -> new ArrayList<>()).add(event);
    earlyCount++;
    stepThrough(key);
  }

  /**
   * Gives a key the events that wait for it, except those whose time lies past one of its timers.
   * Clock order is not time order, so an event that is in time may still follow them.
   */
  private void stepThrough(Object key) {
    List<TraceEvent> waiting = early.getOrDefault(key, List.of());
    for (int i = 0; i < waiting.size(); i++) {
      Instance instance = instances.computeIfAbsent(key, Instance::new);
      if (!instance.isDueBefore(waiting.get(i).time())) {
        earlyCount--;
        instance.step(waiting.remove(i));
        i = -1;
      }
    }
    if (waiting.isEmpty()) {
      early.remove(key);
    }
  }

  // After an exception the machine's states cannot be trusted, so it gets no more events.
  private void guarded(Runnable work) {
    try {
      if (!broken) {
        work.run();
      }
    } catch (Throwable e) {
      broken = true;
      ledger.failed(PluginFault.describe("the machine", e));
      instances.values().forEach(Instance::cancelAll);
    }
  }

  private final class Instance implements Machine.Step {
    private final Object key;
    private final Map<String, Alarm> alarms = new LinkedHashMap<>();
    private final Deque<TraceEvent> recent = new ArrayDeque<>();
    private S state = machine.start();
    private long nowUs;
    private boolean inTimer;

    /** Why this step may be wrong, apart from holes. */
    private @Nullable String unsure;

    Instance(Object key) {
      this.key = key;
    }

    @Override
    public Object key() {
      return key;
    }

    @Override
    public void setTimer(String name, Duration after) {
      cancelTimer(name);
      Alarm alarm = new Alarm(name);
      alarms.put(name, alarm);
      world.timers().set(alarm, View.plus(nowUs, TimeUnit.MICROSECONDS.convert(after)));
    }

    @Override
    public void cancelTimer(String name) {
      Alarm alarm = alarms.remove(name);
      if (alarm != null) {
        world.timers().cancel(alarm);
      }
    }

    @Override
    public void violated(String message) {
      View view =
          new View()
              .moveOn(
                  View.OPEN,
                  inTimer ? nowUs : View.OPEN,
                  inTimer ? View.Moment.DEADLINE : View.Moment.PLAIN);
      Unknown hidden = world.holes().hiding(null, node -> true, hole -> true, view, 0);
      String doubt = hidden != null ? hidden.reason() : unsure;
      if (doubt == null) {
        provenViolated(message);
      } else {
        ledger.doubt(doubt + ", so this is not proven: " + message);
      }
    }

    @Override
    public void provenViolated(String message) {
      Map<String, @Nullable Object> witness = Map.of("key", reportable(key));
      ledger.violated(
          witness,
          () -> {
            List<TraceEvent> events = List.copyOf(recent);
            View moment = new View().moveOn(View.OPEN, nowUs, View.Moment.PLAIN);
            return new Violation(
                witness,
                message,
                events,
                List.of(),
                inTimer ? nowUs : null,
                false,
                world.faults().leadingTo(moment, witness, events));
          });
    }

    void step(TraceEvent event) {
      nowUs = event.time();
      inTimer = false;
      recent.add(event);
      if (recent.size() > SHOWN_EVENTS) {
        recent.remove();
      }
      moveTo(machine.onEvent(state, event, this));
    }

    boolean isDueBefore(long timeUs) {
      return alarms.values().stream().anyMatch(alarm -> alarm.deadlineUs() < timeUs);
    }

    void ringNext() {
      requireNonNull(earliest(alarms.values())).ring();
    }

    void end() {
      if (world.isComplete()) {
        // Only those that are set now, since a timer may set itself again for ever.
        List<Alarm> left = new ArrayList<>(alarms.values());
        for (Alarm next = earliest(left); next != null; next = earliest(left)) {
          next.ring();
          left.retainAll(alarms.values());
        }
      } else {
        unsure = "the trace ends before every node has stopped";
        if (!alarms.isEmpty()) {
          ledger.doubt("a timer's deadline lies past the end of the trace");
        }
      }
      if (instances.get(key) == this) {
        machine.onEnd(state, this);
      }
    }

    void cancelAll() {
      List.copyOf(alarms.keySet()).forEach(this::cancelTimer);
    }

    private @Nullable Alarm earliest(Collection<Alarm> among) {
      return among.stream().min(Comparator.comparingLong(Alarm::deadlineUs)).orElse(null);
    }

    private void moveTo(@Nullable S next) {
      if (next == null) {
        cancelAll();
        instances.remove(key);
      } else {
        state = next;
      }
    }

    private final class Alarm extends Timer {
      private final String name;

      Alarm(String name) {
        this.name = name;
      }

      @Override
      protected void expire() {
        guarded(this::ring);
      }

      void ring() {
        cancelTimer(name);
        nowUs = deadlineUs();
        inTimer = true;
        moveTo(machine.onTimer(state, name, Instance.this));
        stepThrough(key);
      }
    }
  }

  /** A key as a value that a report can hold. */
  private static Object reportable(@Nullable Object key) {
    if (key instanceof List<?> parts) {
      return parts.stream().map(MachineRun::reportable).toList();
    }
    return key instanceof Number || key instanceof Boolean ? key : String.valueOf(key);
  }
}

package dev.overhear.internal.benchmark.workload;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * A poller and its pollees, with many rounds in flight and twelve planted faults: three for each
 * property of the benchmark's spec. A round has six events for each pollee.
 */
public final class Polling {
  private static final int FAULTS = 12;
  private static final List<String> PROPERTIES = List.of("S1", "S2", "L1", "L2");

  /** The kinds of event, by their names in the CSV. */
  public enum Step {
    SQ("question"),
    RQ("question"),
    SR("reply"),
    RR("reply"),
    SO("outcome"),
    RO("outcome");

    public final String type;

    Step(String type) {
      this.type = type;
    }

    public boolean isSend() {
      return this == SQ || this == SR || this == SO;
    }

    public boolean isAtPoller() {
      return this == SQ || this == RR || this == SO;
    }
  }

  /** Takes the events in a causal order. */
  public interface Sink {
    /** Returns the event's time. */
    long accept(Step step, int round, int pollee, int value);
  }

  private record Move(Step step, int pollee, int value) {}

  private static final class Round {
    final int id;
    final Deque<Move> moves = new ArrayDeque<>();
    boolean slow;
    long dueUs;

    Round(int id) {
      this.id = id;
    }
  }

  private final int rounds;
  private final int pollees;
  private final int inFlight;
  private final long lateUs;
  private final Random random = new Random(1);
  private final Map<Integer, String> faults = new TreeMap<>();

  /** The late replies of L1 come after the given time. */
  public Polling(int rounds, int pollees, int inFlight, long lateUs) {
    this.rounds = rounds;
    this.pollees = pollees;
    this.inFlight = inFlight;
    this.lateUs = lateUs;
    // In the first half, so that every planted deadline passes within the run.
    random
        .ints(0, rounds / 2)
        .distinct()
        .limit(FAULTS)
        .forEach(round -> faults.put(round, PROPERTIES.get(faults.size() % PROPERTIES.size())));
  }

  /** Each planted fault, as its property and its round. */
  public Set<String> planted() {
    return faults.entrySet().stream()
        .map(fault -> fault.getValue() + " " + fault.getKey())
        .collect(Collectors.toSet());
  }

  public void play(Sink sink) {
    List<Round> live = new ArrayList<>();
    Deque<Round> held = new ArrayDeque<>();
    long nowUs = 0;
    for (int begun = 0; begun < rounds || !live.isEmpty() || !held.isEmpty(); ) {
      if (!held.isEmpty()
          && (held.element().dueUs <= nowUs || (live.isEmpty() && begun == rounds))) {
        live.add(held.remove());
      } else if (live.size() < inFlight && begun < rounds) {
        live.add(plan(begun++));
      } else {
        Collections.swap(live, random.nextInt(live.size()), live.size() - 1);
        Round round = live.get(live.size() - 1);
        Move move = round.moves.remove();
        nowUs = sink.accept(move.step(), round.id, move.pollee(), move.value());
        boolean pauses = round.slow && move.step() == Step.SQ && move.pollee() == pollees - 1;
        if (pauses) {
          round.dueUs = nowUs + lateUs;
          held.add(round);
        }
        if (pauses || round.moves.isEmpty()) {
          live.remove(live.size() - 1);
        }
      }
    }
  }

  private Round plan(int id) {
    String fault = faults.getOrDefault(id, "");
    int victim = id % pollees;
    int outcome = random.nextInt(pollees + 1);
    Round round = new Round(id);
    round.slow = fault.equals("L1");
    for (Step step : Step.values()) {
      for (int pollee = 0; pollee < pollees; pollee++) {
        boolean hit =
            pollee == victim
                && (step == Step.RR ? fault.equals("S1") : step == Step.RO && fault.equals("L2"));
        int wrong = pollee == victim && step == Step.RO && fault.equals("S2") ? 1 : 0;
        if (!hit) {
          round.moves.add(
              new Move(step, pollee, step.type.equals("outcome") ? outcome + wrong : pollee % 2));
        }
      }
    }
    if (fault.equals("S1")) {
      round.moves.add(new Move(Step.RR, victim, victim % 2));
    }
    return round;
  }
}

package dev.overhear.internal.checker.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** Writes random properties over the events of {@link RandomTraces}. */
final class RandomSpecs {
  /** The variables in scope, by what they hold. A mixed one may hold a number or a string. */
  private record Names(
      List<String> nodes, List<String> numbers, List<String> mixed, List<String> events) {
    Names copy() {
      return new Names(
          new ArrayList<>(nodes),
          new ArrayList<>(numbers),
          new ArrayList<>(mixed),
          new ArrayList<>(events));
    }
  }

  private final Random random;
  private int lastName;

  RandomSpecs(Random random) {
    this.random = random;
  }

  String triggered() {
    Names names = new Names(List.of(), List.of(), List.of(), List.of()).copy();
    String trigger = events(names);
    String where = chance(4) ? " where " + comparison(names, true) : "";
    String more = chance(5) ? ", " + events(names) : "";
    return "safety P"
        + keep()
        + ": each "
        + trigger
        + more
        + where
        + " has "
        + formula(names, 3, true);
  }

  /** A trigger whose values repeat, and something that is asked of a role. */
  String overARole() {
    StringJoiner wanted = new StringJoiner(pick(" or ", " or ", " and "));
    for (int left = 1 + random.nextInt(2); left > 0; left--) {
      wanted.add(
          "(some "
              + pick("m", "m", "_", "n")
              + pick(" sent ", " received ", " did ")
              + pick("_(k)", "_()", "x()")
              + pick("", "", " where k > 0")
              + ")");
    }
    return "safety P"
        + pick("", " keep " + duration())
        + ": each n "
        + pick("sent", "did")
        + " _(k) has "
        + pick("each", "some")
        + " m in left has "
        + wanted;
  }

  String triggerless() {
    Names none = new Names(List.of(), List.of(), List.of(), List.of());
    return switch (random.nextInt(5)) {
      case 0 -> "liveness P: within " + duration() + " " + quantified(none, 2, false);
      case 1 -> "liveness P: finally " + quantified(none, 2, false);
      case 2 -> "reachable P" + keep() + ": " + quantified(none, 2, false);
      case 3 -> "safety P" + keep() + ": no " + matches(none.copy(), true, 0);
      default -> "safety P" + keep() + ": false or " + quantified(none, 2, false);
    };
  }

  private String formula(Names names, int depth, boolean mayWait) {
    int choice = random.nextInt(depth == 0 ? 2 : 12);
    String formula =
        switch (choice) {
          case 0 -> comparison(names, true);
          case 1 -> pick("some ", "no ") + matches(names.copy(), true, 0);
          case 2 ->
              formula(names, depth - 1, mayWait)
                  + pick(" and ", " or ", " implies ")
                  + formula(names, depth - 1, mayWait);
          case 3 -> "not " + formula(names, depth - 1, mayWait);
          case 4 -> aggregate(names) + pick(" > ", " <= ", " == ", " + 1 >= ") + number(names);
          case 5, 6, 7 ->
              mayWait
                  ? pick("within " + duration(), "within " + duration(), "finally")
                      + " "
                      + formula(names, depth - 1, false)
                  : quantified(names, depth - 1, false);
          default -> quantified(names, depth - 1, mayWait);
        };
    return "(" + formula + ")";
  }

  private String quantified(Names outer, int depth, boolean mayWait) {
    Names names = outer.copy();
    String head =
        chance(4)
            ? "last " + events(names) + where(names, true, depth)
            : pick("each ", "some ") + matches(names, true, depth);
    return head + " has " + formula(names, depth, mayWait);
  }

  private String aggregate(Names outer) {
    Names names = outer.copy();
    String matches = matches(names, false, 0);
    List<String> countable =
        Stream.of(names.nodes(), names.mixed(), names.events(), List.of(number(names)))
            .flatMap(List::stream)
            .toList();
    return chance(2)
        ? "count(" + pick(countable) + ": " + matches + ")"
        : pick("sum(", "min(", "max(") + number(names) + ": " + matches + ")";
  }

  private String matches(Names names, boolean mayFail, int depth) {
    return clause(names) + (chance(5) ? ", " + clause(names) : "") + where(names, mayFail, depth);
  }

  private String where(Names names, boolean mayFail, int depth) {
    if (depth > 0 && chance(8)) {
      return " where " + formula(names, 0, false);
    }
    return chance(2)
        ? ""
        : " where "
            + comparison(names, mayFail)
            + (chance(3) ? " and " + comparison(names, mayFail) : "");
  }

  private String clause(Names names) {
    return switch (random.nextInt(8)) {
      case 0 -> variable(names.nodes(), "n") + " in " + pick("left", "right");
      case 1 -> variable(names.numbers(), "k") + " in [0, 2]";
      default -> events(names);
    };
  }

  private String events(Names names) {
    String node = chance(6) ? pick("_", "\"a\"") : variable(names.nodes(), "n");
    String name = chance(2) ? " as " + fresh(names.events(), "e") : "";
    if (chance(12)) {
      return node + pick(" started", " stopped") + name;
    }
    StringJoiner fields = new StringJoiner(", ", "(", ")");
    if (!chance(3)) {
      fields.add(
          "k: " + (chance(6) ? number(names) + pick("", " + 1") : variable(names.numbers(), "k")));
    }
    if (chance(3)) {
      fields.add("v: " + variable(names.mixed(), "v"));
    }
    String kind = pick("sent", "received", "did");
    String peer =
        kind.equals("did") || chance(2)
            ? ""
            : (kind.equals("sent") ? " to " : " from ") + variable(names.nodes(), "n");
    return node + " " + kind + " " + pick("x", "y", "_") + fields + peer + name;
  }

  /** Unless it may fail, it is never unknown. */
  private String comparison(Names names, boolean mayFail) {
    String order = pick(" < ", " <= ", " > ", " >= ", " == ", " != ");
    int choice = random.nextInt(8);
    if (choice <= 1 && !names.events().isEmpty()) {
      return pick(names.events())
          + pick(" before ", " before ", " concurrent ", " != ")
          + pick(names.events());
    } else if (choice == 2 && !names.events().isEmpty()) {
      return pick(names.events()) + ".time" + order + pick(names.events()) + ".time";
    } else if (choice == 3 && !names.nodes().isEmpty()) {
      return chance(2)
          ? "running(" + pick(names.nodes()) + ")"
          : pick(names.nodes()) + pick(" == ", " != ") + pick(names.nodes());
    } else if (choice == 4 && !names.mixed().isEmpty()) {
      return pick(names.mixed())
          + (mayFail ? order : " == ")
          + pick(pick(names.mixed()), number(names));
    }
    return number(names)
        + pick("", "", "", " >> 1", mayFail ? " / " + number(names) : "")
        + order
        + number(names);
  }

  private String number(Names names) {
    return names.numbers().isEmpty() || chance(5) ? "" + random.nextInt(3) : pick(names.numbers());
  }

  private String variable(List<String> known, String prefix) {
    return !known.isEmpty() && chance(2) ? pick(known) : fresh(known, prefix);
  }

  private String fresh(List<String> known, String prefix) {
    known.add(prefix + ++lastName);
    return prefix + lastName;
  }

  private String keep() {
    return chance(3) ? " keep " + duration() : "";
  }

  private String duration() {
    return random.nextInt(1 << (1 + random.nextInt(6))) + "ms";
  }

  private boolean chance(int oneIn) {
    return random.nextInt(oneIn) == 0;
  }

  private String pick(String... options) {
    return pick(List.of(options));
  }

  private String pick(List<String> options) {
    return options.get(random.nextInt(options.size()));
  }
}

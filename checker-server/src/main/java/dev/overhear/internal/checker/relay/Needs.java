package dev.overhear.internal.checker.relay;

import dev.overhear.internal.checker.engine.form.Forms;
import dev.overhear.internal.checker.engine.form.Resolver;
import dev.overhear.internal.checker.engine.form.Triggered;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.property.Event;
import dev.overhear.property.internal.Definition;
import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Source;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Which events some properties can speak of.
 *
 * @param words {@link #EVERYTHING}, {@link #CAUSALITY}, or a kind and a type with a space between
 */
public record Needs(Set<String> words) {
  private static final String EVERYTHING = "everything";
  private static final String CAUSALITY = "causality";

  public static final Needs ALL = new Needs(Set.of(EVERYTHING));

  public static Needs of(List<Definition> properties) {
    Set<String> words = new TreeSet<>();
    for (Definition property : properties) {
      if (!(property instanceof Definition.OfFormula stated) || isJudgedAtEveryEvent(stated)) {
        return ALL;
      } else if (Forms.usesCausality(stated.formula())) {
        words.add(CAUSALITY);
      }
      Forms.sources(stated.formula())
          .forEach(
              source -> {
                if (source instanceof Source.Events clause) {
                  words.add(wordFor(clause.kind(), clause.type()));
                }
              });
    }
    return new Needs(words);
  }

  /** Whether every message is needed at least as a link. */
  public boolean causality() {
    return words.contains(CAUSALITY);
  }

  public boolean wants(Event.Kind kind, @Nullable String type) {
    return words.contains(EVERYTHING)
        || words.contains(wordFor(kind, type))
        || words.contains(wordFor(kind, Expr.WILDCARD));
  }

  public boolean covers(Needs other) {
    return words.contains(EVERYTHING) || words.containsAll(other.words);
  }

  /** A window moves on with every event, and so may make a formula with no trigger false. */
  private static boolean isJudgedAtEveryEvent(Definition.OfFormula property) {
    Expr formula = Resolver.resolve(property);
    return property.keepUs() != Definition.KEEP_ALL
        && (property.kind() == Definition.Kind.REACHABLE
            || Forms.conjuncts(formula).stream()
                .anyMatch(
                    part ->
                        Triggered.of(part).isEmpty()
                            && Triggered.refuting(Forms.negate(part)).isEmpty()));
  }

  private static String wordFor(Event.Kind kind, @Nullable String type) {
    return TraceEvent.wordFor(kind) + " " + type;
  }
}

package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.config.TapConfig;
import dev.overhear.internal.checker.engine.form.Forms;
import dev.overhear.internal.protocol.message.Framing;
import dev.overhear.property.Event;
import dev.overhear.property.internal.Definition;
import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which events the properties can speak of, so that agents need not send the content of others. */
final class Interests {
  private static final Set<Event.Kind> MESSAGES = Set.of(Event.Kind.SENT, Event.Kind.RECEIVED);

  private final List<Source.Events> clauses = new ArrayList<>();
  private boolean inEverything;

  void add(Definition property) {
    if (property instanceof Definition.OfFormula formula) {
      Forms.sources(formula.formula())
          .filter(Source.Events.class::isInstance)
          .map(Source.Events.class::cast)
          .forEach(clauses::add);
    } else {
      inEverything = true;
    }
  }

  /** With no clause at all, the user is looking around, and nothing is left out. */
  Config narrow(Config config) {
    if (inEverything || clauses.isEmpty() || config.report() == Config.Reporting.ALL) {
      return config;
    }
    return new Config(
        config.piggyback(),
        config.contentLimit(),
        config.channels().stream().map(this::narrow).toList(),
        config.peers(),
        config.taps().stream().filter(tap -> wants(tap) || mayShadow(tap, config)).toList(),
        config.redact(),
        config.report(),
        config.faults());
  }

  /** Whether a config that was narrowed for other properties still has all that these need. */
  boolean isServedBy(Config inForce, Config whole) {
    Config needed = narrow(whole);
    return inForce.taps().containsAll(needed.taps())
        && IntStream.range(0, whole.channels().size())
            .allMatch(
                i ->
                    needed
                        .channels()
                        .get(i)
                        .omitted()
                        .containsAll(inForce.channels().get(i).omitted()));
  }

  private Config.Channel narrow(Config.Channel channel) {
    Set<Event.Kind> unused =
        MESSAGES.stream()
            .filter(
                kind ->
                    clauses.stream()
                        .noneMatch(
                            clause -> clause.kind() == kind && mayBeOn(clause, channel.name())))
            .collect(Collectors.toSet());
    // A response takes fields from its request.
    boolean together =
        Stream.of(channel.toServer(), channel.fromServer())
            .map(Config.Reading::framing)
            .anyMatch(
                Set.<Framing>of(Framing.Plain.GUESSED, Framing.Plain.HTTP, Framing.Plain.RESP)
                    ::contains);
    return new Config.Channel(
        channel.name(),
        channel.ports(),
        channel.tls(),
        channel.toServer(),
        channel.fromServer(),
        together && !unused.equals(MESSAGES) ? Set.of() : unused);
  }

  /** The first Netty tap that matches an object applies, so none may be taken from among them. */
  private boolean mayShadow(TapConfig tap, Config config) {
    return tap.tap().isInPipeline()
        && config.taps().stream()
            .anyMatch(other -> other.tap().carrier() == tap.tap().carrier() && wants(other));
  }

  private boolean wants(TapConfig tap) {
    return clauses.stream()
        .anyMatch(
            clause ->
                clause.kind() == tap.kind()
                    && mayBeOn(clause, null)
                    && (tap.type() == null
                        || clause.type().equals(Expr.WILDCARD)
                        || clause.type().equals(tap.type())));
  }

  private static boolean mayBeOn(Source.Events clause, @Nullable String channel) {
    return clause.parts().stream()
        .noneMatch(
            part ->
                part.place() == Source.Place.CHANNEL
                    && part.pattern() instanceof Expr.Literal name
                    && !Objects.equals(name.value(), channel));
  }
}

package dev.overhear.internal.checker.spec;

import dev.overhear.internal.checker.engine.form.Forms;
import dev.overhear.internal.checker.text.Spelling;
import dev.overhear.property.Event;
import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Source;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Translates the clauses of a query, and notes the variables that they bind. */
final class ClauseTranslator {
  private final Translator translator;

  ClauseTranslator(Translator translator) {
    this.translator = translator;
  }

  Source translate(SpecParser.ClauseContext syntax, Place place) {
    Source source =
        syntax instanceof SpecParser.InClauseContext in
            ? range(in, place)
            : events((SpecParser.EventClauseContext) syntax, place);
    translator.bound.addAll(Forms.variables(source));
    return source;
  }

  private Source range(SpecParser.InClauseContext syntax, Place place) {
    if (!(translator.name(syntax.variable(), place) instanceof Expr.Variable variable)) {
      throw place.error(
          syntax, "a clause needs a variable before 'in'; to test a value, put this after 'where'");
    }
    String role = roleIn(syntax.expr(), place);
    return role != null
        ? new Source.Role(variable.name(), role)
        : new Source.Items(variable.name(), translator.translate(syntax.expr(), place));
  }

  /** A name that is not a bound variable, a parameter or a list is a role. */
  private @Nullable String roleIn(SpecParser.ExprContext range, Place place) {
    String first = range.getStart().getText();
    if (place.argument(first, Place.Sort.ROLE) != null) {
      return place.nameOf(range, Place.Sort.ROLE);
    }
    boolean words = range.getText().matches("[\\p{L}_$][\\p{L}\\p{N}\\p{M}_$-]*");
    if (words
        && !SpecFile.isConstantName(range.getText())
        && !place.arguments().containsKey(first)
        && !translator.bound.contains(first + place.suffix())) {
      return range.getText();
    }
    return translator.translate(range, place) instanceof Expr.Literal literal
            && literal.value() instanceof String role
        ? role
        : null;
  }

  private Source events(SpecParser.EventClauseContext syntax, Place place) {
    Expr node = node(syntax.node(), place);
    Source.Events events;
    if (syntax.message() != null) {
      events = message(node, syntax.message(), place);
    } else if (syntax.lifecycle() != null) {
      events =
          withFields(
              Source.Events.of(node, kindOf(syntax.lifecycle().kind.getText()), Expr.WILDCARD),
              syntax.lifecycle().fields(),
              place);
    } else {
      events =
          withFields(
              passedEvent(node, syntax.NAME().getText(), syntax, place), syntax.fields(), place);
    }
    Set<String> seen = new HashSet<>();
    for (SpecParser.SuffixContext suffix : syntax.suffix()) {
      if (!seen.add(suffix.op.getText())) {
        throw place.error(suffix, "'" + suffix.op.getText() + "' is given twice in this clause");
      }
      events = withSuffix(events, suffix, place);
    }
    return events;
  }

  private Source.Events passedEvent(
      Expr node, String name, SpecParser.EventClauseContext syntax, Place place) {
    Place.Argument argument = place.argument(name, Place.Sort.EVENT);
    if (argument == null) {
      List<String> verbs = List.of("sent", "received", "did", "started", "stopped", "fault");
      throw place
          .file()
          .source
          .error(
              syntax.NAME().getSymbol(),
              "'"
                  + name
                  + "' is no verb; "
                  + Spelling.nearest(name, verbs)
                      .map(verb -> "did you mean '" + verb + "'?")
                      .orElse("write 'sent', 'received' or 'did' before the type"));
    }
    while (argument.syntax().message() == null) {
      Place.Argument passedOn =
          argument.place().argument(argument.syntax().getText(), Place.Sort.EVENT);
      if (passedOn == null) {
        throw argument
            .place()
            .error(
                argument.syntax(),
                "expected an event, such as 'sent "
                    + argument.syntax().getText()
                    + "' or 'did "
                    + argument.syntax().getText()
                    + "'");
      }
      argument = passedOn;
    }
    return message(node, argument.syntax().message(), argument.place());
  }

  private Source.Events message(Expr node, SpecParser.MessageContext syntax, Place place) {
    String type =
        place.nameOf(syntax.type() != null ? syntax.type() : syntax.bare(), Place.Sort.TYPE);
    return withFields(
        Source.Events.of(node, kindOf(syntax.kind.getText()), type), syntax.fields(), place);
  }

  private Source.Events withFields(
      Source.Events events, SpecParser.@Nullable FieldsContext fields, Place place) {
    Source.Events result = events;
    for (SpecParser.FieldContext field :
        fields == null ? List.<SpecParser.FieldContext>of() : fields.field()) {
      StringBuilder path = new StringBuilder();
      for (int i = 0; i < field.getChildCount() && !field.getChild(i).getText().equals(":"); i++) {
        path.append(
            field.getChild(i) instanceof SpecParser.LabelContext label
                ? place.nameOf(label, Place.Sort.FIELD)
                : field.getChild(i).getText());
      }
      if (field.expr() != null || !field.getText().equals(Expr.WILDCARD)) {
        Expr pattern =
            field.expr() != null
                ? translator.translate(field.expr(), place)
                : translator.name(field.label(field.label().size() - 1), place);
        result = result.with(new Source.Part(Source.Place.FIELD, path.toString(), pattern));
      }
    }
    return result;
  }

  private Source.Events withSuffix(
      Source.Events events, SpecParser.SuffixContext suffix, Place place) {
    String word = suffix.op.getText();
    if (word.equals("on")) {
      String channel = place.nameOf(suffix.label(), Place.Sort.CHANNEL);
      return channel.equals(Expr.WILDCARD)
          ? events
          : events.with(Source.Place.CHANNEL, new Expr.Literal(channel));
    }
    Expr value = node(suffix.node(), place);
    if (word.equals("as") && !(value instanceof Expr.Variable)) {
      throw place.error(suffix.node(), "'as' needs a variable, to name the event");
    } else if (events.kind() == (word.equals("to") ? Event.Kind.RECEIVED : Event.Kind.SENT)
        && !word.equals("as")) {
      throw place.error(
          suffix,
          "a message is sent 'to' a node and received 'from' one; did you mean '"
              + (word.equals("to") ? "from" : "to")
              + "'?");
    }
    return events.with(word.equals("as") ? Source.Place.EVENT : Source.Place.PEER, value);
  }

  private Expr node(SpecParser.NodeContext node, Place place) {
    return node.STRING() != null
        ? new Expr.Literal(Literals.string(node.getStart(), place.file().source))
        : translator.name(node, place);
  }

  private static Event.Kind kindOf(String word) {
    return Event.Kind.valueOf(word.toUpperCase(Locale.ROOT));
  }
}

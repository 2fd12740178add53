package dev.overhear.internal.checker.spec;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.engine.form.FormException;
import dev.overhear.internal.checker.engine.form.Resolver;
import dev.overhear.internal.checker.engine.value.Operations;
import dev.overhear.internal.checker.text.Durations;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.text.Spelling;
import dev.overhear.internal.checker.text.Words;
import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Operator;
import dev.overhear.property.internal.Source;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.antlr.v4.runtime.ParserRuleContext;
import org.jspecify.annotations.Nullable;

/**
 * Translates the syntax of one property into the internal form, expanding constants and
 * definitions.
 */
final class Translator {
  private static final Map<String, Operator> OPERATORS =
      Stream.of(Operator.values())
          .collect(Collectors.toMap(Operator::symbol, operator -> operator));
  private static final List<String> AGGREGATES = List.of("count", "sum", "min", "max");
  private static final List<String> FUNCTIONS = List.of("size", "running");

  private record Origin(ParserRuleContext syntax, Place place) {}

  /** The variables that are bound at the point that is being translated. */
  final Set<String> bound = new HashSet<>();

  private final IdentityHashMap<Expr, Origin> origins = new IdentityHashMap<>();
  private final Set<Expr> durations = Collections.newSetFromMap(new IdentityHashMap<>());
  private final ClauseTranslator clauses = new ClauseTranslator(this);
  private int depth;
  private int size;

  /** The error for a part of the result that has no meaning, at the syntax that it came from. */
  InputException locate(FormException problem, SpecParser.ExprContext whole, Place place) {
    Origin origin = origins.getOrDefault(problem.culprit(), new Origin(whole, place));
    return origin.place().error(origin.syntax(), String.valueOf(problem.getMessage()));
  }

  Expr translate(SpecParser.ExprContext syntax, Place place) {
    if (++depth > Resolver.MAX_DEPTH) {
      throw place.error(syntax, Resolver.TOO_DEEP);
    } else if (++size > Resolver.MAX_SIZE) {
      throw place.error(syntax, Resolver.TOO_LARGE);
    }
    Expr expr = new Visitor(place).visit(syntax);
    origins.putIfAbsent(expr, new Origin(syntax, place));
    depth--;
    return expr;
  }

  /** A variable, a constant, a parameter, or a definition that has none. */
  Expr name(ParserRuleContext syntax, Place place) {
    String name = syntax.getText();
    Place.Argument argument = place.arguments().get(name);
    Expr expr;
    if (argument != null
        && argument.sort() == Place.Sort.VALUE
        && argument.syntax().expr() != null) {
      return translate(argument.syntax().expr(), argument.place());
    } else if (argument != null && argument.sort() == Place.Sort.FIELD) {
      // The witness then shows the caller's name for the field.
      expr =
          new Expr.Variable(
              place.nameOf(syntax, Place.Sort.FIELD).replace(Expr.UNIQUE_SUFFIX, '_')
                  + place.suffix()
                  + name);
    } else if (argument != null) {
      throw argument
          .place()
          .error(argument.syntax(), "'" + name + "' is used as a value, which this is not");
    } else if (SpecFile.isConstantName(name)) {
      return expand(name, List.of(), syntax, place);
    } else {
      expr = new Expr.Variable(name.equals(Expr.WILDCARD) ? name : name + place.suffix());
    }
    origins.put(expr, new Origin(syntax, place));
    return expr;
  }

  long micros(SpecParser.DurationContext syntax, Place place) {
    if (syntax.DURATION() != null) {
      return Literals.micros(syntax.getStart(), place.file().source);
    }
    Expr expr = syntax.expr() != null ? translate(syntax.expr(), place) : name(syntax, place);
    if (expr instanceof Expr.Literal literal
        && literal.value() instanceof Number micros
        && durations.contains(expr)
        && micros.doubleValue() >= 0) {
      return micros instanceof Long exact ? exact : Math.round(micros.doubleValue());
    }
    Place.Argument passed = place.arguments().get(syntax.getText());
    String complaint =
        "expected a constant duration: a number with a unit ("
            + Durations.UNITS
            + "), such as 100ms";
    throw passed == null
        ? place.error(syntax, complaint)
        : passed.place().error(passed.syntax(), complaint);
  }

  private Expr expand(
      String name, List<SpecParser.ArgumentContext> arguments, ParserRuleContext use, Place place) {
    SpecFile.Declaration declaration = place.file().find(name);
    if (declaration == null) {
      throw place.error(use, undefined(name, place));
    } else if (place.isInside(declaration)) {
      throw place.error(use, "'" + name + "' is defined in terms of itself");
    } else if (arguments.size() != declaration.parameters().size()) {
      String parameters =
          declaration.parameters().stream()
              .map(parameter -> parameter.variable().getText())
              .collect(Collectors.joining(", "));
      throw place.error(
          use,
          name
              + "("
              + parameters
              + ") takes "
              + Words.count(declaration.parameters().size(), "argument")
              + ", not "
              + arguments.size());
    }
    Map<String, Place.Argument> passed = new HashMap<>();
    for (int i = 0; i < arguments.size(); i++) {
      SpecParser.ParameterContext parameter = declaration.parameters().get(i);
      if (passed.put(
              parameter.variable().getText(),
              new Place.Argument(sortOf(parameter, declaration), arguments.get(i), place))
          != null) {
        throw declaration
            .file()
            .source
            .error(parameter, "two parameters have this name; rename one");
      }
    }
    return translate(
        declaration.body(),
        new Place(declaration.file(), passed, "" + Expr.UNIQUE_SUFFIX + size, declaration, place));
  }

  private static Place.Sort sortOf(
      SpecParser.ParameterContext parameter, SpecFile.Declaration declaration) {
    List<String> sorts =
        Stream.of(Place.Sort.values()).map(sort -> sort.name().toLowerCase(Locale.ROOT)).toList();
    String sort = parameter.sort == null ? "value" : parameter.sort.getText();
    if (!sorts.contains(sort)) {
      throw declaration
          .file()
          .source
          .error(
              parameter, "unknown kind of parameter '" + sort + "'; " + Spelling.hint(sort, sorts));
    }
    return Place.Sort.valueOf(sort.toUpperCase(Locale.ROOT));
  }

  private static String undefined(String name, Place place) {
    boolean constant = SpecFile.isConstantName(name);
    List<String> known =
        Stream.of(place.file().visible().keySet(), AGGREGATES, FUNCTIONS)
            .flatMap(Collection::stream)
            .toList();
    String remedy =
        constant
            ? "add 'const " + name + " = ...', or write \"" + name + "\" for a string"
            : "add 'define " + name + "(...): ...', or an import such as 'import library'";
    return (constant ? "the constant '" : "'")
        + name
        + "' is not defined; "
        + Spelling.nearest(name, known).map(near -> "did you mean '" + near + "'?").orElse(remedy);
  }

  /** Applies an operator, at once if both operands are numbers, so that bounds can be computed. */
  private Expr fold(Operator operator, Expr left, Expr right) {
    if (left instanceof Expr.Literal a
        && right instanceof Expr.Literal b
        && a.value() instanceof Number x
        && b.value() instanceof Number y
        && !operator.isLogical()
        && Operations.apply(operator, x, y) instanceof Number result) {
      Expr folded = new Expr.Literal(result);
      if (operator == Operator.DIVIDE
          ? durations.contains(left) && !durations.contains(right)
          : durations.contains(left) || durations.contains(right)) {
        durations.add(folded);
      }
      return folded;
    }
    return Expr.apply(operator, left, right);
  }

  private final class Visitor extends SpecBaseVisitor<Expr> {
    private final Place place;

    Visitor(Place place) {
      this.place = place;
    }

    @Override
    public Expr visitLiteral(SpecParser.LiteralContext syntax) {
      Expr literal = new Expr.Literal(Literals.value(syntax.value, "", place.file().source));
      if (syntax.DURATION() != null) {
        durations.add(literal);
      }
      return literal;
    }

    @Override
    public Expr visitName(SpecParser.NameContext syntax) {
      String name = syntax.getText();
      SpecFile.Declaration declaration = place.file().find(name);
      boolean shadowed =
          bound.contains(name + place.suffix())
              || place.arguments().containsKey(name)
              || syntax.getParent() instanceof SpecParser.FieldContext;
      return declaration != null && declaration.parameters().isEmpty() && !shadowed
          ? expand(name, List.of(), syntax, place)
          : name(syntax, place);
    }

    @Override
    public Expr visitGroup(SpecParser.GroupContext syntax) {
      return of(syntax.expr());
    }

    @Override
    public Expr visitListOf(SpecParser.ListOfContext syntax) {
      return new Expr.Apply(Operator.LIST, syntax.expr().stream().map(this::of).toList());
    }

    @Override
    public Expr visitMember(SpecParser.MemberContext syntax) {
      Expr member = new Expr.Literal(syntax.word().getText());
      origins.put(member, new Origin(syntax.word(), place));
      return Expr.apply(Operator.GET, of(syntax.expr()), member);
    }

    @Override
    public Expr visitIndex(SpecParser.IndexContext syntax) {
      return Expr.apply(Operator.GET, of(syntax.expr(0)), of(syntax.expr(1)));
    }

    @Override
    public Expr visitPrefix(SpecParser.PrefixContext syntax) {
      String symbol = syntax.op.getText();
      if (symbol.equals("-")
          && syntax.expr() instanceof SpecParser.LiteralContext number
          && number.INTEGER() != null
          && !Literals.isHex(number.value)) {
        return new Expr.Literal(Literals.value(number.value, symbol, place.file().source));
      }
      Expr operand = of(syntax.expr());
      if (symbol.equals("not")) {
        return Expr.apply(Operator.NOT, operand);
      }
      return symbol.equals("-")
          ? fold(Operator.MINUS, new Expr.Literal(0L), operand)
          : fold(Operator.BIT_XOR, operand, new Expr.Literal(-1L));
    }

    @Override
    public Expr visitInfix(SpecParser.InfixContext syntax) {
      Expr left = of(syntax.expr(0));
      Expr right = of(syntax.expr(1));
      Operator operator = OPERATORS.get(syntax.op.getText());
      return operator == null
          ? Expr.apply(Operator.OR, Expr.apply(Operator.NOT, left), right)
          : fold(operator, left, right);
    }

    @Override
    public Expr visitComparison(SpecParser.ComparisonContext syntax) {
      if (syntax.expr(0) instanceof SpecParser.ComparisonContext) {
        throw place.file().source.error(syntax.op, "comparisons do not chain; join two with 'and'");
      }
      Expr comparison =
          Expr.apply(
              requireNonNull(OPERATORS.get(syntax.op.getText())),
              of(syntax.expr(0)),
              of(syntax.expr(1)));
      return syntax.negated == null ? comparison : Expr.apply(Operator.NOT, comparison);
    }

    @Override
    public Expr visitQuantified(SpecParser.QuantifiedContext syntax) {
      String word = syntax.quantifier.getText();
      List<SpecParser.ClauseContext> written = syntax.matches().clause();
      if (word.equals("last")
          && (written.size() > 1 || written.get(0) instanceof SpecParser.InClauseContext)) {
        throw place.error(written.get(written.size() - 1), "'last' takes one clause, over events");
      }
      return word.equals("no")
          ? Expr.apply(Operator.NOT, query("some", syntax.matches(), null))
          : query(word, syntax.matches(), syntax.expr());
    }

    @Override
    public Expr visitWithin(SpecParser.WithinContext syntax) {
      return new Expr.Within(micros(syntax.duration(), place), of(syntax.expr()));
    }

    @Override
    public Expr visitFinally(SpecParser.FinallyContext syntax) {
      return new Expr.Finally(of(syntax.expr()));
    }

    @Override
    public Expr visitCall(SpecParser.CallContext syntax) {
      String name = syntax.NAME().getText();
      SpecParser.ExprContext only =
          syntax.argument().size() == 1 ? syntax.argument(0).expr() : null;
      if (AGGREGATES.contains(name) && only != null && syntax.matches() != null) {
        return query(name, syntax.matches(), only);
      } else if (syntax.matches() != null && !AGGREGATES.contains(name)) {
        throw place.error(
            syntax, "'" + name + "' is no aggregate; " + Spelling.hint(name, AGGREGATES));
      } else if (AGGREGATES.contains(name)) {
        throw place.error(
            syntax, "write " + name + "(VALUE: CLAUSES), as in " + name + "(n: p sent vote(n))");
      } else if (FUNCTIONS.contains(name) && only == null) {
        throw place.error(syntax, "'" + name + "' takes one value");
      }
      return only != null && FUNCTIONS.contains(name)
          ? Expr.apply(requireNonNull(OPERATORS.get(name)), of(only))
          : expand(name, syntax.argument(), syntax, place);
    }

    private Expr query(
        String word, SpecParser.MatchesContext matches, SpecParser.@Nullable ExprContext body) {
      Set<String> outer = Set.copyOf(bound);
      List<Source> sources =
          matches.clause().stream().map(clause -> clauses.translate(clause, place)).toList();
      Expr where = matches.expr() == null ? Expr.TRUE : of(matches.expr());
      Expr query =
          new Expr.Query(
              Expr.Quantifier.valueOf(word.toUpperCase(Locale.ROOT)),
              sources,
              where,
              body == null ? Expr.TRUE : of(body));
      bound.retainAll(outer);
      return query;
    }

    private Expr of(SpecParser.ExprContext syntax) {
      return translate(syntax, place);
    }
  }
}

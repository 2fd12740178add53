package dev.overhear.internal.checker.spec;

import dev.overhear.internal.checker.text.InputException;
import java.util.Locale;
import java.util.Map;
import org.antlr.v4.runtime.ParserRuleContext;
import org.jspecify.annotations.Nullable;

/**
 * Where some syntax is being translated: in a property, or in one use of a constant or definition.
 *
 * @param suffix keeps the variables of this use apart from all others
 * @param caller the place of that use, or null in a property
 */
record Place(
    SpecFile file,
    Map<String, Argument> arguments,
    String suffix,
    SpecFile.@Nullable Declaration inside,
    @Nullable Place caller) {
  /** What a parameter stands for. */
  enum Sort {
    VALUE,
    EVENT,
    TYPE,
    FIELD,
    ROLE,
    CHANNEL
  }

  /**
   * An argument is translated where it is used, with the names of the place where it was written.
   */
  record Argument(Sort sort, SpecParser.ArgumentContext syntax, Place place) {}

  static Place in(SpecFile file) {
    return new Place(file, Map.of(), "", null, null);
  }

  InputException error(ParserRuleContext at, String complaint) {
    return file.source.error(at, complaint);
  }

  @Nullable Argument argument(String name, Sort sort) {
    Argument argument = arguments.get(name);
    return argument != null && argument.sort() == sort ? argument : null;
  }

  boolean isInside(SpecFile.Declaration declaration) {
    return declaration.equals(inside) || (caller != null && caller.isInside(declaration));
  }

  /** The name of a type, field, role or channel, as written here or as passed in. */
  String nameOf(ParserRuleContext syntax, Sort sort) {
    String text = syntax.getText();
    Argument argument = argument(text, sort);
    if (argument != null) {
      return argument.place().nameOf(argument.syntax(), sort);
    }
    if (syntax.getStart().getType() == SpecLexer.STRING
        && syntax.getStart().equals(syntax.getStop())) {
      return Literals.string(syntax.getStart(), file.source);
    }
    SpecFile.Declaration constant =
        SpecFile.isConstantName(text) && sort != Sort.FIELD ? file.find(text) : null;
    if (constant != null && constant.body() instanceof SpecParser.LiteralContext) {
      return in(constant.file()).nameOf(constant.body(), sort);
    }
    if (!text.matches("[\\p{L}\\p{N}\\p{M}_$.\\[\\]-]+")) {
      throw error(
          syntax,
          "expected the name of a "
              + sort.name().toLowerCase(Locale.ROOT)
              + ", in quotes if it is unusual");
    }
    return text;
  }
}

package dev.overhear.internal.checker.spec;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** One parsed spec: its constants and definitions, and the files that it imports. */
final class SpecFile {
  /** A constant or a definition, with the file whose names its body sees. */
  record Declaration(
      SpecFile file,
      Token name,
      List<SpecParser.ParameterContext> parameters,
      SpecParser.ExprContext body) {}

  final SpecSource source;
  final SpecParser.FileContext tree;
  final List<SpecFile> imports = new ArrayList<>();

  private final Map<String, Declaration> declarations = new LinkedHashMap<>();

  SpecFile(SpecSource source) {
    this.source = source;
    tree = Parsing.parse(source);
    for (SpecParser.ConstItemContext constant :
        tree.getRuleContexts(SpecParser.ConstItemContext.class)) {
      declare(new Declaration(this, constant.NAME().getSymbol(), List.of(), constant.expr()), true);
    }
    for (SpecParser.DefineItemContext definition :
        tree.getRuleContexts(SpecParser.DefineItemContext.class)) {
      declare(
          new Declaration(
              this, definition.NAME().getSymbol(), definition.parameter(), definition.expr()),
          false);
    }
  }

  static boolean isConstantName(String name) {
    return name.codePoints().anyMatch(Character::isUpperCase)
        && name.codePoints().noneMatch(Character::isLowerCase);
  }

  /**
   * All that is visible here. The file's own names win, so that an import may grow without breaking
   * it.
   */
  Map<String, Declaration> visible() {
    Map<String, Declaration> visible = new LinkedHashMap<>(declarations);
    Set<SpecFile> seen = new HashSet<>();
    for (Queue<SpecFile> next = new ArrayDeque<>(imports); !next.isEmpty(); ) {
      SpecFile file = next.remove();
      if (seen.add(file)) {
        file.declarations.forEach(visible::putIfAbsent);
        next.addAll(file.imports);
      }
    }
    return visible;
  }

  @Nullable Declaration find(String name) {
    Declaration own = declarations.get(name);
    return own != null || imports.isEmpty() ? own : visible().get(name);
  }

  private void declare(Declaration declaration, boolean constant) {
    String name = declaration.name().getText();
    if (isConstantName(name) != constant) {
      throw source.error(
          declaration.name(),
          constant
              ? "a constant's name is UPPER_CASE: write " + name.toUpperCase(Locale.ROOT)
              : "UPPER_CASE names are for constants; use 'const', or lower case");
    }
    Declaration earlier = declarations.putIfAbsent(name, declaration);
    if (earlier != null) {
      throw source.error(
          declaration.name(),
          "'" + name + "' is already defined on line " + earlier.name().getLine() + "; rename one");
    }
  }
}

package dev.overhear.internal.checker.spec;

import dev.overhear.internal.checker.text.Durations;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.text.Spelling;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.antlr.v4.runtime.Token;

/** Words a syntax error, with the likely fix. */
final class SyntaxHints {
  private static final int LOOK_BACK = 3;
  private static final int MAX_ALTERNATIVES = 6;
  private static final List<String> ITEMS =
      List.of("safety", "liveness", "reachable", "keep", "const", "define", "import");
  private static final List<String> KEYWORDS =
      IntStream.rangeClosed(1, SpecLexer.VOCABULARY.getMaxTokenType())
          .mapToObj(SpecLexer.VOCABULARY::getLiteralName)
          .filter(name -> name != null && Character.isLetter(name.charAt(1)))
          .map(name -> name.replace("'", ""))
          .toList();

  /** What other languages write, and what this one does. */
  private static final Map<String, String> FOREIGN =
      Map.ofEntries(
          Map.entry("&&", "and"),
          Map.entry("||", "or"),
          Map.entry("!", "not"),
          Map.entry("=>", "implies"),
          Map.entry("->", "implies"),
          Map.entry("//", "#"),
          Map.entry("/*", "#"),
          Map.entry("=", "=="),
          Map.entry("===", "=="),
          Map.entry("<>", "!="),
          Map.entry("'", "\""),
          Map.entry("\u201c", "\""),
          Map.entry("\u2018", "\""),
          Map.entry("every", "each"),
          Map.entry("all", "each"),
          Map.entry("forall", "each"),
          Map.entry("exists", "some"),
          Map.entry("any", "some"),
          Map.entry("eventually", "within"),
          Map.entry("send", "sent"),
          Map.entry("sends", "sent"));

  private final SpecSource source;
  private final List<Token> tokens;
  private final int index;
  private final Token found;

  /** The index is that of the first token that cannot be parsed. */
  SyntaxHints(SpecSource source, List<Token> tokens, int index) {
    this.source = source;
    this.tokens = tokens;
    this.index = index;
    found = tokens.get(index);
  }

  /** Takes the names of the tokens that could have come, where they are known. */
  InputException error(Set<String> expected) {
    return badValue().or(this::misspelling).orElseGet(() -> unexpected(expected));
  }

  private Optional<InputException> badValue() {
    String text = found.getText();
    String before = index == 0 ? "" : tokens.get(index - 1).getText();
    boolean number = found.getType() == SpecLexer.INTEGER || found.getType() == SpecLexer.DECIMAL;
    String complaint = null;
    if (found.getType() == SpecLexer.BAD_NUMBER) {
      complaint = "'" + text + "' has an unknown unit; a duration ends in " + Durations.UNITS;
    } else if (number && (before.equals("within") || before.equals("keep"))) {
      complaint =
          "a duration needs a unit ("
              + Durations.UNITS
              + ") with no space before it, as in "
              + text
              + "ms";
    } else if (before.equals("within")) {
      complaint = "'within' needs a duration first, as in 'within 100ms'";
    } else if (text.equals("\"")) {
      complaint = "this string has no closing quote on its line";
    }
    return Optional.ofNullable(complaint).map(known -> source.error(found, known));
  }

  // A misspelt keyword passes for a name, so parsing fails a token or two after it.
  private Optional<InputException> misspelling() {
    for (int at = index; at >= Math.max(0, index - LOOK_BACK); at--) {
      Token token = tokens.get(at);
      String text = token.getText();
      boolean name = token.getType() == SpecLexer.NAME;
      Optional<String> meant =
          Optional.ofNullable(FOREIGN.get(text))
              .or(
                  () ->
                      Spelling.nearest(text, KEYWORDS)
                          .filter(keyword -> name && text.length() > 2));
      if (meant.isPresent() && (name ? at == index || !isUsedElsewhere(at) : at == index)) {
        return Optional.of(
            source.error(token, "unexpected '" + text + "'; did you mean '" + meant.get() + "'?"));
      }
    }
    return Optional.empty();
  }

  /** Whether a name looks like a type, a field or a variable in its own right. */
  private boolean isUsedElsewhere(int at) {
    return at > 0
        && List.of("sent", "received", "did", "(", ",", ".", "as", "in", "to", "from")
            .contains(tokens.get(at - 1).getText())
        && !(at + 1 < index && tokens.get(at + 1).getType() == SpecLexer.NAME);
  }

  private InputException unexpected(Set<String> expected) {
    String wanted = describe(expected);
    if (found.getType() == Token.EOF && index > 0) {
      Token last = tokens.get(index - 1);
      return source.error(
          last.getLine(),
          last.getCharPositionInLine() + last.getStopIndex() - last.getStartIndex() + 1,
          "the file ends too soon" + wanted);
    }
    return source.error(found, "unexpected '" + found.getText() + "'" + wanted);
  }

  private String describe(Set<String> expected) {
    if (expected.contains("EOF")) {
      return "; expected an operator such as 'and', or a new item: " + String.join(", ", ITEMS);
    } else if (expected.contains("'each'") && expected.contains("INTEGER")) {
      return "; expected a formula or a value";
    } else if (expected.contains("NAME") && expected.size() > MAX_ALTERNATIVES) {
      return "; expected a name"
          + (KEYWORDS.contains(found.getText()) ? " other than this keyword" : "");
    } else if (expected.isEmpty() || expected.size() > MAX_ALTERNATIVES) {
      return "; a clause reads like 'p sent reply(id) to r' or 'r in pollee', and 'each' and 'last'"
          + " need 'has'";
    }
    return "; expected "
        + expected.stream()
            .map(name -> name.toLowerCase(Locale.ROOT))
            .collect(Collectors.joining(" or "));
  }
}

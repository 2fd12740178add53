package dev.overhear.internal.checker.spec;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.engine.form.Resolver;
import dev.overhear.internal.checker.text.Words;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.NoViableAltException;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;

/**
 * Parses one spec. What is too large or too deep is refused from its tokens alone, before any
 * parsing.
 */
final class Parsing {
  static final int MAX_BRACKETS = 64;
  static final int MAX_QUANTIFIERS = 100;
  static final int MAX_TOKENS = 5_000;

  private static final int MAX_RECURSION = 2 * Resolver.MAX_DEPTH;
  private static final Set<String> ITEM_STARTS =
      Set.of("safety", "liveness", "reachable", "const", "define", "import");
  private static final Set<String> QUANTIFIERS =
      Set.of("each", "some", "no", "last", "within", "finally");

  private Parsing() {}

  static SpecParser.FileContext parse(SpecSource source) {
    CommonTokenStream tokens =
        new CommonTokenStream(new SpecLexer(CharStreams.fromString(source.text())));
    tokens.fill();
    checkLimits(source, tokens.getTokens());
    try {
      return parse(source, tokens, PredictionMode.SLL);
    } catch (ParseCancellationException quickModeFailed) {
      // The quick mode gives each 'has' to the nearest 'some', which is not always the right one.
      try {
        return parse(source, tokens, PredictionMode.LL);
      } catch (ParseCancellationException e) {
        RecognitionException problem = (RecognitionException) e.getCause();
        throw new SyntaxHints(
                source,
                tokens.getTokens(),
                requireNonNull(problem).getOffendingToken().getTokenIndex())
            .error(
                problem instanceof NoViableAltException choice
                        && choice.getStartToken() != problem.getOffendingToken()
                    ? Set.of()
                    : expected(problem));
      }
    }
  }

  private static SpecParser.FileContext parse(
      SpecSource source, CommonTokenStream tokens, PredictionMode mode) {
    tokens.seek(0);
    SpecParser parser =
        new SpecParser(tokens) {
          @Override
          public void enterRecursionRule(
              ParserRuleContext context, int state, int rule, int precedence) {
            if (_precedenceStack.size() > MAX_RECURSION) {
              throw source.error(getCurrentToken(), Resolver.TOO_DEEP);
            }
            super.enterRecursionRule(context, state, rule, precedence);
          }
        };
    parser.removeErrorListeners();
    parser.setErrorHandler(new BailErrorStrategy());
    parser.getInterpreter().setPredictionMode(mode);
    return parser.file();
  }

  private static Set<String> expected(RecognitionException problem) {
    return problem.getExpectedTokens().toList().stream()
        .map(SpecLexer.VOCABULARY::getDisplayName)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private static void checkLimits(SpecSource source, List<Token> tokens) {
    int brackets = 0;
    int quantifiers = 0;
    int length = 0;
    for (Token token : tokens) {
      String text = token.getText();
      if (brackets == 0 && ITEM_STARTS.contains(text)) {
        quantifiers = 0;
        length = 0;
      }
      brackets += text.equals("(") || text.equals("[") ? 1 : 0;
      brackets -= brackets > 0 && (text.equals(")") || text.equals("]")) ? 1 : 0;
      quantifiers += QUANTIFIERS.contains(text) ? 1 : 0;
      if (brackets > MAX_BRACKETS) {
        throw source.error(
            token,
            "brackets are nested deeper than the limit of "
                + MAX_BRACKETS
                + "; simplify the formula");
      } else if (quantifiers > MAX_QUANTIFIERS) {
        throw source.error(
            token,
            "this formula has more than the limit of "
                + MAX_QUANTIFIERS
                + " quantifiers; split it");
      } else if (++length > MAX_TOKENS) {
        throw source.error(
            token,
            "this formula is longer than the limit of "
                + Words.count(MAX_TOKENS, "token")
                + "; split it");
      }
    }
  }
}

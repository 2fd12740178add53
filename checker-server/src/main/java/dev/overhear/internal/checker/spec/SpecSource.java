package dev.overhear.internal.checker.spec;

import dev.overhear.internal.checker.text.InputException;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;

/** The text of one spec, and errors that point into it. */
record SpecSource(String name, String text) {
  private static final int SHOWN_BEFORE = 100;
  private static final int SHOWN_AFTER = 60;

  String place(Token token) {
    return name + ":" + token.getLine();
  }

  InputException error(ParserRuleContext at, String complaint) {
    return error(at.getStart(), complaint);
  }

  InputException error(Token at, String complaint) {
    return error(at.getLine(), at.getCharPositionInLine(), complaint);
  }

  /** Lines count from 1, and columns from 0, in code points. */
  InputException error(int line, int column, String complaint) {
    int[] characters =
        text.lines()
            .skip(line - 1L)
            .findFirst()
            .orElse("")
            .replace('\t', ' ')
            .codePoints()
            .toArray();
    int from = Math.max(0, Math.min(column, characters.length) - SHOWN_BEFORE);
    String shown =
        new String(characters, from, Math.min(characters.length, column + SHOWN_AFTER) - from);
    return new InputException(
        name
            + ":"
            + line
            + ":"
            + (column + 1)
            + ": "
            + complaint
            + "\n"
            + shown
            + "\n"
            + " ".repeat(column - from)
            + "^");
  }
}

package dev.overhear.internal.checker.report;

import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.checker.verdict.Violation;
import java.io.PrintWriter;
import java.util.List;
import java.util.stream.Collectors;

/** Prints violations as they are found, and the verdicts at the end. */
public record Terminal(PrintWriter out, boolean coloured) implements Folding.Outlet {
  @Override
  public void violated(String property, String description, Violation violation) {
    print(Wording.violation(property, description, violation), "\n");
  }

  /** Repeats alone are not worth a line: one broken promise often fails several checks. */
  @Override
  public void folded(String property, long violations, long repeats) {
    if (violations > 0) {
      print(
          List.of(
              new Wording.Line(
                  property
                      + " has "
                      + Words.count(violations, "more violation")
                      + "; --report and --violations list more of them")),
          "\n");
    }
  }

  public void summarize(Report report) {
    print(Wording.summary(report), "");
  }

  // In one write, since the observed programs may share the terminal.
  private void print(List<Wording.Line> lines, String end) {
    out.print(
        (coloured
                ? lines.stream().map(Terminal::paint).collect(Collectors.joining())
                : Wording.plain(lines))
            + end);
    out.flush();
  }

  private static String paint(Wording.Line line) {
    String colour =
        switch (line.tone()) {
          case PLAIN -> "0";
          case GOOD -> "32";
          case BAD -> "31";
          case DOUBTFUL -> "33";
          case FAULT -> "35";
        };
    return "\033[" + colour + "m" + line.text() + "\033[0m\n";
  }
}

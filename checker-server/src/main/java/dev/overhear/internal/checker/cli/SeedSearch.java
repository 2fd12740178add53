package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.checker.verdict.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import picocli.CommandLine;

/** Repeats a run under one seed after another, until a property is violated. */
record SeedSearch(long first, long last) {
  private static final Pattern FORM = Pattern.compile("(\\d{1,18})(?:\\.\\.(\\d{1,18}))?");

  static final class Converter implements CommandLine.ITypeConverter<SeedSearch> {
    @Override
    public SeedSearch convert(String text) {
      Matcher form = FORM.matcher(text);
      if (form.matches()) {
        long first = Long.parseLong(form.group(1));
        long last = form.group(2) == null ? first : Long.parseLong(form.group(2));
        if (first <= last) {
          return new SeedSearch(first, last);
        }
      }
      throw new CommandLine.TypeConversionException(
          "'" + text + "' is not a rising range of seeds, such as 1..50");
    }
  }

  /** Takes the command line's own arguments, and returns the exit code. */
  int search(List<String> arguments, LongFunction<Outcome> run) {
    int code = ExitCode.HOLDS;
    long tried = 0;
    for (long seed = first; seed <= last && !Signals.received().isDone(); seed++) {
      Outcome outcome = run.apply(seed);
      Report report = outcome.report();
      if (report.verdict() == Verdict.VIOLATED) {
        Console.terminal().summarize(report);
      }
      Console.OUT.println(
          "seed "
              + seed
              + " ("
              + ++tried
              + " of "
              + (last - first + 1)
              + "): "
              + describe(outcome));
      if (report.verdict() == Verdict.VIOLATED) {
        Console.OUT.println("To repeat it:\n  " + repeat(arguments, seed));
        return ExitCode.VIOLATED;
      }
      code = Math.max(code, outcome.exitCode());
    }
    Console.OUT.println("no violation in " + Words.count(tried, "seed"));
    return Signals.received().isDone() ? Math.max(code, ExitCode.UNDECIDED) : code;
  }

  private static String describe(Outcome outcome) {
    Report report = outcome.report();
    String open =
        report.properties().stream()
            .filter(property -> property.verdict() != Verdict.HOLDS)
            .map(property -> property.name() + " " + property.verdict().word())
            .collect(Collectors.joining(", "));
    return Words.printable(open.isEmpty() ? "holds" : open)
        + "; "
        + Words.count(report.events(), "event")
        + ", "
        + Words.count(report.faults().fired(), "fault")
        + (outcome.commandFailed() ? "; the command failed" : "");
  }

  private static String repeat(List<String> arguments, long seed) {
    List<String> words = new ArrayList<>(List.of(Installation.launcher()));
    words.addAll(arguments);
    for (int i = 1; i < words.size(); i++) {
      if (words.get(i).equals("--seeds") || words.get(i).startsWith("--seeds=")) {
        words.subList(i, i + (words.get(i).equals("--seeds") ? 2 : 1)).clear();
        words.addAll(i, List.of("--seed", String.valueOf(seed)));
        break;
      }
    }
    return words.stream()
        .map(
            word -> word.matches("[\\w./:=,@%+-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" "));
  }
}

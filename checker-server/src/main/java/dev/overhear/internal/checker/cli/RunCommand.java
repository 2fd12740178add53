package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.text.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "run",
    footerHeading = "%nExamples:%n",
    footer = {
      "  overhear run --spec my.spec -- java -jar cluster.jar",
      "  overhear run --spec my.spec --report target/overhear.xml -- mvn test",
      "  overhear run --config faults.yaml --spec my.spec --seeds 1..50 -- ./cluster.sh"
    },
    description = "Runs COMMAND with every JVM under it observed, then prints the verdicts.",
    showEndOfOptionsDelimiterInUsageHelp = true)
final class RunCommand implements Callable<Integer> {
  @CommandLine.Spec CommandLine.Model.CommandSpec spec = CommandLine.Model.CommandSpec.create();
  @Mixin CheckOptions options = new CheckOptions();
  @Mixin LiveOptions live = new LiveOptions();

  @Option(
      names = "--seeds",
      paramLabel = "FIRST..LAST",
      converter = SeedSearch.Converter.class,
      description =
          "Repeats the run under each of these fault seeds, until a property is violated.")
  @Nullable SeedSearch seeds;

  @Parameters(
      paramLabel = "COMMAND",
      arity = "1..*",
      description = "The command and its arguments.")
  List<String> command = new ArrayList<>();

  @Override
  public Integer call() {
    if (seeds == null) {
      return runOnce(true).exitCode();
    } else if (live.seed != null) {
      throw new InputException("give either --seed or --seeds, not both");
    }
    return seeds.search(
        spec.root().commandLine().getParseResult().originalArgs(),
        seed -> {
          live.seed = seed;
          return runOnce(false);
        });
  }

  private Outcome runOnce(boolean summarizing) {
    Outcome outcome =
        ObservedRun.run(
            options,
            live,
            new ProcessBuilder(command).inheritIO(),
            process -> {},
            url -> Console.ERR.println("The page is at " + url));
    if (summarizing) {
      Console.terminal().summarize(outcome.report());
    }
    if (outcome.report().nodes().isEmpty()) {
      Console.tell("no JVM under the command used a TCP or UDP socket, so nothing was observed");
    }
    return outcome;
  }
}

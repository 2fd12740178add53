package dev.overhear.internal.checker.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "run",
    description = "Runs COMMAND with every JVM under it observed, then prints the verdicts.",
    showEndOfOptionsDelimiterInUsageHelp = true)
final class RunCommand implements Callable<Integer> {
  @Mixin CheckOptions options = new CheckOptions();

  @Parameters(
      paramLabel = "COMMAND",
      arity = "1..*",
      description = "The command and its arguments.")
  List<String> command = new ArrayList<>();

  @Override
  public Integer call() {
    ObservedRun.Outcome outcome =
        ObservedRun.run(options, new ProcessBuilder(command).inheritIO(), process -> {});
    if (outcome.report().nodes().isEmpty()) {
      Console.tell("no JVM under the command used a TCP or UDP socket, so nothing was observed");
    }
    int code = ExitCode.of(outcome.report());
    return outcome.commandFailed() && code != ExitCode.VIOLATED ? ExitCode.COMMAND_FAILED : code;
  }
}

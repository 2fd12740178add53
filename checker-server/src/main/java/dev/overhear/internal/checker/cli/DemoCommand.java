package dev.overhear.internal.checker.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "demo",
    footerHeading = "%nExample:%n",
    footer = {"  overhear demo zookeeper"},
    description =
        "Runs a sample as separate JVMs under the agent: first correct, then with a seeded bug.")
final class DemoCommand implements Callable<Integer> {
  @Parameters(paramLabel = "SAMPLE", arity = "0..1", description = "Default: polling.")
  String sample = "polling";

  @Override
  public Integer call() {
    Demo demo = Demo.named(sample);
    boolean allAsExpected = true;
    for (Demo.Scene scene : demo.scenes()) {
      if (Signals.received().isDone()) {
        return ExitCode.UNDECIDED;
      }
      Console.OUT.println("== " + scene.title());
      ProcessBuilder command =
          new ProcessBuilder(scene.command())
              .directory(demo.folder().toFile())
              .redirectErrorStream(true);
      Outcome outcome =
          ObservedRun.run(
              demo.options(), new LiveOptions(), command, DemoCommand::relayOutput, url -> {});
      Console.terminal().summarize(outcome.report());
      boolean asExpected =
          !outcome.commandFailed()
              && outcome.report().properties().stream().allMatch(scene::expects);
      Console.OUT.println(asExpected ? "" : "This is NOT how that run should come out.\n");
      allAsExpected &= asExpected;
    }
    Console.OUT.println(allAsExpected ? "Each run came out as it should." : "The demo failed.");
    return allAsExpected ? 0 : 1;
  }

  /** Shows the sample's output, less each JVM's line about JAVA_TOOL_OPTIONS. */
  private static void relayOutput(Process process) {
    Thread relay =
        new Thread(
            () ->
                process
                    .inputReader(UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("Picked up "))
                    .forEach(line -> Console.OUT.println("   | " + line)));
    relay.setDaemon(true);
    relay.start();
  }
}

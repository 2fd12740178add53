package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.report.Inventory;
import dev.overhear.internal.checker.store.StoredTrace;
import dev.overhear.internal.checker.text.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "inspect",
    footerHeading = "%nExample:%n",
    footer = {"  overhear inspect run.rec"},
    description =
        "Lists the nodes, channels, types and fields of a trace: what a property can talk about.")
final class InspectCommand implements Runnable {
  @Parameters(
      paramLabel = "TRACE",
      arity = "1..*",
      description = "Recordings or JSON Lines traces of one run.")
  List<Path> traces = new ArrayList<>();

  @Override
  public void run() {
    Inventory inventory = new Inventory();
    try (StoredTrace trace = StoredTrace.read(traces)) {
      trace.warnings().forEach(Console::tell);
      trace.play(inventory, () -> false);
    }
    inventory.lines().forEach(line -> Console.OUT.println(Words.printable(line)));
  }
}

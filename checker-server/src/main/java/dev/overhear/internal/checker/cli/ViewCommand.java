package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.web.Status;
import dev.overhear.internal.checker.web.WebServer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "view",
    description =
        "Checks recordings or JSON Lines traces, and shows them on the page until it is"
            + " interrupted.",
    footerHeading = "%nExample:%n",
    footer = "  overhear view run.rec --spec my.spec")
final class ViewCommand implements Callable<Integer> {
  @Parameters(paramLabel = "TRACE", arity = "1..*", description = "The files of one run.")
  List<Path> traces = new ArrayList<>();

  @Mixin CheckOptions options = new CheckOptions();

  @Option(
      names = "--http",
      paramLabel = "HOST:PORT",
      converter = Converters.Address.class,
      description = "Where the page is served. Default: a free port on 127.0.0.1.")
  InetSocketAddress http = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

  @Override
  public Integer call() {
    Checking checking = new Checking(options, Checking.Mode.VIEWED, traces);
    AtomicReference<@Nullable Status> status = new AtomicReference<>();
    try (WebServer web = new WebServer(http, status::get)) {
      Outcome outcome = CheckCommand.check(checking, traces);
      checking.terminal.summarize(outcome.report());
      status.set(checking.statusOf(outcome.report()));
      CompletableFuture<Void> signal = Signals.received();
      Console.OUT.println("the page is at " + web.pageUrl());
      signal.join();
      return outcome.exitCode();
    }
  }
}

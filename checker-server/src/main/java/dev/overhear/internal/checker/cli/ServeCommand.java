package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.protocol.link.SharedKey;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "serve",
    footerHeading = "%nExample:%n",
    footer = {"  overhear serve --listen 0.0.0.0:7470 --spec my.spec --record run.rec"},
    description =
        "Runs the standalone checker. On SIGINT or SIGTERM it drains and prints the verdicts.")
final class ServeCommand implements Callable<Integer> {
  @Mixin CheckOptions options = new CheckOptions();
  @Mixin LiveOptions live = new LiveOptions();
  @Mixin TreeOptions tree = new TreeOptions();

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      converter = Converters.Address.class,
      description = "Where agents report, over UDP. Default: 127.0.0.1:7470.")
  InetSocketAddress listen = new InetSocketAddress(InetAddress.getLoopbackAddress(), 7470);

  @Override
  @SuppressWarnings("try") // The reloader works until it is closed.
  public Integer call() {
    Checking checking =
        new Checking(
            options, tree.passesOn() ? Checking.Mode.RELAYED : Checking.Mode.SERVED, List.of());
    Path keyFile = options.keyFile != null ? options.keyFile : SharedKey.defaultFile();
    try (LiveRun run =
        new LiveRun(
            checking,
            live,
            tree,
            KeyFiles.readOrCreate(keyFile),
            false,
            listen,
            live.httpOr(7471))) {
      run.open(true);
      CompletableFuture<Void> signal = Signals.received();
      Console.OUT.println(
          "listening on "
              + Words.address(run.checker.address())
              + " (UDP) with the key in "
              + keyFile
              + "; health at "
              + run.web.url("/health"));
      Console.OUT.println("the page is at " + run.web.pageUrl());
      try (Reloader reloader = new Reloader(checking, run.checker)) {
        CompletableFuture.anyOf(signal, checking.stop(), run.checker.crash()).join();
      }
      Outcome outcome = run.finish(0, "not seen to stop");
      checking.terminal.summarize(outcome.report());
      return outcome.exitCode();
    }
  }
}

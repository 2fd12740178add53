package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.files.InputFiles;
import dev.overhear.internal.checker.report.Terminal;
import dev.overhear.internal.checker.server.LiveChecker;
import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.protocol.link.SharedKey;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "serve",
    description =
        "Runs the standalone checker. On SIGINT or SIGTERM it drains and prints the verdicts.")
final class ServeCommand implements Callable<Integer> {
  @Mixin CheckOptions options = new CheckOptions();
  @Mixin LiveOptions live = new LiveOptions();

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      converter = Converters.Address.class,
      description = "Where agents report, over UDP. Default: 127.0.0.1:7470.")
  InetSocketAddress listen = new InetSocketAddress(InetAddress.getLoopbackAddress(), 7470);

  @Option(
      names = "--http",
      paramLabel = "HOST:PORT",
      converter = Converters.Address.class,
      description = "Where /health is served. Default: 127.0.0.1:7471.")
  InetSocketAddress http = new InetSocketAddress(InetAddress.getLoopbackAddress(), 7471);

  @Override
  public Integer call() {
    Checking checking = new Checking(options, List.of());
    Path keyFile = options.keyFile != null ? options.keyFile : SharedKey.defaultFile();
    LiveChecker.Settings settings =
        new LiveChecker.Settings(
            live.seeded(checking.config()),
            KeyFiles.readOrCreate(keyFile),
            false,
            checking::notice);
    try (LiveChecker checker = new LiveChecker(settings, checking.sink())) {
      CompletableFuture<Void> signal = Signals.received();
      InetSocketAddress udp = checker.listen(listen);
      InetSocketAddress health = checker.serveHttp(http);
      setOldRecordingAside();
      checking.start();
      checker.open();
      Console.OUT.println(
          "listening on "
              + Words.address(udp)
              + " (UDP) with the key in "
              + keyFile
              + "; health at http://"
              + Words.address(health)
              + "/health");
      CompletableFuture.anyOf(signal, checking.stop(), checker.crash()).join();
      List<String> running = checker.drain(0);
      if (!running.isEmpty()) {
        checking.note("not seen to stop: " + String.join(", ", running));
      }
      Report report = checking.finish(checker.faults());
      new Terminal(Console.OUT).summarize(report);
      return ExitCode.of(report);
    }
  }

  // A restarted service must not wipe what it recorded before.
  private void setOldRecordingAside() {
    Path file = options.recording;
    if (file == null || !Files.isRegularFile(file) || file.toFile().length() == 0) {
      return;
    }
    Path aside =
        IntStream.iterate(1, number -> number + 1)
            .mapToObj(number -> Path.of(file + "." + number))
            .filter(Files::notExists)
            .findFirst()
            .orElseThrow();
    try {
      Files.move(file, aside);
      Console.tell("moved the earlier recording to " + aside);
    } catch (IOException e) {
      throw InputFiles.failure("move", file, e);
    }
  }
}

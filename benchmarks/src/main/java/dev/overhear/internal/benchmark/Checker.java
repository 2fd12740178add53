package dev.overhear.internal.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** A standalone checker. */
final class Checker {
  final Child child;
  final Path key;
  final InetSocketAddress address;
  private final Path report;
  private final URI metrics;

  Checker(Bench bench, int core, String javaOptions, Object... options) throws IOException {
    this(bench, core, javaOptions, bench.file("key"), List.of(options));
  }

  Checker(Bench bench, int core, String javaOptions, Path key, List<Object> options)
      throws IOException {
    this.key = key;
    report = bench.file("report.json");
    child =
        bench.overhear(
            core,
            javaOptions,
            "serve",
            "--listen",
            "127.0.0.1:0",
            "--http",
            "127.0.0.1:0",
            "--key-file",
            key,
            "--report",
            report,
            options);
    String line = child.line();
    // A profiler may speak first.
    while (!line.startsWith("listening")) {
      line = child.line();
    }
    address =
        new InetSocketAddress(
            InetAddress.getLoopbackAddress(),
            Integer.parseInt(line.replaceFirst("listening on \\S+:(\\d+) .*", "$1")));
    metrics = URI.create(line.replaceFirst(".* health at ", "")).resolve("/metrics");
    // Under load it answers with its last figures, so it must have some.
    settle();
  }

  String agent() {
    return "-javaagent:"
        + Bench.ROOT.resolve("agent/target/overhear-agent.jar")
        + "=checker=127.0.0.1:"
        + address.getPort()
        + ",key-file="
        + key;
  }

  /** The sum of one metric's series. */
  double metric(String name) throws IOException {
    try (InputStream in = metrics.toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> line.matches("overhear_" + name + "[ {].*"))
          .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
          .sum();
    }
  }

  /** Waits until it has caught up, so that one round's work is not done in the next. */
  void settle() throws IOException {
    for (double before = -1, now = metric("events_total");
        now != before;
        now = metric("events_total")) {
      before = now;
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(40));
    }
  }

  Verdicts stop() throws IOException {
    child.process().toHandle().destroy();
    child.finish();
    return Verdicts.read(report);
  }
}

package dev.overhear.internal.it.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** A standalone checker on loopback. */
public final class Served {
  private final Lab lab;
  private final Checked checked;
  private final Path key;
  private final String address;
  private final String health;
  private final Object[] options;

  /** The port is 0 for a free one. */
  public Served(Lab lab, int port, Path key, Object... options) throws IOException {
    this(lab, port, key, new Checked(lab), options);
  }

  private Served(Lab lab, int port, Path key, Checked checked, Object[] options)
      throws IOException {
    this.lab = lab;
    this.key = key;
    this.checked = checked;
    this.options = options;
    checked.by(
        lab.start(
            Product.overhear(
                    "serve",
                    "--listen",
                    "127.0.0.1:" + port,
                    "--http",
                    "127.0.0.1:0",
                    "--key-file",
                    key,
                    checked.options())
                .with(options)));
    address = checked.process().awaitOut("listening on (\\S+)");
    health = checked.process().awaitOut("health at (\\S+)");
  }

  public static Served unrecorded(Lab lab, Object... options) throws IOException {
    return new Served(lab, 0, lab.file("key"), new Checked(lab).unrecorded(), options);
  }

  public String address() {
    return address;
  }

  public URI health() {
    return URI.create(health);
  }

  public Path key() {
    return key;
  }

  public Child process() {
    return checked.process();
  }

  /** The options that make an agent report here. */
  public String agentOptions(String node) {
    return "checker=" + address + ",key-file=" + key + ",node=" + node;
  }

  /** The JVM's flag for such an agent. */
  public String agent(String node) {
    return "-javaagent:" + Product.AGENT + "=" + agentOptions(node);
  }

  /** Starts another on the same port and recording. */
  public Served again() throws IOException {
    return new Served(
        lab, Integer.parseInt(address.replaceFirst(".*:", "")), key, checked, options);
  }

  /** The value of one of Prometheus's series, or -1 if there is none. */
  public double metric(String series) {
    try (InputStream in = health().resolve("/metrics").toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> line.startsWith(series + " "))
          .mapToDouble(line -> Double.parseDouble(line.substring(series.length())))
          .findFirst()
          .orElse(-1);
    } catch (IOException starting) {
      return -1;
    }
  }

  public void awaitMetric(String series, double value) {
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(() -> assertThat(metric(series)).as(series).isEqualTo(value));
  }

  public Child fault(Object... arguments) throws IOException {
    return lab.overhear("fault", List.of(arguments), "--checker", address, "--key-file", key);
  }

  public Checked stop(int exitCode) {
    checked.process().terminate();
    return checked.exits(exitCode);
  }
}

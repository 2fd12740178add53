package dev.overhear.internal.it.harness;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;

/** A standalone checker on loopback. */
public final class Served {
  private final Lab lab;
  private final Checked checked;
  private final Path key;
  private final String address;
  private final String health;

  /** The port is 0 for a free one. */
  public Served(Lab lab, int port, Path key, Object... options) throws IOException {
    this.lab = lab;
    this.key = key;
    checked = new Checked(lab);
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

  public Child fault(Object... arguments) throws IOException {
    return lab.overhear("fault", List.of(arguments), "--checker", address, "--key-file", key);
  }

  public Checked stop(int exitCode) {
    checked.process().terminate();
    return checked.exits(exitCode);
  }
}

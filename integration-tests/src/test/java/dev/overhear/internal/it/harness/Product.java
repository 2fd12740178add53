package dev.overhear.internal.it.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;

/** The packaged jars, and the JDKs that run them. */
public final class Product {
  public static final Path ROOT =
      Path.of(System.getProperty("project.root")).toAbsolutePath().normalize();
  public static final Path AGENT = ROOT.resolve("agent/target/overhear-agent.jar");
  public static final Path API = ROOT.resolve("property-api/target/overhear-property-api.jar");
  public static final Path POLLING = ROOT.resolve("samples/polling");
  public static final Path POLLING_PLUGIN =
      POLLING.resolve("properties/target/polling-properties.jar");
  public static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

  private Product() {}

  /** The command line of {@code overhear}, without the launcher's check for a stale build. */
  public static Launch overhear(Object... arguments) {
    return new Launch(
            JAVA,
            Launch.SHORT_LIVED,
            SharedClasses.OPTIONS,
            "-Doverhear.home=" + ROOT,
            "-jar",
            ROOT.resolve("checker-server/target/overhear-checker.jar"))
        .with(arguments);
  }

  /** The java command of a newer JDK. */
  public static Path secondJava() {
    String home = System.getenv("OVERHEAR_TEST_JDK");
    require(home != null, "OVERHEAR_TEST_JDK does not name a second JDK");
    return Path.of(home, "bin", "java");
  }

  /** Skips a test where something is missing, except in CI, where that fails it. */
  public static void require(boolean present, String reason) {
    assertThat(present || System.getenv("OVERHEAR_REQUIRE_ALL") == null).as(reason).isTrue();
    assumeTrue(present, reason);
  }

  public static boolean isLinux() {
    return System.getProperty("os.name").equals("Linux");
  }
}

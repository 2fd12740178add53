package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.text.InputException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine;

/** Where the product's other files are. The launcher says, in a system property. */
final class Installation implements CommandLine.IVersionProvider {
  static Path home() {
    String home = System.getProperty("overhear.home");
    if (home == null) {
      throw new InputException(
          "the system property overhear.home is not set; start this through the 'overhear'"
              + " launcher");
    }
    return Path.of(home).toAbsolutePath().normalize();
  }

  /** How the user called the launcher. */
  static String launcher() {
    return System.getProperty("overhear.launcher", "overhear");
  }

  static Path agentJar() {
    return jar("agent");
  }

  /** A module's jar, in a release archive or in a checkout. */
  static Path jar(String module) {
    String name = "overhear-" + module + ".jar";
    Path jar =
        home()
            .resolve(Files.isDirectory(home().resolve("jars")) ? "jars" : module + "/target")
            .resolve(name);
    if (!Files.isRegularFile(jar)) {
      throw new InputException(jar + " is missing; build it with 'mvn package'");
    }
    return jar;
  }

  static Path fleetJar() {
    boolean released = Files.isDirectory(home().resolve("jars"));
    Path jar = home().resolve(released ? "flink" : "flink/target").resolve("overhear-flink.jar");
    if (!Files.isRegularFile(jar)) {
      throw new InputException(
          jar
              + " is missing; "
              + (released
                  ? "unpack overhear-flink-" + version() + ".tar.gz where the main archive was"
                  : "build it with 'mvn package'"));
    }
    return jar;
  }

  static String version() {
    return Installation.class.getPackage().getImplementationVersion();
  }

  @Override
  public String[] getVersion() {
    return new String[] {"overhear " + version()};
  }
}

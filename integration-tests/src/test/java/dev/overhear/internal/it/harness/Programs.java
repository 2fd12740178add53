package dev.overhear.internal.it.harness;

import java.io.File;
import java.nio.file.Path;
import java.util.List;

/** Command lines for the programs that tests observe. They know nothing of Overhear. */
public final class Programs {
  public static final Path CLASSES = Product.ROOT.resolve("integration-tests/target/test-classes");
  public static final Path LIBRARIES = CLASSES.resolveSibling("libraries");

  private Programs() {}

  public static Launch java(Class<?> main, Object... jvmOptions) {
    return java(Product.JAVA, "current", main, jvmOptions);
  }

  /** The libraries are a folder that the build fills. */
  public static Launch java(Path java, String libraries, Class<?> main, Object... jvmOptions) {
    return new Launch(java, Launch.SHORT_LIVED, "-XX:+UseSerialGC")
        .with(jvmOptions)
        .with(
            "-cp",
            CLASSES + File.pathSeparator + LIBRARIES.resolve(libraries) + "/*",
            main.getName());
  }

  /** A sample's cluster, whose nodes get their names and roles. */
  public static Launch sample(String name, Object... arguments) {
    return new Launch(
            Product.JAVA,
            Launch.SHORT_LIVED,
            "-XX:+UseSerialGC",
            "-jar",
            Product.ROOT.resolve("samples/" + name + "/program/target/" + name + ".jar"))
        .with(Launch.SHORT_LIVED.stream().map(flag -> List.of("--jvm-option", flag)).toList())
        .with("--jvm-option", "-Doverhear.node={name}", "--jvm-option", "-Doverhear.role={role}")
        .with(arguments);
  }
}

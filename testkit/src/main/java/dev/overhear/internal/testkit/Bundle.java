package dev.overhear.internal.testkit;

import static java.util.Objects.requireNonNull;

import dev.overhear.property.Property;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import java.util.jar.JarFile;
import org.jspecify.annotations.Nullable;

/** The checker's and the agent's jars, unpacked once for each JVM. */
final class Bundle {
  private static final String FOLDER = "/META-INF/overhear/";
  private static final String API = Property.class.getPackageName() + ".";
  private static @Nullable Bundle shared;

  final Path agentJar;

  /**
   * It shares only the JDK and the property API with the test, whose Netty or Jackson may be any
   * other.
   */
  final ClassLoader loader;

  private final Path folder;

  private Bundle() throws IOException {
    folder = Files.createTempDirectory("overhear-testkit");
    folder.toFile().deleteOnExit();
    Files.createDirectory(folder.resolve("lib")).toFile().deleteOnExit();
    agentJar = unpack("overhear-agent.jar");
    Path checker = unpack("overhear-checker.jar");
    try (JarFile jar = new JarFile(checker.toFile())) {
      for (String library :
          jar.getManifest().getMainAttributes().getValue("Class-Path").split(" ", -1)) {
        unpack(library);
      }
    }
    ClassLoader api =
        new ClassLoader("overhear-api", ClassLoader.getPlatformClassLoader()) {
          @Override
          protected Class<?> findClass(String name) throws ClassNotFoundException {
            return name.startsWith(API)
                ? Property.class.getClassLoader().loadClass(name)
                : super.findClass(name);
          }
        };
    loader = new URLClassLoader("overhear-checker", new URL[] {checker.toUri().toURL()}, api);
  }

  static synchronized Bundle get() throws IOException {
    if (shared == null) {
      shared = new Bundle();
    }
    return shared;
  }

  /** A path for a file that is deleted when the JVM exits. */
  Path scratch() {
    Path file = folder.resolve(UUID.randomUUID().toString());
    file.toFile().deleteOnExit();
    return file;
  }

  private Path unpack(String name) throws IOException {
    Path file = folder.resolve(name);
    file.toFile().deleteOnExit();
    try (InputStream in =
        requireNonNull(
            Bundle.class.getResourceAsStream(FOLDER + name), "the testkit's jar lacks " + name)) {
      Files.copy(in, file);
    }
    return file;
  }
}

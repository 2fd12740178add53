package dev.overhear.internal.agent.host;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.jspecify.annotations.Nullable;

/** What this JVM can tell the checker about itself. */
public final class ProcessIdentity {
  private static final String UNKNOWN_MAIN = "java";

  private ProcessIdentity() {}

  /** The main class's simple name, however the JVM was launched. */
  public static String mainClassName() {
    return mainClassName(
        System.getProperty("sun.java.command", ""), System.getProperty("java.class.path", ""));
  }

  static String mainClassName(String command, String classPath) {
    String[] words = command.split(" ", -1);
    String name = words[0];
    // With -jar, the command starts with the jar's path, which may hold spaces.
    String jar = jarOf(command, classPath);
    if (jar != null) {
      name = mainClassOf(jar);
    } else if (name.contains("com.sun.tools.javac.launcher.") && words.length > 1) {
      name = words[1].replace(".java", "");
    }
    int start =
        Math.max(name.lastIndexOf('/'), Math.max(name.lastIndexOf('.'), name.lastIndexOf('$'))) + 1;
    return start < name.length() ? name.substring(start) : UNKNOWN_MAIN;
  }

  /** Equal for processes that share a loopback interface; empty where the system does not tell. */
  public static String network() {
    try {
      return Files.readString(Path.of("/proc/sys/kernel/random/boot_id")).strip()
          + Files.readSymbolicLink(Path.of("/proc/self/ns/net"));
    } catch (IOException e) {
      return "";
    }
  }

  /** Launchers such as Surefire's replace the class path, so the command itself is searched too. */
  private static @Nullable String jarOf(String command, String classPath) {
    int extension = (command + " ").indexOf(".jar ");
    String guess = extension < 0 ? "" : command.substring(0, extension + ".jar".length());
    for (String path : List.of(classPath, guess)) {
      if (!path.isEmpty() && (command + " ").startsWith(path + " ") && new File(path).isFile()) {
        return path;
      }
    }
    return null;
  }

  private static String mainClassOf(String jarPath) {
    try (JarFile jar = new JarFile(jarPath, false)) {
      Manifest manifest = jar.getManifest();
      String name = manifest == null ? null : manifest.getMainAttributes().getValue("Main-Class");
      return name == null ? UNKNOWN_MAIN : name.strip();
    } catch (IOException e) {
      return UNKNOWN_MAIN;
    }
  }
}

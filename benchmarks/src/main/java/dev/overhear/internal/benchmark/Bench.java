package dev.overhear.internal.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Formatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The folder and the processes of one benchmark. */
final class Bench implements AutoCloseable {
  static final Path ROOT =
      Path.of(System.getProperty("overhear.home")).toAbsolutePath().normalize();
  static final Path PEERS = ROOT.resolve("benchmarks/target/peers");
  static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();
  static final int ANY_CORE = -1;

  private final Path folder = Files.createTempDirectory("overhear-benchmark");
  private final List<Process> processes = new ArrayList<>();
  private int files;

  Bench() throws IOException {}

  Path file(String name) {
    return folder.resolve(++files + "-" + name);
  }

  Path write(String name, String content) throws IOException {
    return Files.writeString(file(name), content);
  }

  static String resource(String name) throws IOException {
    try (InputStream in = requireNonNull(Bench.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  /** Collections among the words are spread. */
  Child start(int core, Map<String, String> environment, Object... words) throws IOException {
    List<String> command =
        new ArrayList<>(
            core == ANY_CORE ? List.of() : List.of("taskset", "-c", String.valueOf(core)));
    Stream.of(words)
        .flatMap(word -> word instanceof Collection<?> several ? several.stream() : Stream.of(word))
        .map(Object::toString)
        .forEach(command::add);
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().putAll(environment);
    processes.add(builder.start());
    return new Child(processes.get(processes.size() - 1));
  }

  /** Runs one of the programs, with only the libraries whose names start so. */
  Child java(int core, List<String> options, String libraries, Class<?> main, Object... arguments)
      throws IOException {
    try (Stream<Path> jars = Files.list(ROOT.resolve("benchmarks/target/lib"))) {
      String classPath =
          Stream.concat(
                  Stream.of(ROOT.resolve("benchmarks/target/classes")),
                  jars.filter(
                      jar -> jar.getFileName().toString().matches("(" + libraries + ")-.*")))
              .map(Path::toString)
              .collect(Collectors.joining(File.pathSeparator));
      return start(
          core, Map.of(), JAVA, options, "-cp", classPath, main.getName(), List.of(arguments));
    }
  }

  /** Runs the launcher, as a user does. */
  Child overhear(int core, String javaOptions, Object... arguments) throws IOException {
    String options = javaOptions + " " + System.getenv().getOrDefault("OVERHEAR_JAVA_OPTS", "");
    return start(
        core,
        Map.of("OVERHEAR_JAVA_OPTS", options),
        Stream.concat(Stream.of(ROOT.resolve("overhear")), Stream.of(arguments)).toArray());
  }

  void signal(Child child, String name) throws IOException {
    require(child.process().isAlive(), "a process has ended early");
    start(ANY_CORE, Map.of(), "sh", "-c", "kill -" + name + " " + child.process().pid()).finish();
  }

  static void require(boolean condition, String complaint) {
    if (!condition) {
      throw new IllegalStateException(complaint);
    }
  }

  static void print(String format, Object... values) {
    System.out.println("  " + new Formatter(Locale.ROOT).format(format, values));
  }

  @Override
  public void close() throws IOException {
    for (Process process : processes) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().onExit().join();
    }
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path file : all.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}

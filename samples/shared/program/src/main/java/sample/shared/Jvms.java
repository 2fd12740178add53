package sample.shared;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.regex.Pattern;

/**
 * Starts a sample's nodes, each in a JVM of its own. Each {@code --jvm-option} goes to all of them,
 * with <code>{name}</code>, <code>{role}</code> and <code>{id}</code> filled in.
 */
public final class Jvms {
  private static final Pattern BLANK = Pattern.compile("\\{(name|role|id)}");

  private final Arguments arguments;
  private final Map<String, Process> processes = new ConcurrentSkipListMap<>();

  public Jvms(Arguments arguments) {
    this.arguments = arguments;
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> processes.values().forEach(Process::destroy)));
  }

  /** The role is the class's name in lower case. */
  public Process start(Class<?> main, String name, String... more) throws IOException {
    List<String> words =
        new ArrayList<>(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    words.addAll(arguments.words());
    words.addAll(List.of("--name", name));
    words.addAll(List.of(more));
    return launch(
        Map.of("name", name, "role", main.getSimpleName().toLowerCase(Locale.ROOT)), words);
  }

  /**
   * Takes what to fill into the options, a name at least, and the rest of a {@code java} command.
   */
  public Process launch(Map<String, String> blanks, List<String> words) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // These JVMs are many and short-lived.
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx64m"));
    for (String option : arguments.all("--jvm-option")) {
      command.add(
          BLANK.matcher(option).replaceAll(blank -> blanks.getOrDefault(blank.group(1), "")));
    }
    command.addAll(words);
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    processes.put(requireNonNull(blanks.get("name")), process);
    return process;
  }

  /** Reads the line in which a node tells its port. */
  public static String portOf(Process node) throws IOException {
    String line = node.inputReader(UTF_8).readLine();
    if (line == null) {
      throw new IOException("a node ended before it told its port");
    }
    return line.substring("port ".length());
  }

  /**
   * Introduces nodes that use a {@link Mesh} to each other, and dismisses them once all are done.
   */
  public void conduct() throws IOException {
    StringJoiner directory = new StringJoiner(" ", "", "\n");
    for (Map.Entry<String, Process> node : processes.entrySet()) {
      directory.add(node.getKey() + "=" + portOf(node.getValue()));
    }
    for (Process node : processes.values()) {
      node.getOutputStream().write(directory.toString().getBytes(UTF_8));
      node.getOutputStream().flush();
    }
    for (Process node : processes.values()) {
      node.inputReader(UTF_8)
          .lines()
          .takeWhile(line -> !line.equals(Mesh.DONE))
          .forEach(System.out::println);
    }
    for (Process node : processes.values()) {
      node.getOutputStream().close();
    }
  }

  /** Waits for all nodes, and exits with 0 if they all did. */
  public void exit() throws InterruptedException {
    boolean succeeded = true;
    for (Process process : processes.values()) {
      succeeded &= process.waitFor() == 0;
    }
    System.exit(succeeded ? 0 : 1);
  }
}

package sample.polling;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Starts one poller and its pollees, each in a JVM of its own. Each {@code --jvm-option} goes to
 * all of them, with <code>{name}</code> and <code>{role}</code> filled in.
 */
public final class Cluster {
  private final String[] arguments;
  private final Settings settings;
  private final List<Process> processes = new CopyOnWriteArrayList<>();

  private Cluster(String[] arguments) {
    this.arguments = arguments;
    settings = Settings.parse(arguments);
  }

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Cluster cluster = new Cluster(arguments);
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> cluster.processes.forEach(Process::destroy)));
    System.exit(cluster.run() ? 0 : 1);
  }

  private boolean run() throws IOException, InterruptedException {
    BufferedReader poller = start(Poller.class, "p", "0").inputReader(UTF_8);
    String greeting = poller.readLine();
    if (greeting == null) {
      return false;
    }
    for (int i = 1; i <= settings.pollees(); i++) {
      start(Pollee.class, "r" + i, greeting.substring("port ".length()));
    }
    poller.lines().forEach(System.out::println);
    boolean succeeded = true;
    for (Process process : processes) {
      succeeded &= process.waitFor() == 0;
    }
    return succeeded;
  }

  private Process start(Class<?> main, String name, String port) throws IOException {
    String role = main.getSimpleName().toLowerCase(Locale.ROOT);
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // These JVMs are many and short-lived.
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx64m"));
    settings
        .jvmOptions()
        .forEach(option -> command.add(option.replace("{name}", name).replace("{role}", role)));
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), main.getName(), "--port", port));
    command.addAll(List.of(arguments));
    command.addAll(List.of("--name", name));
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    processes.add(process);
    return process;
  }
}

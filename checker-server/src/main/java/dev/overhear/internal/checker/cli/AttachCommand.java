package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.text.InputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.bytebuddy.agent.ByteBuddyAgent;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "attach",
    footerHeading = "%nExample:%n",
    footer = {"  overhear attach 4711 checker=127.0.0.1:7470,node=zk1"},
    description =
        "Loads the agent into a running JVM. Connections that it makes or accepts from then on are"
            + " stamped.")
final class AttachCommand implements Runnable {
  private static final Pattern KEY_FILE = Pattern.compile("(?<=^key-file=|,key-file=)[^,]+");

  @Parameters(index = "0", paramLabel = "PID", description = "The JVM's process id.")
  long pid;

  @Parameters(
      index = "1..*",
      paramLabel = "AGENT-OPTIONS",
      description = "Such as checker=127.0.0.1:7470,node=zk1.")
  List<String> options = new ArrayList<>();

  @Override
  public void run() {
    requireJvm();
    // The JVM has a working folder of its own.
    String arguments =
        KEY_FILE
            .matcher(String.join(",", options))
            .replaceAll(
                path ->
                    Matcher.quoteReplacement(Path.of(path.group()).toAbsolutePath().toString()));
    String[] status = attach(arguments).split(" ", 2);
    switch (status[0]) {
      case "joined" -> Console.OUT.println("attached to " + pid + ": " + status[1]);
      case "waiting" ->
          Console.OUT.println(
              "attached to " + pid + ", but it " + status[1] + "; it joins as soon as it can");
      case "refused" -> throw new InputException("cannot attach to " + pid + ": " + status[1]);
      default ->
          Console.OUT.println(
              "loaded the agent into "
                  + pid
                  + "; it could not answer here, so see that JVM's stderr");
    }
  }

  /** The attach mechanism gives an agent no way to answer, so it writes to a file. */
  private String attach(String arguments) {
    try {
      Path answer = Files.createTempFile("overhear", ".attach");
      try {
        ByteBuddyAgent.attach(
            Installation.agentJar().toFile(), String.valueOf(pid), answer + "\n" + arguments);
        return Files.readString(answer);
      } finally {
        Files.delete(answer);
      }
    } catch (IOException | IllegalStateException e) {
      Throwable cause =
          Stream.iterate((Throwable) e, Objects::nonNull, Throwable::getCause)
              .reduce(e, (outer, inner) -> inner);
      throw new InputException(
          "cannot attach to "
              + pid
              + ": "
              + cause.getMessage()
              + "; attach as the user that runs it, and from a JDK",
          e);
    }
  }

  // Attaching starts with SIGQUIT, which ends any process that does not handle it.
  private void requireJvm() {
    ProcessHandle process =
        ProcessHandle.of(pid).orElseThrow(() -> new InputException("there is no process " + pid));
    Path proc = Path.of("/proc", String.valueOf(pid));
    boolean jvm;
    try {
      jvm =
          Files.isDirectory(proc)
              ? read(proc.resolve("maps")).contains("libjvm.so")
                  && Pattern.compile("SigCgt:\\s*\\w*[4-7c-f]\n")
                      .matcher(read(proc.resolve("status")))
                      .find()
              : process.info().command().orElse("").endsWith("java");
    } catch (IOException e) {
      throw new InputException(
          "cannot look into the process " + pid + "; attach as the user that runs it", e);
    }
    if (!jvm) {
      throw new InputException(
          "the process " + pid + " is not a JVM that can be attached to, or is still starting");
    }
  }

  private static String read(Path file) throws IOException {
    return Files.readString(file, StandardCharsets.ISO_8859_1);
  }
}

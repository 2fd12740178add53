package dev.overhear.internal.checker.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.overhear.internal.checker.report.Terminal;
import dev.overhear.internal.checker.text.Words;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.util.stream.Collectors;

/**
 * The process's output, in UTF-8 whatever the locale. Results go to stdout, and all else to stderr.
 */
final class Console {
  static final PrintWriter OUT = writerOf(FileDescriptor.out);
  static final PrintWriter ERR = writerOf(FileDescriptor.err);

  private Console() {}

  static Terminal terminal() {
    return new Terminal(
        OUT, isTerminal("out") && System.getenv().getOrDefault("NO_COLOR", "").isEmpty());
  }

  /** Whether "out" or "err" is a terminal. The launcher says, since Java cannot tell them apart. */
  static boolean isTerminal(String stream) {
    return System.getProperty("overhear.terminals", "").contains(stream)
        && !"dumb".equals(System.getenv("TERM"));
  }

  static void tell(String message) {
    ERR.println(
        "overhear: " + message.lines().map(Words::printable).collect(Collectors.joining("\n")));
  }

  private static PrintWriter writerOf(FileDescriptor descriptor) {
    return new PrintWriter(new FileOutputStream(descriptor), true, UTF_8);
  }
}

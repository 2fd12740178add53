package dev.overhear.internal.benchmark;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A process that a benchmark talks to, line by line. */
record Child(Process process) {
  String line() throws IOException {
    return requireNonNull(process.inputReader().readLine(), "a process has ended early");
  }

  String ask(Object question) throws IOException {
    process.outputWriter().append(question + "\n").flush();
    return line();
  }

  /** Ends its input, and returns the rest of its output once it has exited. */
  List<String> finish() throws IOException {
    process.getOutputStream().close();
    List<String> lines = process.inputReader().lines().toList();
    process.onExit().join();
    return lines;
  }

  /** The time that all its threads have run, to the nanosecond. */
  long cpuNs() throws IOException {
    long sum = 0;
    for (File task : requireNonNull(new File("/proc/" + process.pid() + "/task").listFiles())) {
      Path statistics = task.toPath().resolve("schedstat");
      if (!Files.exists(statistics)) {
        return process.info().totalCpuDuration().orElseThrow().toNanos();
      }
      sum += Long.parseLong(Files.readString(statistics).split(" ", -1)[0]);
    }
    return sum;
  }

  double residentMb() throws IOException {
    return Long.parseLong(
            Files.readString(Path.of("/proc/" + process.pid() + "/status"))
                .replaceFirst("(?s).*VmRSS:\\s*(\\d+).*", "$1"))
        / 1_024.0;
  }
}

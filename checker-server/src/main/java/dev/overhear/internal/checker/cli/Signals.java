package dev.overhear.internal.checker.cli;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Turns SIGINT and SIGTERM into a request to finish properly. */
final class Signals {
  private static final long GRACE_SECONDS = 120;
  private static final CompletableFuture<Void> RECEIVED = new CompletableFuture<>();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(Signals::holdExit, "overhear-signal"));
  }

  private Signals() {}

  /** Completes at the first signal. Until this is first called, a signal just ends the process. */
  static CompletableFuture<Void> received() {
    return RECEIVED;
  }

  // The main thread halts the JVM, with the verdict's exit code, once it is done.
  private static void holdExit() {
    RECEIVED.complete(null);
    try {
      TimeUnit.SECONDS.sleep(GRACE_SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}

package dev.overhear.internal.checker.cli;

import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Says on stderr how far a long check has got: in place on a terminal, and else now and then. */
final class Progress implements AutoCloseable {
  private static final long FIRST_MILLIS = 2_000;
  private static final long TERMINAL_MILLIS = 500;
  private static final long LOG_MILLIS = 10_000;

  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          work -> {
            Thread thread = new Thread(work, "overhear-progress");
            thread.setDaemon(true);
            return thread;
          });
  private final boolean terminal = Console.isTerminal("err");
  private final Supplier<String> state;
  private boolean shown;
  private boolean closed;

  @SuppressWarnings("FutureReturnValueIgnored") // It runs until the timer is shut down.
  Progress(Supplier<String> state) {
    this.state = state;
    timer.scheduleWithFixedDelay(
        this::show, FIRST_MILLIS, terminal ? TERMINAL_MILLIS : LOG_MILLIS, TimeUnit.MILLISECONDS);
  }

  @Override
  public synchronized void close() {
    closed = true;
    timer.shutdownNow();
    if (shown && terminal) {
      Console.ERR.print("\033[K");
      Console.ERR.flush();
    }
  }

  // The cursor stays at the line's start, so that a violation overwrites it.
  private synchronized void show() {
    if (!closed) {
      shown = true;
      Console.ERR.print(state.get() + (terminal ? "\033[K\r" : "\n"));
      Console.ERR.flush();
    }
  }
}

package dev.overhear.internal.it.programs;

import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;

/**
 * Runs tasks on daemon threads, which are virtual if the system property {@code virtual} is true.
 */
final class Threads {
  interface Task {
    void run() throws Exception;
  }

  private Threads() {}

  /** A task that fails ends the program, so that its peer does not wait for ever. */
  static Future<?> start(Task task) throws ReflectiveOperationException {
    FutureTask<?> future =
        new FutureTask<>(
            () -> {
              try {
                task.run();
              } catch (Exception e) {
                e.printStackTrace();
                System.exit(1);
              }
              return null;
            });
    if (Boolean.getBoolean("virtual")) {
      Thread.class.getMethod("startVirtualThread", Runnable.class).invoke(null, future);
    } else {
      Thread thread = new Thread(future);
      thread.setDaemon(true);
      thread.start();
    }
    return future;
  }
}

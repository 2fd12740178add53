package dev.overhear.internal.checker.plugin;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.text.PluginFault;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs a plugin's code while the caller waits, and gives the thread up if that code hangs. Java
 * cannot stop a thread, so one that ignores its interrupt goes on by itself.
 */
public final class PluginThread {
  public static final String PATIENCE = "5 s";

  /** Counted in steps, so that a pause of the whole JVM is not held against the plugin. */
  private static final int PATIENCE_STEPS = 50;

  private static final long STEP_MILLIS = 100;

  private final ThreadPoolExecutor executor;
  private final AtomicLong progress = new AtomicLong();
  private volatile @Nullable Thread thread;
  private volatile @Nullable String hang;

  public PluginThread() {
    executor =
        new ThreadPoolExecutor(
            1,
            1,
            1,
            TimeUnit.MINUTES,
            new LinkedBlockingQueue<>(),
            work -> {
              Thread created = new Thread(work, "overhear-plugin");
              created.setDaemon(true);
              thread = created;
              return created;
            });
    executor.allowCoreThreadTimeOut(true);
  }

  /**
   * Where it hung, in words that follow its name; or null if it has not. Nothing runs here after
   * that.
   */
  public @Nullable String hang() {
    return hang;
  }

  /** Work of many calls says so after each, and the wait starts anew. */
  public void progressed() {
    progress.lazySet(progress.get() + 1);
  }

  /** Returns what the work does, or nothing if this or earlier work has hung. */
  public <T> Optional<T> call(Supplier<T> work) {
    if (hang != null) {
      return Optional.empty();
    }
    Future<T> result = executor.submit(work::get);
    long seen = progress.get();
    int steps = 0;
    while (steps < PATIENCE_STEPS) {
      try {
        return Optional.of(result.get(STEP_MILLIS, TimeUnit.MILLISECONDS));
      } catch (TimeoutException stillRunning) {
        steps = progress.get() == seen ? steps + 1 : 0;
        seen = progress.get();
      } catch (ExecutionException e) {
        throw e.getCause() instanceof RuntimeException thrown
            ? thrown
            : new IllegalStateException(e.getCause());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        break;
      }
    }
    hang =
        "did not return within "
            + PATIENCE
            + PluginFault.placeIn(requireNonNull(thread).getStackTrace())
            + ", and was cut off";
    executor.shutdownNow();
    return Optional.empty();
  }
}

package dev.overhear.internal.checker.server;

import dev.overhear.internal.checker.order.Intake;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs the ordering, and all that is behind it, apart from the network: a slow plugin must not
 * delay the hosts.
 */
final class CheckingThread {
  private static final int BATCH_BYTES = 100;

  private final Intake intake;
  private final long busyBytes;
  private final CompletableFuture<Void> crash;
  private final ExecutorService executor =
      Executors.newSingleThreadExecutor(new DefaultThreadFactory("overhear-checking", true));
  private final AtomicLong queuedBytes = new AtomicLong();

  /** It fails the future at a bug of the checker's own, after which no verdict can be trusted. */
  CheckingThread(Intake intake, long busyBytes, CompletableFuture<Void> crash) {
    this.intake = intake;
    this.busyBytes = busyBytes;
    this.crash = crash;
  }

  void post(byte[] batch, @Nullable Runnable afterwards) {
    queuedBytes.addAndGet(BATCH_BYTES + batch.length);
    executor.execute(() -> run(batch, afterwards));
  }

  boolean isBusy() {
    return queuedBytes.get() > busyBytes;
  }

  /** Runs some work after all that has been posted. */
  <T> CompletableFuture<T> submit(Function<Intake, T> work) {
    return CompletableFuture.supplyAsync(
        () -> {
          if (crash.isDone()) {
            crash.join();
          }
          return work.apply(intake);
        },
        executor);
  }

  void stop() {
    executor.shutdownNow();
  }

  private void run(byte[] batch, @Nullable Runnable afterwards) {
    try {
      if (!crash.isDone()) {
        intake.apply(batch);
        if (afterwards != null) {
          afterwards.run();
        }
      }
    } catch (Throwable e) {
      crash.completeExceptionally(e);
    } finally {
      queuedBytes.addAndGet(-BATCH_BYTES - batch.length);
    }
  }
}

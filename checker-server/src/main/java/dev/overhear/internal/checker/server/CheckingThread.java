package dev.overhear.internal.checker.server;

import dev.overhear.internal.checker.order.Sequencer;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Runs the sequencer, and all that is behind it, apart from the network: a slow plugin must not
 * delay the hosts.
 */
final class CheckingThread {
  private record Batch(List<Consumer<Sequencer>> work, long bytes) {}

  private final Sequencer sequencer;
  private final long busyBytes;
  private final ExecutorService executor =
      Executors.newSingleThreadExecutor(new DefaultThreadFactory("overhear-checking", true));
  private final AtomicLong queuedBytes = new AtomicLong();
  private final CompletableFuture<Void> crash = new CompletableFuture<>();
  private List<Consumer<Sequencer>> gathered = new ArrayList<>();
  private long gatheredBytes;

  CheckingThread(Sequencer sequencer, long busyBytes) {
    this.sequencer = sequencer;
    this.busyBytes = busyBytes;
  }

  /** Fails if the checker hits a bug of its own, after which no verdict can be trusted. */
  CompletableFuture<Void> crash() {
    return crash;
  }

  /** For the network's thread alone, as is {@link #handOver}. */
  void post(Consumer<Sequencer> work, int bytes) {
    gathered.add(work);
    gatheredBytes += bytes;
  }

  void handOver() {
    if (!gathered.isEmpty()) {
      Batch batch = new Batch(gathered, gatheredBytes);
      gathered = new ArrayList<>();
      gatheredBytes = 0;
      queuedBytes.addAndGet(batch.bytes());
      executor.execute(() -> run(batch));
    }
  }

  boolean isBusy() {
    return queuedBytes.get() > busyBytes;
  }

  /** Runs some work after all that has been handed over, and waits for its result. */
  <T> T call(Function<Sequencer, T> work) {
    T result = CompletableFuture.supplyAsync(() -> work.apply(sequencer), executor).join();
    if (crash.isDone()) {
      crash.join();
    }
    return result;
  }

  void stop() {
    executor.shutdownNow();
  }

  private void run(Batch batch) {
    try {
      if (!crash.isDone()) {
        batch.work().forEach(work -> work.accept(sequencer));
      }
    } catch (Throwable e) {
      crash.completeExceptionally(e);
    } finally {
      queuedBytes.addAndGet(-batch.bytes());
    }
  }
}

package dev.overhear.internal.checker.relay;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A thread that takes parcels from an outbox to somewhere else. */
public interface Shipping {
  /** Why they are not getting there, if they are not. */
  @Nullable String trouble();

  /** No more will be added. It completes once all that are there have arrived. */
  CompletableFuture<Void> flush();
}

package dev.overhear.internal.agent.tap;

import org.jspecify.annotations.Nullable;

/** What a woven method calls. */
interface CallHandler {
  /** A call is {@code this}, or null, followed by the arguments. */
  void called(@Nullable Object[] call, @Nullable Object result);
}

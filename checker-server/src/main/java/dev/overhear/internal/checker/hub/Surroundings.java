package dev.overhear.internal.checker.hub;

import dev.overhear.internal.protocol.message.ToChecker;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.function.BooleanSupplier;

/** What the hub needs from the process that it runs in. */
public interface Surroundings {
  /** The buffer is valid during the call only. */
  void send(ByteBuffer datagram, InetSocketAddress to);

  /**
   * Takes a batch of steps for the ordering. The reports in it are acknowledged once this has
   * returned.
   */
  void commit(byte[] batch);

  /** Whether so much work waits that agents should hold back. */
  boolean isBusy();

  /** Returns a test for whether an agent's process is known to be gone. */
  BooleanSupplier watch(ToChecker.Hello hello);

  default Tree tree() {
    return Tree.ALONE;
  }

  /** Tells the user something, at once and in the report. */
  void notice(String text);
}

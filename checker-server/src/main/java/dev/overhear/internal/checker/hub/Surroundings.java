package dev.overhear.internal.checker.hub;

import dev.overhear.internal.checker.order.Sequencer;
import dev.overhear.internal.protocol.message.ToChecker;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** What the hub needs from the process that it runs in. */
public interface Surroundings {
  /** The buffer is valid during the call only. */
  void send(ByteBuffer datagram, InetSocketAddress to);

  /** Has the checking thread do some work, after all that was posted before. */
  void post(Consumer<Sequencer> work, int bytes);

  /** Whether so much work waits that agents should hold back. */
  boolean isBusy();

  /** Returns a test for whether an agent's process is known to be gone. */
  BooleanSupplier watch(ToChecker.Hello hello);

  /** Tells the user something, at once and in the report. */
  void notice(String text);
}

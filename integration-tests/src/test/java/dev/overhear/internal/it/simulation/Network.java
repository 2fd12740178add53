package dev.overhear.internal.it.simulation;

import java.nio.ByteBuffer;
import java.util.function.Consumer;

/**
 * Carries datagrams between agents and the checker. It loses, doubles, delays and so reorders them.
 */
final class Network {
  static final long MAX_DELAY_US = 15 * Scheduler.MS;

  private final Scheduler time;
  private final long delayUs;
  private final double duplication;
  double loss;

  Network(Scheduler time) {
    this.time = time;
    loss = time.chance(0.6) ? time.random.nextDouble(0.3) : 0;
    duplication = time.chance(0.5) ? time.random.nextDouble(0.2) : 0;
    delayUs = time.chance(0.5) ? 200 : time.between(200, MAX_DELAY_US);
  }

  void send(ByteBuffer datagram, Consumer<ByteBuffer> receiver) {
    byte[] bytes = new byte[datagram.remaining()];
    datagram.get(bytes);
    for (int copies = time.chance(loss) ? 0 : time.chance(duplication) ? 2 : 1;
        copies > 0;
        copies--) {
      time.after(time.between(20, delayUs), () -> receiver.accept(ByteBuffer.wrap(bytes)));
    }
  }
}

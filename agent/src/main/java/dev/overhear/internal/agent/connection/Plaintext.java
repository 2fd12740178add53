package dev.overhear.internal.agent.connection;

import dev.overhear.internal.agent.host.Memory;
import dev.overhear.internal.agent.stream.Scratch;
import dev.overhear.internal.agent.stream.StreamObserver;
import java.util.Map;

/** What TLS hides in one connection: a second stream in each direction. */
public final class Plaintext {
  private final Connection connection;
  private final Map<Long, Plaintext> byHello;
  private final HelloRandom hello = new HelloRandom();
  private final Direction outbound;
  private final Direction inbound;
  private volatile boolean readToTheEnd;

  /** The map holds the node's open TLS connections whose engine has not been found. */
  Plaintext(Connection connection, Map<Long, Plaintext> byHello) {
    this.connection = connection;
    this.byHello = byHello;
    outbound = new Direction(connection, false, true);
    inbound = new Direction(connection, true, true);
  }

  /** Takes bytes that are about to be encrypted, or have been decrypted. */
  public void observe(boolean receiving, byte[] bytes, int offset, int length) {
    if (length == 0 || !connection.isWithItsChecker()) {
      return;
    }
    Direction direction = receiving ? inbound : outbound;
    long scratch = Scratch.take();
    try {
      for (int done = 0; done < length; done += Scratch.BYTES) {
        int step = Math.min(length - done, Scratch.BYTES);
        Memory.copy(bytes, offset + done, scratch, step);
        synchronized (direction) {
          direction.observe(scratch, step, StreamObserver.NO_STAMP);
        }
      }
    } finally {
      Scratch.give(scratch);
    }
  }

  /** Whether the host has read the end of the stream, rather than stopped reading. */
  public boolean isReadToTheEnd() {
    return readToTheEnd;
  }

  /** The peer has ended its plaintext. */
  public void inboundEnded() {
    synchronized (inbound) {
      inbound.ended();
    }
  }

  /** Sees the bytes that the client sends, which start with its hello. */
  void fromClient(long address, int length) {
    for (int i = 0; i < length && !hello.isComplete(); i++) {
      hello.add(Memory.getByte(address + i));
      if (hello.isComplete()) {
        byHello.put(hello.key(connection.dialed()), this);
      }
    }
  }

  void ciphertextEnded(boolean receiving) {
    readToTheEnd |= receiving;
    if (!receiving) {
      synchronized (outbound) {
        outbound.ended();
      }
    }
  }

  void close() {
    byHello.remove(hello.key(connection.dialed()), this);
  }
}

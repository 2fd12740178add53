package dev.overhear.internal.agent.stream;

import dev.overhear.internal.agent.host.Memory;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Random;

/** One direction of a connection, which takes and gives bytes in pieces of any size. */
final class FakeKernel implements Kernel {
  static final int END = -1;
  static final int WOULD_BLOCK = -2;

  final ByteArrayOutputStream wire = new ByteArrayOutputStream();
  boolean closed;
  boolean urgentInline;
  int vectorsRead;

  private final Random random;
  private final ArrayDeque<Byte> inFlight = new ArrayDeque<>();
  private int arrived;

  FakeKernel(Random random) {
    this.random = random;
  }

  /** A size that is often tiny, so that headers get split. */
  static int someOf(int limit, Random random) {
    return random.nextInt(1 + (random.nextBoolean() ? Math.min(limit, 14) : limit));
  }

  /** Lets some more of what was written reach the reader. */
  void deliverSome() {
    arrived += someOf(inFlight.size() - arrived, random);
  }

  void deliverAll() {
    arrived = inFlight.size();
  }

  @Override
  public int write(long address, int length) {
    int taken = random.nextInt(3) == 0 ? length : someOf(length, random);
    for (int i = 0; i < taken; i++) {
      inFlight.add(Memory.getByte(address + i));
      wire.write(inFlight.getLast());
    }
    return taken == 0 ? WOULD_BLOCK : taken;
  }

  @Override
  public boolean takesVectors() {
    return random.nextBoolean();
  }

  @Override
  public int readVector(long array, int count) {
    vectorsRead++;
    HostBuffers pieces = new HostBuffers().add(array, count, true);
    long joined = Memory.allocate(pieces.remaining());
    try {
      int result = read(joined, (int) pieces.remaining());
      pieces.fill(joined, Math.max(0, result));
      return result;
    } finally {
      Memory.free(joined);
    }
  }

  @Override
  public int writeVector(long array, int count) {
    HostBuffers pieces = new HostBuffers().add(array, count, true);
    int length = (int) pieces.remaining();
    long joined = Memory.allocate(length);
    try {
      pieces.peek(joined, length);
      return write(joined, length);
    } finally {
      Memory.free(joined);
    }
  }

  @Override
  public int writeUrgent(byte data) {
    if (urgentInline) {
      inFlight.add(data);
    }
    return 1;
  }

  @Override
  public int read(long address, int length) {
    int given = Math.min(length, arrived);
    for (int i = 0; i < given; i++) {
      Memory.putByte(address + i, inFlight.remove());
    }
    arrived -= given;
    if (given == 0) {
      return closed && inFlight.isEmpty() ? END : WOULD_BLOCK;
    }
    return given;
  }

  @Override
  public int available() {
    return arrived;
  }

  @Override
  public boolean hasPeer() {
    return true;
  }

  @Override
  public boolean isEndOfStream(int status) {
    return status == END;
  }

  @Override
  public int wouldBlock() {
    return WOULD_BLOCK;
  }

  @Override
  public Spare duplicate() throws IOException {
    throw new IOException("a fake has no descriptor");
  }
}

package dev.overhear.internal.agent.stream;

import dev.overhear.internal.agent.host.Memory;
import java.io.IOException;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Reads a stream and gives the host its payload alone. Selectors and edge-triggered loops rely on
 * two rules: a read takes no more payload than it returns, and a short read has drained the kernel.
 */
public final class StrippingReader {
  /** Beyond this, {@link #available} is a lower bound. */
  private static final int MAX_HELD_BYTES = 4 * 1024 * 1024;

  /** From this length on, a copy costs more than the system call that a header may then need. */
  private static final int UNCOPIED_BYTES = 32 * 1024;

  private final Kernel kernel;
  private final StreamObserver observer;
  private final FrameParser parser;
  private final HostBuffers buffers = new HostBuffers();
  private final HeldBytes held = new HeldBytes();
  private final ReentrantLock lock = new ReentrantLock();
  private boolean reading;

  /** Set once the stream is known to have no stamps, and nothing of it is held. */
  private boolean passesThrough;

  public StrippingReader(Kernel kernel, StreamObserver observer, byte[] marker) {
    this.kernel = kernel;
    this.observer = observer;
    parser = new FrameParser(marker, new Delivery());
  }

  /** The peer is an agent, and may stamp. */
  public void expectMarker() {
    parser.expectMarker();
  }

  public boolean isStamped() {
    return parser.isStamped();
  }

  /** Where the caller describes the host's room for the next {@link #read}. */
  public HostBuffers buffers() {
    return buffers.clear();
  }

  /** Returns how many bytes the host got, or the kernel's status for none. */
  public long read() throws IOException {
    lock.lock();
    try {
      long room = buffers.remaining();
      long address =
          passesThrough && room > 0 && room <= Scratch.BYTES ? buffers.addressOf(room) : 0;
      return address != 0 ? readInPlace(address, (int) room) : readAndStrip(room);
    } finally {
      lock.unlock();
    }
  }

  private int readInPlace(long address, int room) throws IOException {
    int result = kernel.read(address, room);
    if (result > 0) {
      observer.observe(address, result, StreamObserver.NO_STAMP);
    } else if (kernel.isEndOfStream(result)) {
      observer.ended();
    }
    return result;
  }

  private long readAndStrip(long room) throws IOException {
    long scratch = Scratch.take();
    try {
      reading = true;
      deliverHeld(scratch);
      int status = deliverFromKernel(scratch, room);
      return buffers.remaining() < room ? room - buffers.remaining() : status;
    } catch (IOException e) {
      if (buffers.remaining() == room) {
        throw e;
      }
      return room - buffers.remaining();
    } finally {
      reading = false;
      passesThrough = parser.isPlainForGood() && held.size() == 0;
      Scratch.give(scratch);
    }
  }

  /** Returns exactly how much payload is waiting, given the kernel's count with the headers. */
  public int available(int inKernel) throws IOException {
    if (!lock.tryLock()) {
      // Another thread is in a read, and will take what is there.
      return parser.isPlain() ? inKernel : 0;
    }
    try {
      int left = inKernel <= parser.payloadLeft() ? inKernel : holdAllButLastByte();
      return held.size() + Math.min(left, parser.payloadLeft());
    } finally {
      lock.unlock();
    }
  }

  private int deliverFromKernel(long scratch, long room) throws IOException {
    // With something to return, only read what is known to be there: the socket may be blocking.
    while (buffers.remaining() > 0 && (buffers.remaining() == room || kernel.available() > 0)) {
      int wanted = (int) Math.min(parser.safeToRead(buffers.remaining()), Scratch.BYTES);
      int inPlace = 0;
      if (suitsLargeFrames()) {
        // With its header known ahead, a payload can go straight to the host.
        inPlace = Math.min(parser.payloadLeft(), wanted);
        wanted = inPlace == 0 ? parser.headerLeft() : withNextHeader(inPlace);
      }
      int result =
          inPlace == 0
              ? readCopying(scratch, wanted)
              : readApart(scratch, inPlace, wanted - inPlace);
      if (result <= 0) {
        if (kernel.isEndOfStream(result)) {
          endOfStream();
        }
        return result;
      }
      if (result < wanted && buffers.remaining() < room) {
        break;
      }
    }
    return 0;
  }

  private boolean suitsLargeFrames() {
    return parser.frameLength() >= UNCOPIED_BYTES
        && buffers.remaining() >= UNCOPIED_BYTES
        && buffers.addressOf(buffers.remaining()) != 0
        && kernel.takesVectors();
  }

  private int withNextHeader(int inPlace) {
    return inPlace < parser.payloadLeft()
        ? inPlace
        : inPlace
            + (int)
                Math.min(
                    buffers.remaining() - inPlace + Frames.HEADER_BYTES,
                    Scratch.BYTES - Scratch.VECTOR_BYTES);
  }

  private int readCopying(long scratch, int length) throws IOException {
    int result = kernel.read(scratch, length);
    if (result > 0) {
      parser.parse(scratch, result);
    }
    return result;
  }

  /** Reads the frame's payload into the host's own memory, and what follows it into the scratch. */
  private int readApart(long scratch, int inPlace, int following) throws IOException {
    long address = buffers.addressOf(inPlace);
    long rest = scratch + Scratch.VECTOR_BYTES;
    int result = kernel.readVector(Scratch.vector(scratch, address, inPlace, rest, following), 2);
    if (result > 0) {
      int delivered = Math.min(result, inPlace);
      parser.skip(delivered);
      buffers.skip(delivered);
      observer.observe(address, delivered, parser.stamp());
      parser.parse(rest, result - delivered);
    }
    return result;
  }

  private void endOfStream() {
    parser.end();
    if (held.size() == 0) {
      observer.ended();
    }
  }

  private void deliverHeld(long scratch) {
    while (held.size() > 0 && buffers.remaining() > 0) {
      int length = (int) Math.min(buffers.remaining(), Math.min(held.size(), Scratch.BYTES));
      held.moveTo(scratch, length);
      deliver(scratch, length);
    }
  }

  private void deliver(long address, int length) {
    buffers.fill(address, length);
    observer.observe(address, length, parser.stamp());
  }

  // Headers can only be counted by reading them. The last byte stays behind, so that the socket
  // still polls as readable while payload is held here, unless it alone can tell whether the stream
  // is stamped.
  private int holdAllButLastByte() throws IOException {
    int left = kernel.available();
    long scratch = Scratch.take();
    try {
      while (left > Math.max(parser.isUndecided() ? 0 : 1, parser.payloadLeft())
          && held.size() < MAX_HELD_BYTES) {
        int result = kernel.read(scratch, Math.min(Math.max(1, left - 1), Scratch.BYTES));
        if (result <= 0) {
          return 0;
        }
        parser.parse(scratch, result);
        left -= result;
      }
      return left;
    } finally {
      Scratch.give(scratch);
    }
  }

  private final class Delivery implements FrameParser.Sink {
    @Override
    public void payload(long address, int length) {
      int fitting = reading ? (int) Math.min(length, buffers.remaining()) : 0;
      if (fitting > 0) {
        deliver(address, fitting);
      }
      if (fitting < length) {
        held.add(address + fitting, length - fitting);
      }
    }

    // The sender did not count this byte as part of a message, so it is not observed.
    @Override
    public void urgent(byte data) {
      long copy = Scratch.take();
      Memory.putByte(copy, data);
      if (reading && buffers.remaining() > 0) {
        buffers.fill(copy, 1);
      } else {
        held.add(copy, 1);
      }
      Scratch.give(copy);
    }

    @Override
    public void linked(long token) {
      observer.linked(token);
    }
  }
}

package dev.overhear.internal.agent.stream;

import dev.overhear.internal.agent.host.Memory;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Writes the host's bytes, in frames if the peer has agreed to stamps and unchanged otherwise.
 *
 * <p>A frame's bytes are observed before the kernel gets them: the header must carry their clock,
 * and a blocking write may never return. What the kernel does not take stays owed to that frame.
 */
public final class StampingWriter {
  private static final int PAYLOAD_AT = Frames.PREAMBLE_BYTES + Frames.HEADER_BYTES;

  /** From this length on, a copy costs more than a vector. */
  private static final int UNCOPIED_BYTES = 4_096;

  private static final long NO_SCRATCH = 0;

  private final Kernel kernel;
  private final StreamObserver observer;
  private final BooleanSupplier agreement;
  private final byte[] marker;
  private final HostBuffers buffers = new HostBuffers();
  private final ReentrantLock lock = new ReentrantLock();

  private @Nullable Diversion diversion;
  private boolean started;
  private boolean stamped;
  private long token;
  private int frameLength;
  private long frameClock;
  private int prefixOwed;
  private int payloadOwed;
  private boolean inUrgentHeader;
  private long offeredHash;
  private long paidHash;

  /** The agreement is asked once, at the first write, whether to stamp. */
  public StampingWriter(
      Kernel kernel, StreamObserver observer, BooleanSupplier agreement, byte[] marker) {
    this.kernel = kernel;
    this.observer = observer;
    this.agreement = agreement;
    this.marker = marker;
  }

  public void divertThrough(Diversion added) {
    diversion = added;
  }

  public boolean isStamped() {
    return stamped;
  }

  /** Where the caller describes the host's bytes for the next {@link #write}. */
  public HostBuffers buffers() {
    return buffers.clear();
  }

  /** Returns how many of the host's bytes the kernel took, or the kernel's status for none. */
  public long write() throws IOException {
    long offered = buffers.remaining();
    long scratch = NO_SCRATCH;
    lock.lock();
    try {
      // A stream with no stamps needs no copy.
      if (!started || stamped || buffers.addressOf(offered) == 0) {
        scratch = Scratch.take();
      }
      return writeFrames(scratch, offered);
    } catch (IOException e) {
      // As the kernel does, report the bytes that went out, and fail the next write.
      if (buffers.remaining() == offered) {
        throw e;
      }
      return offered - buffers.remaining();
    } finally {
      lock.unlock();
      if (scratch != NO_SCRATCH) {
        Scratch.give(scratch);
      }
    }
  }

  /**
   * Sends a byte as urgent data, and returns 1 or a status. A reader may or may not find such a
   * byte in its stream, so in a stamped one it can only stand between frames, and must be
   * recognisable.
   */
  public int writeUrgent(byte data) throws IOException {
    long scratch = Scratch.take();
    lock.lock();
    try {
      start();
      if (diversion != null && diversion.isHolding()) {
        return kernel.wouldBlock();
      } else if (!stamped || payloadOwed > 0) {
        // A frame is left open only where the kernel's buffer is full.
        return stamped ? kernel.wouldBlock() : kernel.writeUrgent(data);
      }
      int status = finishUrgentHeader(scratch + PAYLOAD_AT);
      if (status > 0) {
        frameLength = 0;
        frameClock = data;
        prefixOwed += Frames.HEADER_BYTES;
        inUrgentHeader = true;
        status = finishUrgentHeader(scratch + PAYLOAD_AT);
      }
      return status > 0 ? kernel.writeUrgent(Frames.URGENT) : status;
    } finally {
      lock.unlock();
      Scratch.give(scratch);
    }
  }

  /** The host is ending this direction. A write that is still under way has the last word. */
  public void end() {
    if (lock.tryLock()) {
      try {
        observer.ended();
      } finally {
        lock.unlock();
      }
    }
  }

  /**
   * For the diversion, while it is engaged: the bytes that carry a payload, as the next on the
   * wire.
   */
  public byte[] framed(byte[] payload, long clock) {
    if (!stamped) {
      return payload;
    }
    int frames = (payload.length + Frames.MAX_PAYLOAD_BYTES - 1) / Frames.MAX_PAYLOAD_BYTES;
    ByteBuffer wire =
        ByteBuffer.allocate(prefixOwed + frames * Frames.HEADER_BYTES + payload.length)
            .order(ByteOrder.LITTLE_ENDIAN);
    if (prefixOwed > 0) {
      wire.put(marker).putLong(token);
      prefixOwed = 0;
    }
    for (int at = 0; at < payload.length; at += Frames.MAX_PAYLOAD_BYTES) {
      int length = Math.min(payload.length - at, Frames.MAX_PAYLOAD_BYTES);
      wire.putInt(Frames.tagAndLength(length)).putLong(clock).put(payload, at, length);
    }
    return wire.array();
  }

  /** The agreement comes first, since it tells who the peer is. */
  private boolean engage(Diversion candidate) {
    start();
    return candidate.engage();
  }

  private long writeFrames(long scratch, long offered) throws IOException {
    int status = finishUrgentHeader(scratch + PAYLOAD_AT);
    if (status <= 0) {
      return status;
    }
    while (buffers.remaining() > 0) {
      if (payloadOwed == 0 && diversion != null && engage(diversion)) {
        return diversion.take(buffers) || buffers.remaining() < offered
            ? offered - buffers.remaining()
            : kernel.wouldBlock();
      }
      int result = writeOnce(scratch);
      long taken = offered - buffers.remaining();
      if (result <= 0 || (payloadOwed > 0 && taken > 0)) {
        return taken > 0 ? taken : result;
      }
    }
    return offered;
  }

  private int writeOnce(long scratch) throws IOException {
    boolean opening = payloadOwed == 0;
    int length =
        (int) Math.min(buffers.remaining(), opening ? Frames.MAX_PAYLOAD_BYTES : payloadOwed);
    long payload = scratch + PAYLOAD_AT;
    boolean uncopied = scratch == NO_SCRATCH || (length >= UNCOPIED_BYTES && kernel.takesVectors());
    long source = uncopied ? buffers.addressOf(length) : 0;
    if (source == 0) {
      source = payload;
      buffers.peek(payload, length);
    }
    if (opening) {
      openFrame(source, length);
    }
    int result =
        scratch == NO_SCRATCH
            ? kernel.write(source, length)
            : writePrefixed(payload, source, length);
    return settle(result, source, length, opening);
  }

  /** Takes what the kernel has returned off what is owed, and passes it on. */
  private int settle(int result, long source, int length, boolean opening) {
    int written = Math.max(0, result);
    int paid = Math.max(0, written - prefixOwed);
    prefixOwed -= written - paid;
    payloadOwed -= paid;
    buffers.skip(paid);
    if (opening) {
      offeredHash = hash(paid, source + paid, length - paid);
      paidHash = 0;
    } else {
      checkAgainstOffer(source, paid);
    }
    return result;
  }

  /** Where the source is the host's own memory, a vector takes the place of the payload. */
  private int writePrefixed(long payload, long source, int length) throws IOException {
    putPrefix(payload);
    return source == payload
        ? kernel.write(payload - prefixOwed, prefixOwed + length)
        : kernel.writeVector(
            Scratch.vector(payload, payload - prefixOwed, prefixOwed, source, length), 2);
  }

  /** Returns 1 once no such header is under way, or else a status. */
  private int finishUrgentHeader(long payload) throws IOException {
    while (inUrgentHeader) {
      putPrefix(payload);
      int result = kernel.write(payload - prefixOwed, prefixOwed);
      if (result <= 0) {
        return result;
      }
      prefixOwed -= result;
      inUrgentHeader = prefixOwed > 0;
    }
    return 1;
  }

  private void putPrefix(long payload) {
    if (prefixOwed > Frames.HEADER_BYTES) {
      Memory.copy(marker, 0, payload - PAYLOAD_AT, Frames.MARKER_BYTES);
      Memory.putLittleLong(payload - PAYLOAD_AT + Frames.MARKER_BYTES, token);
    }
    Frames.putHeader(payload - Frames.HEADER_BYTES, frameLength, frameClock);
  }

  private void start() {
    if (!started) {
      started = true;
      stamped = agreement.getAsBoolean();
      if (stamped) {
        prefixOwed = Frames.PREAMBLE_BYTES;
        token = ThreadLocalRandom.current().nextLong();
        observer.linked(token);
      }
    }
  }

  private void openFrame(long payload, int length) {
    start();
    frameClock = observer.observe(payload, length, StreamObserver.NO_STAMP);
    frameLength = length;
    payloadOwed = length;
    prefixOwed += stamped ? Frames.HEADER_BYTES : 0;
  }

  // Nearly every host offers the rest again after a short write, but it need not.
  private void checkAgainstOffer(long payload, int paid) {
    paidHash += hash(frameLength - payloadOwed - paid, payload, paid);
    if (payloadOwed == 0 && paidHash != offeredHash) {
      observer.diverged();
    }
  }

  /**
   * The hashes of a frame's parts add up to the same, however it is cut. Takes where in the frame
   * this part lies.
   */
  private static long hash(int offset, long address, int length) {
    long hash = 0;
    for (int i = 0; i < length; ) {
      int lane = (offset + i) % Integer.BYTES;
      boolean whole = lane == 0 && length - i >= Integer.BYTES;
      long word =
          whole
              ? Integer.toUnsignedLong(Memory.getLittleInt(address + i))
              : (Memory.getByte(address + i) & 0xffL) << (Byte.SIZE * lane);
      long weight = ((offset + i) / Integer.BYTES + 1) * 0x9e3779b97f4a7c15L;
      hash += word * ((weight ^ (weight >>> Integer.SIZE)) | 1);
      i += whole ? Integer.BYTES : 1;
    }
    return hash;
  }
}

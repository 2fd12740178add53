package dev.overhear.internal.agent.stream;

import dev.overhear.internal.agent.host.Memory;
import java.io.IOException;

/** Separates a stream's payload from its marker and headers, however the reads split them. */
final class FrameParser {
  /** Takes payload, which is valid during the call only. */
  interface Sink {
    void payload(long address, int length);

    void urgent(byte data);

    void linked(long token);
  }

  private enum Mode {
    UNDECIDED,
    STAMPED,
    PLAIN
  }

  private final byte[] marker;
  private final Sink sink;
  private volatile boolean markerExpected;
  private volatile Mode mode = Mode.UNDECIDED;
  private int markerSeen;
  private int tokenSeen;
  private byte urgent;
  private int headerSeen;
  private int tagAndLength;
  private long headerClock;
  private int frameLength;
  private int payloadLeft;
  private long stamp = StreamObserver.NO_STAMP;

  FrameParser(byte[] marker, Sink sink) {
    this.marker = marker;
    this.sink = sink;
  }

  /** Only from now on is a marker looked for, so a peer without the agent cannot imitate one. */
  void expectMarker() {
    markerExpected = true;
  }

  boolean isStamped() {
    return mode == Mode.STAMPED;
  }

  boolean isUndecided() {
    return mode == Mode.UNDECIDED;
  }

  boolean isPlainForGood() {
    return mode == Mode.PLAIN;
  }

  /** Whether every byte in the kernel is payload. */
  boolean isPlain() {
    return mode == Mode.PLAIN || !markerExpected;
  }

  /** The clock of the latest frame. */
  long stamp() {
    return stamp;
  }

  /** How many of the next bytes are known to be payload. */
  int payloadLeft() {
    return isPlain() ? Integer.MAX_VALUE : payloadLeft;
  }

  /** How many bytes can be read with no risk of getting more payload than there is room for. */
  long safeToRead(long room) {
    return mode == Mode.STAMPED && room > payloadLeft
        ? room + Frames.HEADER_BYTES - headerSeen
        : room;
  }

  /** The payload's length in the latest frame. */
  int frameLength() {
    return frameLength;
  }

  /** How much of a header is to come before any payload. */
  int headerLeft() {
    return payloadLeft > 0 ? 0 : Frames.HEADER_BYTES - headerSeen;
  }

  /** Some of the payload that was left has gone past the parser. */
  void skip(int length) {
    payloadLeft -= length;
  }

  void parse(long address, int length) throws IOException {
    long end = address + length;
    long at = mode == Mode.UNDECIDED ? matchMarker(address, end) : address;
    while (at < end) {
      if (mode == Mode.STAMPED && payloadLeft == 0) {
        at = header(at, end);
      } else {
        int step = (int) (end - at);
        if (mode == Mode.STAMPED) {
          step = Math.min(step, payloadLeft);
          payloadLeft -= step;
        }
        sink.payload(at, step);
        at += step;
      }
    }
  }

  /** At the end of the stream, what looked like the start of a marker was payload. */
  void end() {
    if (mode == Mode.UNDECIDED) {
      becomePlain();
    }
  }

  // Even an agent that was confirmed writes no marker, if the answer reached it too late.
  private long matchMarker(long start, long end) {
    long at = start;
    while (at < end && mode == Mode.UNDECIDED) {
      if (!markerExpected || Memory.getByte(at) != marker[markerSeen]) {
        becomePlain();
      } else {
        at++;
        markerSeen++;
        mode = markerSeen == marker.length ? Mode.STAMPED : Mode.UNDECIDED;
      }
    }
    return at;
  }

  private void becomePlain() {
    mode = Mode.PLAIN;
    if (markerSeen > 0) {
      long copy = Scratch.take();
      try {
        Memory.copy(marker, 0, copy, markerSeen);
        sink.payload(copy, markerSeen);
      } finally {
        Scratch.give(copy);
      }
    }
  }

  /** Takes a whole header where there is one, or else a byte of it, and returns where that ends. */
  private long header(long at, long end) throws IOException {
    if (headerSeen > 0
        || tokenSeen < Long.BYTES
        || end - at < Frames.HEADER_BYTES
        || Memory.getByte(at) != Frames.TAG) {
      headerByte(Memory.getByte(at));
      return at + 1;
    }
    tagAndLength = (int) Memory.getLittleLong(at);
    headerClock = Memory.getLittleLong(at + Frames.CLOCK_AT);
    endHeader();
    return at + Frames.HEADER_BYTES;
  }

  private void headerByte(byte next) throws IOException {
    if (tokenSeen < Long.BYTES) {
      headerClock = shiftedIn(next, headerClock);
      if (++tokenSeen == Long.BYTES) {
        sink.linked(headerClock);
      }
    } else if (headerSeen == 0 && next == Frames.URGENT) {
      sink.urgent(urgent);
    } else if (headerSeen++ < Frames.CLOCK_AT) {
      tagAndLength = tagAndLength >>> Byte.SIZE | next << (Integer.SIZE - Byte.SIZE);
    } else {
      headerClock = shiftedIn(next, headerClock);
    }
    if (headerSeen == Frames.HEADER_BYTES) {
      endHeader();
    }
  }

  private void endHeader() throws IOException {
    headerSeen = 0;
    int length = tagAndLength >>> Byte.SIZE;
    if ((byte) tagAndLength != Frames.TAG || length > Frames.MAX_PAYLOAD_BYTES) {
      throw new IOException(
          "overhear: bytes that bypassed the peer's agent broke this stamped stream");
    }
    frameLength = length;
    payloadLeft = length;
    if (length == 0) {
      urgent = (byte) headerClock;
    } else {
      stamp = headerClock;
    }
  }

  private static long shiftedIn(byte next, long littleEndian) {
    return littleEndian >>> Byte.SIZE | (long) next << (Long.SIZE - Byte.SIZE);
  }
}

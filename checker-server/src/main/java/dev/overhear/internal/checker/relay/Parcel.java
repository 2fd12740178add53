package dev.overhear.internal.checker.relay;

import dev.overhear.internal.checker.store.BlockReader;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.trace.TraceEntry;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/**
 * A part of one checker's trace, with how far that is complete. A receiver tells from the clocks
 * alone what it has had before and what it has missed, so parcels may be sent again, and cut
 * differently.
 *
 * @param source the checker's name
 * @param roster its running nodes and those that have changed, about once a second; else empty
 * @param block the entries
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed, and never compared.
public record Parcel(String source, Span span, List<Node> roster, byte[] block) {
  /** The clock before the first entry of a trace. */
  public static final long START = Long.MIN_VALUE;

  private static final int VERSION = 1;

  /**
   * Where a parcel lies in its trace.
   *
   * @param fromClock that of the last entry before it
   * @param toClock that of its own last entry, or else the same
   * @param promisedClock later entries lie above it
   * @param floorUs no later entry has an earlier time
   * @param ended the checker has stopped, after all its nodes
   */
  public record Span(
      long fromClock, long toClock, long promisedClock, long floorUs, boolean ended) {}

  /** A node that is watched is running, and has no open hole. */
  public record Node(String name, String role, long events, boolean watched) {}

  public static Parcel decode(byte[] bytes) {
    try {
      DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes));
      int version = in.readUnsignedByte();
      if (version != VERSION) {
        throw new InputException(
            "a parcel has format "
                + version
                + ", and this Overhear reads "
                + VERSION
                + "; is this a topic that 'serve --publish' of this release wrote?");
      }
      String source = in.readUTF();
      Span span =
          new Span(in.readLong(), in.readLong(), in.readLong(), in.readLong(), in.readBoolean());
      List<Node> roster = new ArrayList<>();
      for (int left = in.readInt(); left > 0; left--) {
        roster.add(new Node(in.readUTF(), in.readUTF(), in.readLong(), in.readBoolean()));
      }
      return new Parcel(source, span, roster, in.readAllBytes());
    } catch (IOException e) {
      throw new InputException("a parcel is damaged", e);
    }
  }

  public byte[] encode() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(block.length + 128);
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeByte(VERSION);
      out.writeUTF(source);
      for (long number :
          List.of(span.fromClock(), span.toClock(), span.promisedClock(), span.floorUs())) {
        out.writeLong(number);
      }
      out.writeBoolean(span.ended());
      out.writeInt(roster.size());
      for (Node node : roster) {
        out.writeUTF(node.name());
        out.writeUTF(node.role());
        out.writeLong(node.events());
        out.writeBoolean(node.watched());
      }
      out.write(block);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  public List<TraceEntry> entries() {
    List<TraceEntry> entries = new ArrayList<>();
    try {
      new BlockReader(block).playTo(entries::add);
    } catch (IndexOutOfBoundsException e) {
      throw new InputException("a parcel of " + source + " is damaged", e);
    }
    return entries;
  }

  /** The same stretch of the trace, with only some of its entries. */
  public Parcel with(byte[] fewer) {
    return new Parcel(source, span, roster, fewer);
  }

  /** Whether all that it says is said again by the next one. */
  boolean isOnlyProgress() {
    return block.length == 0 && roster.isEmpty() && !span.ended();
  }
}

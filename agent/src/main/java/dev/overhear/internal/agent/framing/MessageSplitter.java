package dev.overhear.internal.agent.framing;

import dev.overhear.internal.agent.host.Memory;
import dev.overhear.internal.agent.journal.Entry;
import dev.overhear.internal.agent.stream.StreamObserver;
import dev.overhear.internal.protocol.message.Framing;
import dev.overhear.internal.protocol.message.Traffic;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Turns one direction's bytes into events: one for each message that they complete, and a link for
 * the rest, since those bytes carry causality too.
 */
public final class MessageSplitter implements StreamObserver {
  /** Takes an event that follows a stamp, and returns its clock. */
  public interface Events {
    long record(Entry entry, long stamp);
  }

  /** As a limit: messages are still told apart, for exact pairing, but each is only a link. */
  public static final int NO_CONTENT = 0;

  private final Events events;
  private final Conversation conversation;
  private final int direction;
  private final boolean underWay;
  private final Entry entry = new Entry();
  private @Nullable Framer framer;
  private @Nullable Framing framing;
  private int contentLimit;
  private int partial;
  private long position;
  private long recordedUpTo;
  private long messageSize;
  private int keptLength;
  private long lastStamp = NO_STAMP;
  private long lastClock;

  /** A stream that is met under way has had bytes that this splitter never sees. */
  public MessageSplitter(
      Events events, Conversation conversation, boolean receiving, boolean underWay) {
    this.conversation = conversation;
    this.events = events;
    this.underWay = underWay;
    direction = receiving ? Traffic.RECEIVED : 0;
  }

  /**
   * Applies a checker's config. With no framing, all content stays in the JVM and only links are
   * reported.
   */
  public void follow(@Nullable Framing wanted, int newContentLimit) {
    contentLimit = newContentLimit;
    keptLength = Math.min(keptLength, contentLimit);
    if (Objects.equals(framing, wanted)) {
      return;
    }
    framing = wanted;
    messageSize = 0;
    keptLength = 0;
    framer = wanted == null ? null : Framer.of(wanted, conversation);
    if (framer != null && (underWay || position > 0)) {
      // Lines find their place again at the next line feed, and HTTP's first line shows whether it
      // has. Lengths never do.
      partial = framer.endsWithStream() ? Traffic.PARTIAL : 0;
      framer =
          framer instanceof LengthPrefixFramer || framer instanceof RespFramer
              ? new ChunkFramer(Traffic.UNFRAMED)
              : framer;
    }
  }

  /**
   * Where the first message among some bytes ends and what it is taken for, as one number that is
   * only for comparing.
   */
  public static long shapeOf(Framing framing, long address, int length) {
    Framing midStream =
        framing instanceof Framing.LengthPrefixed prefix
            ? new Framing.LengthPrefixed(
                prefix.offset(), prefix.size(), prefix.bigEndian(), prefix.adjustment(), 0)
            : framing;
    Framer fresh = Framer.of(midStream, new Conversation());
    return (long) fresh.scan(address, length) << Integer.SIZE | fresh.flags();
  }

  public @Nullable Framing framing() {
    return framing;
  }

  @Override
  public long observe(long address, int length, long stamp) {
    int done = 0;
    while (framer != null && done < length) {
      int step = framer.scan(address + done, length - done);
      if (step == Framer.INCOMPLETE) {
        keep(address + done, length - done);
        break;
      }
      position += step;
      framer = framer.settled();
      message(framer.flags(), address + done, step, stamp);
      done += step;
    }
    position += length - done;
    // More bytes of a frame whose stamp is already accounted for add no causality.
    if (done < length && (stamp == NO_STAMP || stamp != lastStamp)) {
      entry.size = 0;
      entry.keptLength = 0;
      entry.freshLength = 0;
      record(Traffic.LINK, stamp);
    }
    return lastClock;
  }

  @Override
  public void diverged() {
    if (framer != null) {
      framer = new ChunkFramer(Traffic.UNFRAMED);
      message(Traffic.UNFRAMED, 0, 0, NO_STAMP);
    }
  }

  @Override
  public void ended() {
    if (framer != null && framer.endsWithStream() && messageSize > 0) {
      // The end of the stream stands in for the line feed.
      position++;
      message(framer.flags() | Traffic.AT_END, 0, 0, lastStamp);
    }
  }

  private void keep(long address, int length) {
    int fitting = Math.min(length, contentLimit - keptLength);
    if (keptLength + fitting > entry.kept.length) {
      entry.kept = Arrays.copyOf(entry.kept, Math.min(contentLimit, 2 * (keptLength + fitting)));
    }
    Memory.copy(address, entry.kept, keptLength, fitting);
    keptLength += fitting;
    messageSize += length;
  }

  private void message(int flags, long address, int length, long stamp) {
    entry.size = messageSize + length;
    entry.keptLength = keptLength;
    entry.freshAddress = address;
    int wanted =
        (flags & Traffic.BINARY) == 0 ? length : Math.min(length, Traffic.BINARY_SAMPLE_BYTES);
    entry.freshLength = Math.min(wanted, contentLimit - keptLength);
    messageSize = 0;
    keptLength = 0;
    record(flags | partial | (contentLimit == NO_CONTENT ? Traffic.LINK : 0), stamp);
    partial = 0;
  }

  private void record(int flags, long stamp) {
    entry.flags = flags | direction | (stamp == NO_STAMP ? 0 : Traffic.STAMPED);
    entry.span = (int) (position - recordedUpTo);
    recordedUpTo = position;
    entry.end = position;
    lastStamp = stamp;
    lastClock = events.record(entry, stamp);
  }
}

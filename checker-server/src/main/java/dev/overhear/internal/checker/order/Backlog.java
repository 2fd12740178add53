package dev.overhear.internal.checker.order;

import dev.overhear.internal.protocol.message.ToChecker;
import dev.overhear.internal.protocol.message.Traffic;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * One agent's latest traffic and promises, left encoded until their turn is near. To the ordering
 * that is no different from a slow network. Objects made on arrival would have left the cache by
 * their turn.
 */
final class Backlog implements Serializable {
  private static final int HEAD_BYTES = IntakeWriter.SUBJECT_BYTES + Integer.BYTES;

  private final Feed feed;
  private final Sequencer sequencer;

  /** Each is consecutive steps of a batch. */
  private final Deque<byte[]> runs = new ArrayDeque<>(2);

  private int position;
  private long promisedClock = Long.MIN_VALUE;
  private long highestClock = Long.MIN_VALUE;

  /** No event lies further than this below one that came before it. */
  private long disorder;

  Backlog(Feed feed, Sequencer sequencer) {
    this.feed = feed;
    this.sequencer = sequencer;
  }

  long highestClock() {
    return highestClock;
  }

  /** Takes the agent's next reports off a batch, as far as they can wait, and returns how many. */
  int take(long token, ByteBuffer batch) {
    int start = batch.position();
    int end = batch.limit();
    int at = start;
    int count = 0;
    disorder = runs.isEmpty() ? 0 : disorder;
    for (;
        at < end && batch.get(at) == IntakeWriter.REPORT && batch.getLong(at + 1) == token;
        count++) {
      if (!note(reportAt(batch, at))) {
        break;
      }
      at = batch.limit();
      batch.limit(end);
    }
    batch.limit(end).position(at);
    if (count > 0) {
      byte[] run = new byte[at - start];
      batch.get(start, run);
      runs.add(run);
      sequencer.pendingBytes += at - start + (long) PendingReport.OVERHEAD_BYTES * count;
    }
    return count;
  }

  /**
   * Gives the feed all events up to a clock, with the promise that they are all. Returns how many
   * reports that were.
   */
  int feedUpTo(long clock) {
    int count = 0;
    for (byte[] run = runs.peek(); run != null; run = runs.peek()) {
      for (ByteBuffer steps = ByteBuffer.wrap(run); position < run.length; count++) {
        ByteBuffer report = reportAt(steps.clear(), position);
        long complete =
            Traffic.isTraffic(report) ? Traffic.clockOf(report) - disorder - 1 : Long.MIN_VALUE;
        if (clock < Long.MAX_VALUE && complete >= clock) {
          feed.promiseSoFar(Math.min(complete, promisedClock));
          return count;
        }
        sequencer.pendingBytes -= report.limit() - position + PendingReport.OVERHEAD_BYTES;
        position = report.limit();
        feed.take(ToChecker.read(report));
      }
      runs.remove();
      position = 0;
    }
    return count;
  }

  /** Returns false for a report that cannot wait. */
  private boolean note(ByteBuffer report) {
    if (Traffic.isOrdinary(report)) {
      long clock = Traffic.clockOf(report);
      highestClock = Math.max(highestClock, clock);
      disorder = Math.max(disorder, highestClock - clock);
      return true;
    } else if (ToChecker.read(report) instanceof ToChecker.Progress progress) {
      promisedClock = Math.max(promisedClock, progress.clock());
      highestClock = Math.max(highestClock, promisedClock);
      return true;
    }
    return false;
  }

  /** Narrows the buffer to the report of the step at an index. */
  private static ByteBuffer reportAt(ByteBuffer steps, int at) {
    return steps
        .limit(at + HEAD_BYTES + steps.getInt(at + IntakeWriter.SUBJECT_BYTES))
        .position(at + HEAD_BYTES);
  }
}

package dev.overhear.internal.agent.journal;

import dev.overhear.internal.protocol.link.ReliableStream;
import dev.overhear.internal.protocol.message.ToChecker;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Moves the journal into the stream to the checker, and promises how far it is complete. */
public final class JournalReader {
  private static final long HEARTBEAT_US = 20_000;

  private final Journal journal;
  private ToChecker.@Nullable Progress promise;
  private long promisedTail;
  private long promisedUs;

  /** Starts afresh: what the journal holds was meant for an earlier checker. */
  public JournalReader(Journal journal) {
    this.journal = journal;
    for (ByteBuffer stale = journal.ring.take(); stale != null; ) {
      stale = journal.ring.take();
    }
    journal.dropped.set(0);
  }

  /** Moves as much as the stream has room for, and returns whether anything was moved. */
  public boolean drainTo(ReliableStream stream) {
    if (promise == null) {
      // Clock first, tail second: whoever claims room beyond this tail reads a later clock.
      long nowUs = journal.clock().nowUs();
      promise = new ToChecker.Progress(journal.clock().raiseTo(nowUs), nowUs);
      promisedTail = journal.ring.tail();
    }
    boolean moved = false;
    while (stream.hasRoom() && journal.ring.head() < promisedTail) {
      ByteBuffer record = journal.ring.take();
      if (record == null) {
        break;
      }
      stream.send(record);
      moved = true;
    }
    if (stream.hasRoom() && journal.ring.head() >= promisedTail) {
      boolean complete = !reportLoss(stream);
      if (complete && (moved || promise.timeUs() - promisedUs >= HEARTBEAT_US)) {
        stream.send(promise.encode());
        promisedUs = promise.timeUs();
      }
      promise = null;
    }
    return moved;
  }

  /** The position after everything that has been recorded so far. */
  public long recorded() {
    return journal.ring.tail();
  }

  /** Whether everything before the position, and every loss, has been moved. */
  public boolean hasMoved(long position) {
    return journal.ring.head() >= position && journal.dropped.get() == 0;
  }

  /**
   * Returns whether there is a loss. It voids the promise in hand, since drops may have gone on
   * after it.
   */
  private boolean reportLoss(ReliableStream stream) {
    if (journal.dropped.get() == 0) {
      return false;
    }
    if (journal.ring.head() == journal.ring.tail()) {
      long since = journal.losingSince.getAndSet(Journal.NOT_LOSING);
      stream.send(new ToChecker.Lost(since, journal.dropped.getAndSet(0)).encode());
    }
    return true;
  }
}

package dev.overhear.internal.agent.journal;

import dev.overhear.internal.protocol.message.ToChecker;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Moves the journal into the stream to the checker, and promises how far it is complete. */
public final class JournalReader {
  private static final long HEARTBEAT_US = 20_000;

  /** Where the reports go. */
  public interface Outlet {
    boolean hasRoom();

    void send(ByteBuffer report);

    /** A mark of the present, for {@link #isTimeProven}. */
    long now();

    /**
     * Whether the node's time is known to have been the checker's up to a mark. If not, it tries to
     * find out.
     */
    boolean isTimeProven(long mark);
  }

  private final Journal journal;
  private ToChecker.@Nullable Progress promise;
  private long promiseMark;
  private long promisedTail;
  private boolean promiseHasNews;
  private long settledTail = -1;
  private long keptUs;
  private long keptClock;
  private boolean timeInDoubt;

  /** Starts afresh: what the journal holds was meant for an earlier checker. */
  public JournalReader(Journal journal) {
    this.journal = journal;
    for (ByteBuffer stale = journal.ring.take(); stale != null; ) {
      stale = journal.ring.take();
    }
    journal.dropped.set(0);
    journal.losingSince.set(Journal.NOT_LOSING);
  }

  /** Moves as much as there is room for. */
  public void drainTo(Outlet outlet) {
    if (promise == null) {
      // Clock first, tail second: whoever claims room beyond this tail reads a later clock.
      long nowUs = journal.clock().nowUs();
      long clock = journal.clock().raiseTo(nowUs);
      promise =
          journal.binds().holdBackPromise(nowUs) ? null : new ToChecker.Progress(clock, nowUs);
      promisedTail = journal.ring.tail();
      promiseMark = outlet.now();
    }

    while (outlet.hasRoom() && journal.ring.head() < promisedTail) {
      ByteBuffer record = journal.ring.take();
      if (record == null) {
        break;
      }
      outlet.send(record);
      promiseHasNews = true;
    }

    if (promise != null && outlet.hasRoom() && journal.ring.head() >= promisedTail) {
      settle(outlet, promise);
      journal.ring.rewind();
    }
  }

  /**
   * The node's time has jumped against the checker's, so the events since the last promise may have
   * wrong times.
   */
  public void doubtTime() {
    timeInDoubt = true;
    promise = null;
  }

  /** Whether it has begun to move some events, and had to stop short of its promise. */
  public boolean isUnderWay() {
    return promise != null;
  }

  /** The position after everything that has been recorded so far. */
  public long recorded() {
    return journal.ring.tail();
  }

  /** Whether everything before the position, and every loss, has been moved. */
  public boolean hasMoved(long position) {
    return settledTail >= position && !timeInDoubt && journal.dropped.get() == 0;
  }

  private void settle(Outlet outlet, ToChecker.Progress due) {
    boolean losing = journal.dropped.get() > 0;
    boolean wanted =
        promiseHasNews || losing || timeInDoubt || due.timeUs() - keptUs >= HEARTBEAT_US;
    if (wanted && !outlet.isTimeProven(promiseMark)) {
      return;
    }
    promise = null;
    if (timeInDoubt) {
      outlet.send(new ToChecker.Lost(keptClock, 0).encode());
      timeInDoubt = false;
    } else if (losing) {
      // A loss voids the promise in hand, since drops may have gone on after it.
      reportLoss(outlet);
      return;
    } else if (wanted) {
      outlet.send(due.encode());
      keptUs = due.timeUs();
      keptClock = due.clock();
    }
    promiseHasNews = false;
    settledTail = promisedTail;
  }

  private void reportLoss(Outlet outlet) {
    if (journal.ring.head() == journal.ring.tail()) {
      long since = journal.losingSince.getAndSet(Journal.NOT_LOSING);
      outlet.send(new ToChecker.Lost(since, journal.dropped.getAndSet(0)).encode());
    }
  }
}

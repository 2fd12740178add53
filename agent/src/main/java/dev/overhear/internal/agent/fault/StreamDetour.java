package dev.overhear.internal.agent.fault;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.agent.host.Log;
import dev.overhear.internal.agent.journal.Entry;
import dev.overhear.internal.agent.stream.Diversion;
import dev.overhear.internal.agent.stream.Frames;
import dev.overhear.internal.agent.stream.HeldBytes;
import dev.overhear.internal.agent.stream.HostBuffers;
import dev.overhear.internal.agent.stream.Scratch;
import dev.overhear.internal.protocol.message.FaultAction;
import dev.overhear.internal.protocol.message.Traffic;
import java.io.IOException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Takes over a connection's writes while a rule applies to it. The start of a message is kept until
 * its end has come, and all that results goes out through a descriptor of its own, which outlasts
 * the host's close.
 */
public final class StreamDetour implements Diversion, Courier.Errand {
  /** The peer may be waiting for an unfinished message, as for a prompt. */
  private static final long UNFINISHED_US = 2_000_000;

  private static final long PARTITION_POLL_US = 5_000;

  /** How long a closed connection waits for a partition to heal, or for its peer to read. */
  private static final long ORPHAN_US = 60_000_000;

  private static final long REFUSAL_PAUSE_NS = 1_000_000;

  private final Injector injector;
  private final Stretch stretch;
  private final Reshuffle reshuffle;
  private final HeldBytes unfinished = new HeldBytes();
  private @Nullable Link link;
  private @Nullable Outbox outbox;

  /** Changed only by the thread that is writing, which may therefore read it with no lock. */
  private boolean diverting;

  /**
   * The bytes that the splitter has seen of the unfinished message, and that are yet to be
   * reported.
   */
  private int unreported;

  private long unfinishedDueUs = Courier.DONE;
  private long giveUpUs = Courier.DONE;
  private boolean messageBegun;
  private boolean crashDue;

  public StreamDetour(Injector injector, Stretch stretch) {
    this.injector = injector;
    this.stretch = stretch;
    reshuffle = new Reshuffle(stretch);
  }

  @Override
  public boolean engage() {
    if (!diverting && injector.isIdle()) {
      return false;
    }
    synchronized (this) {
      boolean broken = outbox != null && outbox.isBroken();
      diverting = !broken && (isHolding() || (isWanted(nowUs()) && open()));
      if (!diverting && !broken) {
        release();
      }
      return diverting;
    }
  }

  @Override
  public boolean take(HostBuffers buffers) {
    boolean took = takeWhatFits(buffers);
    if (crashDue) {
      injector.crash();
    } else if (!took) {
      // The socket still polls as writable, so the host comes back at once.
      LockSupport.parkNanos(REFUSAL_PAUSE_NS);
    }
    return took;
  }

  @Override
  public synchronized boolean isHolding() {
    return outbox != null
        && (!outbox.isEmpty() || unreported > 0 || reshuffle.dueUs() != Courier.DONE);
  }

  /**
   * Takes each of the splitter's events, whether or not its bytes came this way, and returns its
   * clock.
   */
  public long record(Entry entry) {
    if (!diverting) {
      messageBegun = entry.size == 0;
      return reshuffle.inPlace(entry);
    }
    synchronized (this) {
      long nowUs = nowUs();
      unreported += entry.span;
      if (entry.size == 0
          && !messageBegun
          && unreported <= Outbox.MAX_BYTES
          && !injector.courier.isFull()
          && StreamUnit.hasBoundaries(entry, stretch.framing())
          && link().picksMessages(nowUs)) {
        unfinishedDueUs = nowUs + UNFINISHED_US;
        return 0;
      }
      return pass(entry, nowUs);
    }
  }

  /**
   * The host is ending this direction, or closing the socket. Returns whether bytes are yet to go
   * out first, or a partition is yet to heal, in which case this does the ending afterwards.
   */
  public synchronized boolean defersEnd(boolean closing) {
    long nowUs = nowUs();
    boolean cut = !injector.isIdle() && link().cutBy(nowUs) != null;
    boolean deferring =
        giveUpUs == Courier.DONE && (isHolding() || (cut && stretch.kernel().hasPeer() && open()));
    if (deferring) {
      stopWaiting(nowUs, true);
      requireNonNull(outbox).shutDownAfterwards();
      injector.courier.watch(this);
    }
    if (closing) {
      giveUpUs = nowUs + (deferring ? ORPHAN_US : 0);
      advance(nowUs, false);
    }
    return deferring;
  }

  @Override
  public synchronized long advance(long nowUs, boolean exiting) {
    if (outbox == null) {
      return Courier.DONE;
    }
    stopWaiting(nowUs, exiting);
    long nextUs = Math.min(unfinishedDueUs, reshuffle.dueUs());
    if (link().cutBy(nowUs) == null) {
      nextUs =
          Math.min(
              nextUs, outbox.deliver(exiting ? Courier.DONE - Integer.MAX_VALUE : nowUs, false));
    } else if (!outbox.isEmpty()) {
      nextUs = Math.min(nextUs, nowUs + PARTITION_POLL_US);
    }
    if (nowUs >= giveUpUs || (giveUpUs != Courier.DONE && nextUs == Courier.DONE)) {
      release();
      return Courier.DONE;
    }
    return nextUs;
  }

  @Override
  public synchronized boolean delaysExit() {
    return isHolding() && link().cutBy(nowUs()) == null;
  }

  private synchronized boolean takeWhatFits(HostBuffers buffers) {
    Outbox out = requireNonNull(outbox);
    long offered = buffers.remaining();
    long scratch = Scratch.take();
    try {
      while (buffers.remaining() > 0 && !crashDue && makeRoom(out)) {
        int length = (int) Math.min(buffers.remaining(), Frames.MAX_PAYLOAD_BYTES);
        buffers.peek(scratch, length);
        buffers.skip(length);
        unfinished.add(scratch, length);
        injector.courier.heldBytes.addAndGet(length);
        stretch.observe(scratch, length);
      }
    } finally {
      Scratch.give(scratch);
    }
    if (advance(nowUs(), false) != Courier.DONE) {
      injector.courier.watch(this);
    }
    return buffers.remaining() < offered;
  }

  /**
   * Past the limit, delays are cut short. Then only a partition, or a peer that does not read,
   * holds the host up.
   */
  private boolean makeRoom(Outbox out) {
    long nowUs = nowUs();
    for (long nextUs = 0, beforeUs = -1;
        out.isFull() && link().cutBy(nowUs) == null && nextUs != beforeUs; ) {
      beforeUs = nextUs;
      nextUs = out.deliver(nowUs, true);
    }
    if (out.isFull()) {
      out.refused();
    }
    return !out.isFull();
  }

  private long pass(Entry entry, long nowUs) {
    // The end of the stream counts as a byte, and so may a message that has none.
    byte[] bytes = unfinished.remove(Math.min(unreported, unfinished.size()));
    injector.courier.heldBytes.addAndGet(-bytes.length);
    entry.span = unreported;
    unreported = 0;
    unfinishedDueUs = Courier.DONE;
    StreamUnit unit = StreamUnit.of(bytes, entry, stretch.framing(), messageBegun);
    messageBegun = entry.size == 0;
    if (crashDue) {
      return 0;
    } else if (outbox == null || bytes.length == 0) {
      return reshuffle.inPlace(entry);
    }
    // A message that goes out in parts is decided on once, with its last.
    boolean part = messageBegun && StreamUnit.hasBoundaries(entry, stretch.framing());
    Fault fault = part ? null : link().decide(unit, nowUs);
    if (fault != null
        && fault.action() == FaultAction.REORDER
        && reshuffle.dueUs() != Courier.DONE) {
      link().takeBack(fault);
      fault = null;
    }
    crashDue = fault != null && fault.action() == FaultAction.CRASH;
    return reshuffle.apply(entry, unit, fault, outbox, nowUs);
  }

  /**
   * Gives up on an overtaking message, and on the rest of an unfinished one, if their time is up.
   */
  private void stopWaiting(long nowUs, boolean regardless) {
    boolean over = regardless || !link().picksMessages(nowUs);
    if (regardless || nowUs >= reshuffle.dueUs()) {
      reshuffle.release(requireNonNull(outbox), nowUs);
    }
    if (unreported > 0 && (over || nowUs >= unfinishedDueUs)) {
      Entry part = new Entry();
      part.flags = Traffic.LINK;
      pass(part, nowUs);
    }
  }

  private boolean isWanted(long nowUs) {
    return link().picksMessages(nowUs) || link().cutBy(nowUs) != null;
  }

  private boolean open() {
    try {
      outbox = outbox != null ? outbox : new Outbox(injector.courier, stretch.kernel().duplicate());
    } catch (IOException e) {
      Log.warnOnce("spare", "cannot inject faults into a connection: " + e.getMessage());
    }
    return outbox != null;
  }

  private void release() {
    if (outbox != null) {
      outbox.close();
      outbox = null;
    }
  }

  private Link link() {
    link = injector.link(link, stretch.peer(), stretch.channel());
    return link;
  }

  private long nowUs() {
    return stretch.nowUs();
  }
}

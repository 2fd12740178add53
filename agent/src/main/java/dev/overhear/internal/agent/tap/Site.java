package dev.overhear.internal.agent.tap;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.overhear.internal.agent.host.Log;
import dev.overhear.internal.agent.journal.Entry;
import dev.overhear.internal.agent.node.Membership;
import dev.overhear.internal.agent.node.Node;
import dev.overhear.internal.protocol.message.Tap;
import dev.overhear.internal.protocol.message.Traffic;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One tap of one checker, and the way from a call of it to an event. */
record Site(Node node, Membership membership, int index, Tap tap, List<ValuePath> paths) {
  Site(Node node, Membership membership, int index, Tap tap) {
    this(node, membership, index, tap, tap.paths().stream().map(ValuePath::new).toList());
  }

  boolean isCurrent() {
    return node.membership() == membership;
  }

  CallHandler guarded(CallHandler handler) {
    return (call, result) -> {
      if (isCurrent()) {
        guard(() -> handler.called(call, result));
      }
    };
  }

  /** Runs some of the agent's work. A fault costs the event, and never reaches the host. */
  void guard(Runnable work) {
    try {
      work.run();
    } catch (StackOverflowError | OutOfMemoryError e) {
      node.journal().drop(0);
    } catch (RuntimeException | LinkageError e) {
      node.journal().drop(0);
      Log.bug(e);
    }
  }

  /** The socket is that of a Netty channel. A method's comes from its thread. */
  void record(@Nullable Object[] call, @Nullable Object result, long socket) {
    Entry entry = new Entry();
    entry.flags = Traffic.TAPPED;
    entry.span = index;
    try {
      entry.kept = new Snapshot(membership.config().contentLimit()).of(paths, call, result);
    } catch (Snapshot.Failure e) {
      entry.flags |= Traffic.UNFRAMED;
      entry.kept = String.valueOf(e.getMessage()).getBytes(UTF_8);
    }
    entry.keptLength = entry.kept.length;
    entry.size = entry.kept.length;
    switch (tap.carrier()) {
      case LAST_READ -> entry.socket = node.threadSockets().lastRead();
      case LAST_WRITTEN -> entry.socket = node.threadSockets().lastWritten();
      case NEXT_WRITTEN -> entry.end = node.threadSockets().awaitWrite();
      default -> entry.socket = socket;
    }
    node.journal().record(entry, 0);
  }
}

package dev.overhear.internal.checker.engine.formula;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.engine.history.Watcher;
import dev.overhear.internal.checker.engine.world.Timer;
import dev.overhear.internal.checker.engine.world.Unknown;
import dev.overhear.internal.checker.engine.world.View;
import dev.overhear.internal.checker.verdict.Ledger;
import dev.overhear.property.internal.Expr;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A {@code within} or {@code finally} after a trigger. Each time it is required, it opens an
 * obligation.
 */
final class Waiting extends Temporal {
  private static final int OBLIGATION_BYTES = 500;

  private @Nullable Obligation oldest;
  private @Nullable Obligation newest;
  private long bytes;
  private @Nullable Ledger timing;

  Waiting(Expr form, Bindings bindings, Expression body) {
    super(form, bindings, true, body);
  }

  @Override
  Object evaluate(Scope scope) {
    throw new IllegalStateException("the resolver lets no waiting formula stand as a value");
  }

  @Override
  void pursue(boolean wanted, Scope scope, Outcomes outcomes) {
    long deadlineUs =
        isFinally() ? View.OPEN : View.plus(requireNonNull(scope.trigger).time(), boundUs);
    Scope own = scope.fork(when);
    own.view.moveOn(View.OPEN, deadlineUs, View.Moment.WAITING);
    Obligation obligation = new Obligation(wanted, own, outcomes);
    outcomes.opened();
    if (isFinally() || !obligation.attempt()) {
      obligation.hold();
      if (!isFinally()) {
        scope.world.timers().set(obligation, deadlineUs);
      }
    }
  }

  /** Something changed that no key stands for: a hole opened, or a node started or stopped. */
  void retryAll(Queue<Watcher> changed) {
    if (!isFinally()) {
      open().forEach(obligation -> obligation.watcher.queueIn(changed));
    }
  }

  /** Has a ledger told how long it takes to meet the deadline. */
  void timeIn(Ledger ledger) {
    if (!isFinally()) {
      timing = ledger;
      ledger.bounded(boundUs);
    }
  }

  void finish() {
    open().forEach(obligation -> obligation.close(false));
  }

  void clear() {
    open().forEach(Obligation::release);
  }

  long bytes() {
    return bytes;
  }

  private List<Obligation> open() {
    return Stream.iterate(oldest, Objects::nonNull, obligation -> obligation.newer).toList();
  }

  private final class Obligation extends Timer implements Runnable {
    private final boolean wanted;
    private final Scope scope;
    private final Outcomes outcomes;
    private final Watcher watcher = new Watcher(this);
    private final long triggerUs;
    private @Nullable Unknown doubt;
    private @Nullable Obligation older;
    private @Nullable Obligation newer;

    /** It is 0 unless the obligation is in the list of open ones. */
    private int weight;

    Obligation(boolean wanted, Scope scope, Outcomes outcomes) {
      this.wanted = wanted;
      this.scope = scope;
      this.outcomes = outcomes;
      triggerUs = requireNonNull(scope.trigger).time();
    }

    @Override
    public void run() {
      attempt();
    }

    /** Tries the body, and returns whether that settled the obligation. */
    boolean attempt() {
      if (weight == 0 || !body.hasFixedKeys()) {
        watcher.clear();
        scope.watcher = watcher;
      }
      Object truth = body.test(scope);
      scope.watcher = null;
      if (truth instanceof Unknown unknown) {
        doubt = unknown;
      } else if (truth.equals(true)) {
        if (timing != null && wanted) {
          timing.met(Math.min(boundUs, requireNonNull(scope.world.latest()).time() - triggerUs));
        }
        settle(truth);
      }
      return truth.equals(true);
    }

    @Override
    protected void expire() {
      close(true);
    }

    void close(boolean expired) {
      settle(isFinally() ? atEnd(scope, wanted) : timedOut(scope, deadlineUs(), expired, doubt));
    }

    void hold() {
      weight = OBLIGATION_BYTES + bindings.bytes(scope);
      bytes += weight;
      older = newest;
      if (newest == null) {
        oldest = this;
      } else {
        newest.newer = this;
      }
      newest = this;
    }

    void release() {
      if (weight > 0) {
        if (older == null) {
          oldest = newer;
        } else {
          older.newer = newer;
        }
        if (newer == null) {
          newest = older;
        } else {
          newer.older = older;
        }
      }
      older = null;
      newer = null;
      bytes -= weight;
      weight = 0;
      watcher.clear();
      scope.world.timers().cancel(this);
    }

    private void settle(Object truth) {
      release();
      report(truth, wanted, scope, outcomes);
      outcomes.closed();
    }
  }
}
